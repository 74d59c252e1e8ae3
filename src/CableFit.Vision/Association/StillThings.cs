using CableFit.Vision.Detection;

namespace CableFit.Vision.Association;

/// <summary>
/// Tells coloured things in the room from markers: they are in the same place in every part of the video.
/// </summary>
internal static class StillThings
{
    /// <summary>In pixels: how far noise and compression move a patch that stands still.</summary>
    public const double Jitter = 1.5;

    /// <summary>In pixels: more than two places of one still patch can be apart.</summary>
    public const double LeastMovement = 2 * Jitter;

    // A thing must be seen in two of the frames sampled from each part, so that the cable may hide it now and then.
    private const int Parts = 8,
        FramesPerPart = 5,
        FewestSightings = 2;

    /// <summary>
    /// Sets <see cref="Blob.IsStill"/> in place, since a long video's patches are most of the memory.
    /// </summary>
    public static void Mark(Blob[][] frames)
    {
        Blob[][][] parts = Numbers.Generate(Parts, part =>
            Numbers.Generate(FramesPerPart, i =>
                frames[(int)((frames.Length - 1) * (part * FramesPerPart + i + 1.0) / (Parts * FramesPerPart))]
            )
        );
        static bool Has(Blob[] frame, Point place) =>
            Array.Exists(frame, blob => blob.Position.DistanceTo(place) < Jitter);
        var places = new List<Point>();
        foreach (Point place in parts[Parts / 2].SelectMany(frame => frame).Select(blob => blob.Position))
        {
            if (
                places.TrueForAll(known => known.DistanceTo(place) > Jitter / 2)
                && parts.All(part => part.Count(frame => Has(frame, place)) >= FewestSightings)
            )
                places.Add(place);
        }
        foreach (Blob[] frame in frames)
        {
            foreach (var (i, blob) in frame.Index())
                frame[i] = blob with { IsStill = places.Exists(place => place.DistanceTo(blob.Position) < Jitter) };
        }
    }
}
