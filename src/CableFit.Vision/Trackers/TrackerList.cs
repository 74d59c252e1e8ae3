namespace CableFit.Vision.Trackers;

/// <summary>Every tracker. The first that takes a request does the work.</summary>
internal static class TrackerList
{
    // Each answers null to a request that is not for it.
    private static readonly Func<TrackingRequest, ITracker?>[] All = [ColorTracker.For];

    public static ITracker For(TrackingRequest request) =>
        All.Select(begin => begin(request)).OfType<ITracker>().First();
}
