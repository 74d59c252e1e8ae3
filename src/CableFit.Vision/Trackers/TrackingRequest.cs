using CableFit.Core.Observation;
using CableFit.Vision.Frames;

namespace CableFit.Vision.Trackers;

/// <summary>
/// All that tracking is told. Nothing else can change its result, so this alone says when to track again.
/// </summary>
/// <param name="Clip">The footage.</param>
/// <param name="Shares">Each marker's distance from the root, as a share of the last one's.</param>
/// <param name="Colors">One for all the markers, one for each, or none if they are to be found.</param>
internal sealed record TrackingRequest(Clip Clip, double[] Shares, MarkerColor[] Colors)
{
    /// <summary>As its file has it, with that file's name.</summary>
    public Lens? Lens { get; init; }

    public string? LensPath { get; init; }

    /// <summary>A pixel near the root, which says which end that is.</summary>
    public Point? RootNear { get; init; }

    /// <summary>Says the same from the rig. With neither, the end that moves least is the root's.</summary>
    public RootEnd? RootEnd { get; init; }
}
