namespace CableFit.Core.Observation;

/// <summary>
/// Tells the root's end of a chain of markers in a picture, for rigs in which it need not be the end that moves least.
/// </summary>
/// <param name="Heading">From the root to the tip, in pixels' directions.</param>
/// <param name="OnlyTipIsStill">Whether the last marker is on a fixed support and the first is not.</param>
internal sealed record RootEnd(Point Heading, bool OnlyTipIsStill)
{
    // A marker next to a support moves little and rarely, so nearly its largest movement is taken.
    private const double TravelQuantile = 0.95;

    // Noise makes two markers that never move differ by less.
    private const double StillPixels = 0.3;

    /// <summary>Null for a cable that swings from a fixed root.</summary>
    public static RootEnd? Of(CableModel model)
    {
        if (!model.Ends.IsHeld)
            return model.IsRootDriven
                ? new RootEnd(Point.Along(Math.PI - model.Value(Parameter.RootAngle)), OnlyTipIsStill: false)
                : null;
        double[] distances = model.Markers!.Distances(model.Length > 0 ? model.Length : 1);
        bool isTipMarked = model.Markers.At is null || distances[^1] >= model.Length;
        bool firstMarkerMoves = distances[0] > 0 || model.IsRootDriven;
        double[] place = model.Values.GetValueOrDefault(Parameter.FarPlace) ?? [1, 0];
        return new RootEnd(new Point(place[0], -place[1]), isTipMarked && !model.IsFarEndDriven && firstMarkerMoves);
    }

    /// <summary>How far a marker moves, for telling one end from the other.</summary>
    public static double Travel(Tracks tracks, int marker) => tracks.Excursions(marker).Quantile(TravelQuantile);

    public bool IsBackwards(Tracks tracks)
    {
        // With markers that were only counted, the root may have one too.
        var (first, last) = (Travel(tracks, 0), Travel(tracks, tracks.Tip));
        if (OnlyTipIsStill && Math.Abs(first - last) > StillPixels)
            return last > first;
        return (Point.Median(tracks.Path(tracks.Tip)) - Point.Median(tracks.Path(0))).Dot(Heading) < 0;
    }
}
