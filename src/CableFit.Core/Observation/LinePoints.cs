using System.Runtime.CompilerServices;

namespace CableFit.Core.Observation;

/// <summary>How points that were taken along a bare cable's line differ from markers.</summary>
/// <remarks>
/// The line is measured where it is, but a point's place along it is only reckoned from the ends. That is less sure,
/// and errs in the same way for all the points. And it is the picture that they are evenly spaced in, not the cable.
/// </remarks>
internal sealed class LinePoints
{
    // An error along the line counts this much. On rendered and real cables it is three to ten times one across it.
    private const double AlongWeight = 0.25;

    // Fewer points do not show which way the line runs.
    private const int FewestPoints = 3;

    private readonly double[] shares;

    // For each camera, in the rows' units; null for one that follows markers.
    private readonly double?[] endDoubts;

    // Point by point; zero where no neighbour is seen.
    private readonly Point[] tangents;

    private LinePoints(Tracks rows, double[] shares, double?[] endDoubts)
    {
        (this.shares, this.endDoubts) = (shares, endDoubts);
        Point TangentAt(int i) => Tangent(rows.Points.AsSpan(i - i % shares.Length, shares.Length), i % shares.Length);
        tangents = Numbers.Generate(rows.Points.Length, i => endDoubts[CameraOf(i)] is null ? default : TangentAt(i));
    }

    /// <summary>Null for markers.</summary>
    /// <param name="recording">Says how it was tracked.</param>
    /// <param name="rows">Those of its tracks that are compared.</param>
    /// <param name="model">With its markers.</param>
    public static LinePoints? Of(Recording recording, Tracks rows, CableModel model)
    {
        double? EndDoubt(Recording clip, int camera) =>
            clip.IsLine ? clip.EndDoubt * (recording.Filming?.Sightings.UnitOf(camera) ?? 1) : null;
        return recording.IsLine && recording.Tracks.Markers >= FewestPoints
            ? new LinePoints(rows, model.Markers!.Shares(), [.. recording.Clips.Select(EndDoubt)])
            : null;
    }

    /// <summary>An error in pixels, with its part along the line counted less.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point Weighted(Point error, int point) =>
        error - (1 - AlongWeight) * error.Dot(tangents[point]) * tangents[point];

    /// <summary>
    /// Point by point, the weighted errors that each camera's misjudged root and tip would give.
    /// </summary>
    public Point[][] EndErrors()
    {
        Point[] Errors(int camera, Func<double, double> reach) =>
            Numbers.Generate(tangents.Length, i =>
                CameraOf(i) == camera
                    ? AlongWeight * (endDoubts[camera] ?? 0) * reach(shares[i % shares.Length]) * tangents[i]
                    : default
            );
        return
        [
            .. Enumerable
                .Range(0, endDoubts.Length)
                .SelectMany(camera => new[] { Errors(camera, share => 1 - share), Errors(camera, share => share) }),
        ];
    }

    /// <summary>A model's markers, slid along it to where a tilted camera's picture has them evenly spaced.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Tracks AsTracked(Tracks model, View view, double markedLength)
    {
        if (view.Tilt == default)
            return model;
        var slid = new Point[model.Points.Length];
        var (scales, seenDistances) = (new double[shares.Length], new double[shares.Length]);
        for (int row = 0; row < model.Rows; row++)
        {
            ReadOnlySpan<Point> points = model.Row(row);
            Point previous = CableCurve.RootBefore(shares, points);
            Point previousSeen = view.Tilt.Apply(previous);
            for (int k = 0; k < shares.Length; k++)
            {
                Point seen = view.Tilt.Apply(points[k]);
                double gap = shares[k] - (k == 0 ? 0 : shares[k - 1]);
                scales[k] = gap == 0 ? 1 : seen.DistanceTo(previousSeen) / points[k].DistanceTo(previous);
                seenDistances[k] = (k == 0 ? 0 : seenDistances[k - 1]) + scales[k] * gap;
                (previous, previousSeen) = (points[k], seen);
            }
            for (int k = 0; k < shares.Length; k++)
            {
                double slide = (shares[k] * seenDistances[^1] - seenDistances[k]) / scales[k];
                slid[row * shares.Length + k] = points[k] + markedLength * slide * Tangent(points, k);
            }
        }
        return model.With(slid);
    }

    private int CameraOf(int point) => point / shares.Length % endDoubts.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Point Tangent(ReadOnlySpan<Point> row, int k)
    {
        Point before = k > 0 && row[k - 1].IsSeen ? row[k - 1] : row[k];
        Point after = k + 1 < row.Length && row[k + 1].IsSeen ? row[k + 1] : row[k];
        Point tangent = (after - before).Unit;
        return tangent.IsSeen ? tangent : default;
    }
}
