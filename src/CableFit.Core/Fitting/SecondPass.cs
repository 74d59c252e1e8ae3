using CableFit.Core.Results;

namespace CableFit.Core.Fitting;

/// <summary>
/// Gives patches to markers again, now that a fitted model says where each marker should be.
/// It only ever chooses among patches that were found in the frame, and never fills a gap with the model's own position.
/// </summary>
internal static class SecondPass
{
    // As shares of the gap between markers: how well the model must fit to be asked, and how far off a point is surely something else.
    private const double Trusted = 0.05,
        Astray = 0.3;

    /// <summary>The recording with its markers reassigned; null if nothing changes.</summary>
    public static Recording? Reassign(RecordingFit fit)
    {
        if (fit.Recording.Footage is not { } footage)
            return null;
        Tracks seen = fit.Recording.Tracks,
            expected = fit.Model.Map(fit.View.ToRecording);
        double[] misses = seen.DistancesTo(expected);
        double spacing = fit.Swing.Survey.Reach / seen.Markers,
            gate = Math.Min(Math.Max(2 * Loss.ScaleOf(misses), 2), Astray * spacing);
        if (!(misses.Median() < Trusted * spacing))
            return null;

        Point[] points = [.. seen.Points];
        for (int row = 0; row < seen.Rows; row++)
        {
            int first = row * seen.Markers;
            int[] doubtful =
            [
                .. Enumerable
                    .Range(0, seen.Markers)
                    .Where(marker =>
                        !(misses[first + marker] <= gate || fit.Recording.Corrected.Contains((row, marker)))
                    ),
            ];
            Spare[] pool =
            [
                .. footage.Spares[row],
                .. doubtful.Select(marker => new Spare(points[first + marker], footage.Colors[marker])),
            ];
            foreach (int marker in doubtful)
            {
                bool Suits(Spare spare, int claimant) =>
                    spare.Color == footage.Colors[claimant]
                    && spare.Position.DistanceTo(expected[row, claimant]) <= gate;
                int[] others = [.. Enumerable.Range(0, seen.Markers).Where(other => other != marker)];
                if (
                    pool.Where(spare => Suits(spare, marker)).ToArray() is [var only]
                    && !others.Any(other => Suits(only, other))
                )
                    points[first + marker] = only.Position;
                else if (
                    others.Any(other => Suits(new Spare(seen[row, marker], footage.Colors[marker]), other))
                    || (fit.Wild[first + marker] && misses[first + marker] > Astray * spacing)
                )
                    points[first + marker] = Point.Unseen;
            }
        }
        return points.SequenceEqual(seen.Points) ? null : fit.Recording with { Tracks = seen.With(points) };
    }
}
