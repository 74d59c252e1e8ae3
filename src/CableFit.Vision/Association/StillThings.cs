using CableFit.Vision.Detection;

namespace CableFit.Vision.Association;

/// <summary>Tells coloured things in the room from markers: they are in the same place in every part of the video.</summary>
internal static class StillThings
{
    public const double Jitter = 1.5;

    private const int Parts = 8, FramesPerPart = 5;

    public static Blob[][] Mark(IReadOnlyList<Blob[]> frames)
    {
        Blob[][][] parts = Numbers.Generate(Parts, part => Numbers.Generate(FramesPerPart, i =>
            frames[(int)((frames.Count - 1) * (part * FramesPerPart + i + 1.0) / (Parts * FramesPerPart))]));
        static bool Has(Blob[] frame, Point place) => Array.Exists(frame, blob => blob.Position.DistanceTo(place) < Jitter);
        var places = new List<Point>();
        foreach (Point place in parts[Parts / 2].SelectMany(frame => frame).Select(blob => blob.Position))
        {
            if (places.TrueForAll(known => known.DistanceTo(place) > Jitter / 2) && parts.All(part => part.Count(frame => Has(frame, place)) >= 2))
                places.Add(place);
        }
        return [.. frames.Select(frame => Array.ConvertAll(frame, blob => blob with { IsStill = places.Exists(place => place.DistanceTo(blob.Position) < Jitter) }))];
    }
}
