using CableFit.Core.Observation;
using CableFit.Vision.Background;

namespace CableFit.Vision.Trackers;

/// <summary>Every tracker, by its method.</summary>
internal static class TrackerList
{
    /// <param name="method">Which one.</param>
    /// <param name="request">What to track.</param>
    /// <param name="scenery">Costs one more reading of the clip, so only those that need it ask for it.</param>
    public static ITracker Begin(TrackingMethod method, TrackingRequest request, Func<Scenery> scenery) =>
        method switch
        {
            TrackingMethod.Color => new ColorTracker(request),
            TrackingMethod.Motion => new MotionTracker(request, scenery()),
            TrackingMethod.Line => new LineTracker(request, scenery()),
            TrackingMethod.Feature => new FeatureTracker(request, scenery()),
            _ => new HandTracker(request),
        };
}
