namespace CableFit.Vision.Features;

/// <summary>How far apart the clicked features of one cable can be.</summary>
internal sealed class Spacing(Point[] clicked)
{
    // Of the longest and the shortest that a gap has been. A cable does not stretch, but it bends and comes nearer.
    private const double MostGrowth = 1.15,
        MostShrinkage = 0.6;

    private readonly double[] longest = Gaps(clicked),
        shortest = Gaps(clicked);

    /// <param name="places">Of the clicked features in one frame; unseen for some.</param>
    public void Learn(Point[] places)
    {
        for (int i = 0; i < longest.Length; i++)
        {
            double gap = places[i].DistanceTo(places[i + 1]);
            (longest[i], shortest[i]) = (double.MaxNumber(longest[i], gap), double.MinNumber(shortest[i], gap));
        }
    }

    /// <summary>Whether a feature can be at a place, by the nearest that is seen on each side of it.</summary>
    public bool Allows(int feature, Point place, Point[] places) =>
        feature >= clicked.Length || (AllowsFrom(feature, place, places, -1) && AllowsFrom(feature, place, places, 1));

    private static double[] Gaps(Point[] places) =>
        [.. places.Zip(places.Skip(1), (one, next) => one.DistanceTo(next))];

    private bool AllowsFrom(int feature, Point place, Point[] places, int direction)
    {
        var (most, least) = (0.0, 0.0);
        for (int other = feature + direction; other >= 0 && other < clicked.Length; other += direction)
        {
            int gap = Math.Min(other, other - direction);
            (most, least) = (most + longest[gap], least + shortest[gap]);
            if (places[other].IsSeen)
                return place.DistanceTo(places[other]) is var distance
                    && distance < MostGrowth * most
                    && distance > MostShrinkage * least;
        }
        return true;
    }
}
