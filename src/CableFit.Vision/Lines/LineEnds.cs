using CableFit.Vision.Background;

namespace CableFit.Vision.Lines;

/// <summary>Finds where a cable ends, as distances along its line and that line's straight continuation.</summary>
internal static class LineEnds
{
    // In pixels.
    private const double Step = 1;

    // A flank lies this far beyond the cable's edge, clear of its blur: half a width, and some pixels.
    private const double FlankMargin = 3;

    // Of the cable's usual contrast: what it must have against its flanks to count in full, and what a clamp must have
    // against the wall to be seen.
    private const double LeastContrastShare = 0.5,
        ClampContrastShare = 0.15;

    // In widths and in pixels: a knot, a tape or another cable that crosses is shorter than this, and a clamp longer.
    private const double InterruptionInWidths = 1,
        InterruptionMargin = 8;

    // A weight is this many times as wide as its cable, and a few pixels more. It begins where the cable is half as
    // wide again.
    private const double WeightRatio = 1.8,
        WeightMargin = 2,
        NeckRatio = 1.5;

    /// <summary>
    /// Where the cable and its weight end; null if that is not between two distances, or not in view.
    /// </summary>
    public static double? OuterEdge(Coverage coverage, Curve curve, double from, double to)
    {
        double[] values = Profile(from, to, distance => coverage.At(curve.At(distance)));
        double level = values[..Math.Max(1, (int)((Math.Min(curve.Length, to) - from) / Step))].Median();
        double[] sums = Numbers.RunningSums(values.Select(value => value - level / 2));
        int last = Array.IndexOf(sums, sums.Max());
        if (last + 1 == values.Length || sums[last] <= 0)
            return null;

        // A weight may stand out more than the blurred cable does.
        double half = values[Math.Max(0, last - (int)FlankMargin)..(last + 1)].Max() / 2;
        double edge = from + Step * Crossing(values, last, Math.Max(half, level / 2));
        return coverage.Picture.Contains(curve.At(edge + FlankMargin)) ? edge : null;
    }

    /// <summary>Where the cable first stops being a thin line, as it does at a clamp. Null if it never does.</summary>
    /// <remarks>It goes by the picture alone, since a clamp is in the background and a gripper is not.</remarks>
    public static double? ThinEnd(Raster picture, CableLook look, Curve curve, double from, double to)
    {
        Point Flank(double distance, int side) =>
            picture.BlendAt(curve.At(distance) + side * (look.Width + FlankMargin) * curve.TangentAt(distance).Normal);
        double Against(double distance, Point flank)
        {
            Point wanted = look.Color - flank;
            double full = Math.Max(wanted.Length, LeastContrastShare * look.Contrast / Math.Sqrt(3));
            return Math.Min(
                1,
                (picture.BlendAt(curve.At(distance)) - flank).Dot(wanted) / (full * Math.Max(1, wanted.Length))
            );
        }
        double Ridge(double distance) =>
            picture.Contains(curve.At(distance))
                ? Math.Min(Against(distance, Flank(distance, -1)), Against(distance, Flank(distance, 1)))
                : 0;
        double[] values = Profile(from, to, Ridge);
        int interruption = (int)((InterruptionInWidths * look.Width + InterruptionMargin) / Step);
        double level = values.Take(2 * interruption).Median() / 2;
        int last = Array.FindIndex(values, value => value >= level);
        for (int i = last + 1; level > 0 && i < values.Length; i++)
        {
            if (values[i] >= level)
                last = i;
            else if (i - last >= interruption)
                return AtClamp(from + Step * Crossing(values, last, level), look, Flank);
        }
        return null;
    }

    /// <summary>
    /// What lies between the thin cable and its outer edge. Null if it has no bounds, as a hand has not.
    /// </summary>
    public static TipLoad? LoadBefore(Coverage coverage, Curve curve, double edge, double longest)
    {
        double width = coverage.Look.Width;

        // A weight of another colour covers its pixels only in part. That is made up for, but never by so much that a
        // blurred cable is wider than a neck.
        double WidthAt(double distance)
        {
            Section cut = Section.Of(
                coverage,
                curve.At(distance),
                curve.TangentAt(distance).Normal,
                search: 1,
                longest
            );
            return Math.Min(cut.Width, NeckRatio * cut.Area);
        }
        double[] widths = Profile(0, longest, depth => WidthAt(edge - depth));
        double neck = NeckRatio * width + 1;

        // A round end is narrow at first, so the weight must begin within a few widths of the edge.
        int wide = Array.FindIndex(widths, own => own > WeightRatio * width + WeightMargin);
        if (wide < 0 || wide * Step > 2 * width + FlankMargin)
            return new TipLoad(width / 2, 0);
        int thin = Array.FindIndex(widths, wide, own => own < neck);
        return thin < 0 || !double.IsFinite(widths[..thin].Max()) ? null : new(thin * Step / 2, widths[..thin].Max());
    }

    // A cable may lie on its clamp for a little way. It is then free from the clamp's edge, which shows beside it.
    // Where it leaves at a slant, one flank meets that edge early and the other late.
    private static double AtClamp(double end, CableLook look, Func<double, int, Point> flank)
    {
        double reach = 2 * (look.Width + FlankMargin);
        double? EdgeBeside(int side)
        {
            double Change(double distance, double span) =>
                flank(distance - span / 2, side).DistanceTo(flank(distance + span / 2, side));
            double edge = Profile(end - reach, end + reach, distance => distance)
                .MaxBy(distance => Change(distance, FlankMargin) * (2 * reach - Math.Abs(distance - end)));
            if (Math.Sqrt(3) * Change(edge, FlankMargin) < ClampContrastShare * look.Contrast)
                return null;
            double[] near = Profile(edge - FlankMargin, edge + FlankMargin, distance => distance);
            double[] weights = Array.ConvertAll(near, distance => Numbers.Square(Change(distance, Step)));
            return Numbers.Dot(near, weights) / weights.Sum();
        }
        return (EdgeBeside(-1) + EdgeBeside(1)) / 2 is { } middle && Math.Abs(middle - end) < reach / 2 ? middle : end;
    }

    private static double[] Profile(double from, double to, Func<double, double> value) =>
        Numbers.Generate(Math.Max(2, (int)((to - from) / Step) + 1), i => value(from + i * Step));

    // Where the values last fall through a level, at or before some index and the next.
    private static double Crossing(double[] values, int last, double level)
    {
        while (last > 0 && values[last] < level)
            last--;
        double fall = values[last] - values[last + 1];
        return last + (fall > 0 ? Math.Clamp((values[last] - level) / fall, 0, 1) : 0);
    }
}
