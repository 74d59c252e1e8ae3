namespace CableFit.Formats.Tables;

/// <summary>Many programs write a marker that they did not see as being at the origin.</summary>
internal static class ZerosForGaps
{
    // Times a marker's longest step elsewhere. One that really passes through the origin makes no such leap.
    private const double Leap = 3;

    // With fewer steps than this, the longest says little about how the marker moves.
    private const int FewestSteps = 10;

    /// <summary>
    /// Makes gaps of such points: all of them in motion capture, and elsewhere those that a marker leaps to.
    /// </summary>
    public static void Blank(RawTracks tracks, bool isMotionCapture)
    {
        // One point alone may be a path that was typed, whose steps are as long as its author likes.
        if (!isMotionCapture && tracks.Names.Length == 1)
            return;
        for (int marker = 0; marker < tracks.Names.Length; marker++)
        {
            int[] zeros = [.. Enumerable.Range(0, tracks.Times.Length).Where(row => IsZero(At(tracks, row, marker)))];
            if (zeros.Length == 0 || !(isMotionCapture || LeapsToOrigin(tracks, marker)))
                continue;
            foreach (int row in zeros)
                At(tracks, row, marker).Fill(double.NaN);
        }
    }

    private static Span<double> At(RawTracks tracks, int row, int marker) =>
        tracks.Values.AsSpan((row * tracks.Names.Length + marker) * tracks.Dimensions, tracks.Dimensions);

    private static bool IsZero(Span<double> position)
    {
        foreach (double coordinate in position)
        {
            if (coordinate != 0)
                return false;
        }
        return true;
    }

    private static bool LeapsToOrigin(RawTracks tracks, int marker)
    {
        List<double> steps = [];
        List<double> leaps = [];
        for (int row = 1; row < tracks.Times.Length; row++)
        {
            Span<double> before = At(tracks, row - 1, marker);
            Span<double> after = At(tracks, row, marker);
            double squared = 0;
            for (int axis = 0; axis < before.Length; axis++)
                squared += Math.Pow(after[axis] - before[axis], 2);
            if (squared > 0)
                (IsZero(before) || IsZero(after) ? leaps : steps).Add(Math.Sqrt(squared));
        }
        return steps.Count >= FewestSteps && leaps.Count > 0 && leaps.Median() > Leap * steps.Max();
    }
}
