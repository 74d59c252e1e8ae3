namespace CableFit.Core.Statics;

/// <summary>Rigid links hanging between the root and a held tip, stiffness ignored.</summary>
/// <remarks>
/// Each link lies along the force (H, V + wᵢ) that it carries, where wᵢ is the weight between it and the tip.
/// The depth of the tip rises with V and, at that depth, its span rises with H, so two nested searches cannot fail.
/// </remarks>
internal static class LinkCatenary
{
    // A tip typed to six digits may overshoot a taut cable by this share of its length.
    private const double Rounding = 1e-6;

    // Of a length: what the arithmetic alone can take off a taut cable's reach, and add to a folded one's.
    private const double TautShare = 1e-13,
        FoldShare = 1e-12;

    public static void RequireReach(double length, Point tip)
    {
        if (!(tip.Length <= length * (1 + Rounding)))
            throw new RefusalException(new TipBeyondLength(tip.Length, length));
    }

    public static bool IsTaut(Rig rig, Point tip) => rig.Count == 1 || tip.Length >= rig.Length * (1 - TautShare);

    public static double[] Angles(Rig rig, Point tip)
    {
        RequireReach(rig.Length, tip);
        if (rig.HasHub)
        {
            double[] beam = Angles(Bare(rig.Links[1..]), tip);
            return [beam[0], .. beam];
        }
        if (IsTaut(rig, tip))
            return [.. Enumerable.Repeat(tip.Angle, rig.Count)];
        var mirrored = new Point(Math.Abs(tip.X), tip.Y);
        double[] weights = Weights(rig);
        double[] angles = Folded(rig, mirrored) ?? InTension(rig, weights, mirrored);
        return tip.X < 0 ? Array.ConvertAll(angles, angle => -angle) : angles;
    }

    private static Rig Bare(Link[] links) => new(links, new Joint[links.Length], TipMass: 0, Gravity: 1, Drag: 0, []);

    // In units of the chain's weight. The tip's mass rests on the hand.
    private static double[] Weights(Rig rig)
    {
        Rig bare = Bare(rig.Links);
        double[] moments = bare.Moments();
        double mass = bare.Mass;
        return Numbers.Generate(rig.Count, i => moments[i] / (rig.Links[i].Length * mass));
    }

    private static double[] InTension(Rig rig, double[] weights, Point tip)
    {
        double length = rig.Length;
        double a = ContinuousCatenary.Parameter(length, tip.X, tip.Y);
        double vertical = -0.5 - tip.Y / (2 * length * Math.Tanh(tip.X / (2 * a)));

        // The search for the span leaves its last V behind, which need not be the answer's. So it is found once more.
        double horizontal = Math.Exp(RisingRoot.Find(SpanError, Math.Log(a / length), 1));
        SpanError(Math.Log(horizontal));
        return Array.ConvertAll(weights, weight => Math.Atan2(horizontal, vertical + weight));

        (double, double) SpanError(double logH)
        {
            double h = Math.Exp(logH);
            vertical = RisingRoot.Find(
                v =>
                {
                    var end = TipUnder(h, v);
                    return (end.Depth + tip.Y, end.DepthByV);
                },
                vertical,
                1 + h
            );
            var end = TipUnder(h, vertical);
            return (end.Span - tip.X, h * (end.SpanByH - end.Cross * end.Cross / end.DepthByV));
        }

        (double Span, double Depth, double SpanByH, double Cross, double DepthByV) TipUnder(double h, double v)
        {
            double span = 0;
            double depth = 0;
            double spanByH = 0;
            double cross = 0;
            double depthByV = 0;
            for (int i = 0; i < weights.Length; i++)
            {
                double down = v + weights[i];
                double squared = h * h + down * down;
                double scale = rig.Links[i].Length / Math.Sqrt(squared);
                span += scale * h;
                depth += scale * down;
                spanByH += scale * down * down / squared;
                cross += scale * h * down / squared;
                depthByV += scale * h * h / squared;
            }
            return (span, depth, spanByH, cross, depthByV);
        }
    }

    // So slack that the span is narrower than the link at the fold: that link props the two strands apart, in
    // compression.
    private static double[]? Folded(Rig rig, Point tip)
    {
        double down = 0;
        double up = rig.Length;
        for (int fold = 0; fold < rig.Count; fold++)
        {
            double length = rig.Links[fold].Length;
            up -= length;
            double depthLeft = -tip.Y - down + up;
            if (new Point(tip.X, depthLeft).Length <= length * (1 + FoldShare))
            {
                double across = Math.Acos(Math.Clamp(depthLeft / length, -1, 1));
                double[] seed = [.. new double[fold], across, .. Enumerable.Repeat(Math.PI, rig.Count - fold - 1)];
                return Equilibrium.Relax(Bare(rig.Links), seed, tip);
            }
            down += length;
        }
        return null;
    }
}
