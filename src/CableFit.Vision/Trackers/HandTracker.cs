using CableFit.Core.Observation;
using CableFit.Vision.Frames;
using OpenCvSharp;

namespace CableFit.Vision.Trackers;

/// <summary>Leaves every point unseen, for the user's corrections to fill in.</summary>
internal sealed class HandTracker(TrackingRequest request) : ITracker
{
    public IEnumerable<Point[]> Look(Frame frame) => [];

    public TrackerOutcome Finish(double[] times, Size size, Lens? lens)
    {
        int markers = request.Shares!.Length;
        var tracks = new Tracks(times, markers, Numbers.Generate(times.Length * markers, _ => Point.Unseen));
        return new TrackerOutcome.Found(tracks, TrackingMethod.Hand) { KnowsRootEnd = true };
    }
}
