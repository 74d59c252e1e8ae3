using CableFit.Core.Observation;
using CableFit.Vision.Trackers;

namespace CableFit.Vision;

/// <summary>One marker fewer than stated is no mistake if the picture ends before the first one.</summary>
internal static class FirstMarkerOutOfView
{
    // Fewer do not show which way the cable leaves the picture, or that they are a cable's at all.
    private const int FewestSeen = 3;

    // Of a gap. A marker that is nearer to the picture's edge is cut by it.
    private const double EdgeShare = 0.15;

    /// <summary>With the first marker never seen; null if that is not why the attempt failed.</summary>
    public static Attempt? Retried(Attempt failed, TrackingRequest request, Viewing viewing)
    {
        if (
            failed.Outcome is not TrackerOutcome.Failed { Refusal: MarkersNotFound { Found: >= FewestSeen } missing }
            || request is not { Shares: [> 0, ..] shares, Colors.Length: <= 1, RootEnd: null }
            || missing.Found != shares.Length - 1
        )
            return null;

        Attempt rest = viewing.Try(TrackingMethod.Color, own => own with { Shares = shares[1..] });
        if (rest.Found is not { Tracks: var tracks } found)
            return null;

        double gaps = (shares[1] - shares[0]) / (shares[2] - shares[1]) + EdgeShare;
        Point first = Point.Median(tracks.Path(0).Zip(tracks.Path(1), (near, far) => near + gaps * (near - far)));
        bool isInView =
            new Region(0, 0, rest.Scan.Size.Width, rest.Scan.Size.Height).Contains(first)
            && request.Region?.Contains(first) != false;
        if (isInView)
            return null;

        Point[] points = [.. tracks.Points.Chunk(tracks.Markers).SelectMany(row => row.Prepend(Point.Unseen))];
        return rest with
        {
            Outcome = found with
            {
                Tracks = new Tracks(tracks.Times, shares.Length, points),
                Colors = [found.Colors[0], .. found.Colors],
                KnowsRootEnd = true,
            },
        };
    }
}
