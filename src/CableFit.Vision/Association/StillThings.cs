using CableFit.Vision.Detection;

namespace CableFit.Vision.Association;

/// <summary>Tells coloured things in the room from markers: they are in the same place in every part of the video.</summary>
internal static class StillThings
{
    public const double Jitter = 1.5;

    private const int Parts = 8,
        FramesPerPart = 5;

    /// <summary>Sets <see cref="Blob.IsStill"/> in place, since a long video's patches are most of the memory.</summary>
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
                && parts.All(part => part.Count(frame => Has(frame, place)) >= 2)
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
