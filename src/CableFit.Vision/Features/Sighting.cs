namespace CableFit.Vision.Features;

/// <summary>What one frame shows, on the canvas.</summary>
/// <param name="Places">Of the clicked features; unseen for those that were not found.</param>
/// <param name="Spares">Matches that were too doubtful to take.</param>
internal sealed record Sighting(Point[] Places, Point[] Spares)
{
    /// <summary>A match that neither of the frames beside it bears out may be chance, and so becomes a spare.</summary>
    public Sighting BorneOutBy(Sighting? before, Sighting? after)
    {
        bool IsAlone(int i) =>
            Places[i].IsSeen && before?.Places[i].IsSeen == false && after?.Places[i].IsSeen == false;
        return new Sighting(
            [.. Places.Select((place, i) => IsAlone(i) ? Point.Unseen : place)],
            [.. Spares, .. Places.Where((_, i) => IsAlone(i))]
        );
    }
}
