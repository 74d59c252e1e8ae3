using CableFit.Core.Observation;
using CableFit.Vision.Frames;
using OpenCvSharp;

namespace CableFit.Vision.Trackers;

/// <summary>
/// One way of finding a cable's points in footage. It is shown the frames in order, and then asked for its tracks.
/// </summary>
/// <remarks>
/// A new one is a class beside this file, and a line in <see cref="TrackerList"/>. Decoding, the clock, interlacing, a
/// moving camera, the region, repeated frames and the cache are done for it. One that is disposable is disposed of.
/// </remarks>
internal interface ITracker : IViewer
{
    /// <param name="times">Of the rows.</param>
    /// <param name="size">Of the upright picture.</param>
    /// <param name="lens">To be undone; null if there is none.</param>
    TrackerOutcome Finish(double[] times, Size size, Lens? lens);
}

internal abstract record TrackerOutcome
{
    /// <param name="Tracks">In the pixels of a steady camera with a perfect lens, as all places here are.</param>
    /// <param name="Method">How they were found.</param>
    public sealed record Found(Tracks Tracks, TrackingMethod Method) : TrackerOutcome
    {
        /// <summary>Each marker's, if they were followed by it.</summary>
        public MarkerColor[] Colors { get; init; } = new MarkerColor[Tracks.Markers];

        /// <summary>The strong colour of what was followed otherwise, if it has one.</summary>
        public MarkerColor? Tint { get; init; }

        /// <summary>For each row, what may be a marker but was given to none. A fit may still take it.</summary>
        public Spare[][] Spares { get; init; } = Numbers.Generate(Tracks.Rows, _ => Array.Empty<Spare>());

        /// <summary>Whether the order of the markers is certain.</summary>
        public bool KnowsRootEnd { get; init; }

        /// <summary>The middle of each other tip that swings, and was passed over.</summary>
        public Point[] Others { get; init; } = [];

        public Doubt[] Doubts { get; init; } = [];

        /// <inheritdoc cref="Footage.EndDoubt"/>
        public double EndDoubt { get; init; }
    }

    /// <param name="Refusal">What was found instead.</param>
    /// <param name="CandidatesIn">Where that is in some row, in steady pixels.</param>
    public sealed record Failed(Refusal Refusal, Func<int, IEnumerable<Point>> CandidatesIn) : TrackerOutcome;
}
