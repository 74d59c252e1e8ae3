using CableFit.Core.Observation;
using OpenCvSharp;

namespace CableFit.Vision.Trackers;

/// <summary>
/// One way of finding a cable's points in footage. It is shown the frames in order, and then asked for its tracks.
/// </summary>
/// <remarks>
/// A new one is a class beside this file, and a line in <see cref="TrackerList"/>. Decoding, the clock, interlacing, a
/// moving camera, repeated frames and the cache are done for it.
/// </remarks>
internal interface ITracker
{
    /// <summary>
    /// Shown each frame before <see cref="Look"/>, and also the clip's first even if that is not in the part that is
    /// used.
    /// </summary>
    /// <param name="picture">As it is stored, and valid only during the call.</param>
    /// <param name="row">The next to be looked at.</param>
    void Prepare(Mat picture, int row);

    /// <returns>
    /// For each thing that it follows, where that is in the stored picture. Interlacing is looked for there.
    /// </returns>
    IEnumerable<Point[]> Look(Frame frame);

    /// <param name="times">Of the rows.</param>
    /// <param name="size">Of the upright picture.</param>
    /// <param name="lens">To be undone; null if there is none.</param>
    TrackerOutcome Finish(double[] times, Size size, Lens? lens);
}

/// <summary>One frame of the part that is used.</summary>
/// <param name="Row">From 0.</param>
/// <param name="Picture">As it is stored, and valid only during the call.</param>
/// <param name="ToSteady">
/// From its pixels to those of an upright camera that stands still; null if the camera was lost.
/// </param>
internal sealed record Frame(int Row, Mat Picture, Func<Point, Point>? ToSteady);

internal abstract record TrackerOutcome
{
    /// <param name="Tracks">In the pixels of a steady camera with a perfect lens.</param>
    /// <param name="Colors">Each marker's.</param>
    /// <param name="Spares">For each row, what looks like a marker but was given to none.</param>
    /// <param name="KnowsRootEnd">Whether the markers' own looks fix their order.</param>
    public sealed record Found(Tracks Tracks, MarkerColor[] Colors, Spare[][] Spares, bool KnowsRootEnd)
        : TrackerOutcome;

    /// <param name="Refusal">What was found instead.</param>
    /// <param name="CandidatesIn">Where that is in some row, in steady pixels.</param>
    public sealed record Failed(MarkersNotFound Refusal, Func<int, IEnumerable<Point>> CandidatesIn) : TrackerOutcome;
}
