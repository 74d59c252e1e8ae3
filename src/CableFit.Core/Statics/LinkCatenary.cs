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

    public static void RequireReach(double length, Point tip)
    {
        if (!(tip.Length <= length * (1 + Rounding)))
        {
            throw new InputException(
                Invariant(
                    $"start.tip is {tip.Length:G6} m from the root, but the cable's length is {length:G6} m. Move the tip closer, and check that both are in metres."
                )
            );
        }
    }

    public static bool IsTaut(Rig rig, Point tip) => rig.Count == 1 || tip.Length >= rig.Length * (1 - 1e-13);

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
        double length = rig.Length,
            a = ContinuousCatenary.Parameter(length, tip.X, tip.Y);
        double vertical = -0.5 - tip.Y / (2 * length * Math.Tanh(tip.X / (2 * a)));
        double horizontal = Math.Exp(RisingRoot.Find(SpanError, Math.Log(a / length), 1));
        SpanError(Math.Log(horizontal));
        return Array.ConvertAll(weights, weight => Math.Atan2(horizontal, vertical + weight));

        (double, double) SpanError(double logH)
        {
            double h = Math.Exp(logH);
            vertical = RisingRoot.Find(
                v =>
                {
                    var end = Reach(h, v);
                    return (end.Depth + tip.Y, end.DepthByV);
                },
                vertical,
                1 + h
            );
            var reach = Reach(h, vertical);
            return (reach.Span - tip.X, h * (reach.SpanByH - reach.Cross * reach.Cross / reach.DepthByV));
        }

        (double Span, double Depth, double SpanByH, double Cross, double DepthByV) Reach(double h, double v)
        {
            double span = 0,
                depth = 0,
                spanByH = 0,
                cross = 0,
                depthByV = 0;
            for (int i = 0; i < weights.Length; i++)
            {
                double down = v + weights[i],
                    squared = h * h + down * down,
                    scale = rig.Links[i].Length / Math.Sqrt(squared);
                span += scale * h;
                depth += scale * down;
                spanByH += scale * down * down / squared;
                cross += scale * h * down / squared;
                depthByV += scale * h * h / squared;
            }
            return (span, depth, spanByH, cross, depthByV);
        }
    }

    // So slack that the span is narrower than the link at the fold: that link props the two strands apart, in compression.
    private static double[]? Folded(Rig rig, Point tip)
    {
        double down = 0,
            up = rig.Length;
        for (int fold = 0; fold < rig.Count; fold++)
        {
            double length = rig.Links[fold].Length;
            up -= length;
            double depthLeft = -tip.Y - down + up;
            if (new Point(tip.X, depthLeft).Length <= length * (1 + 1e-12))
            {
                double across = Math.Acos(Math.Clamp(depthLeft / length, -1, 1));
                double[] seed = Numbers.Generate(rig.Count, i => i < fold ? 0
                    : i == fold ? across
                    : Math.PI);
                return Equilibrium.Relax(Bare(rig.Links), seed, tip);
            }
            down += length;
        }
        return null;
    }
}
