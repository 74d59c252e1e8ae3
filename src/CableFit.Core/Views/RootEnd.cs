namespace CableFit.Core.Views;

/// <summary>Tells the root's end of a chain of markers in a picture, for rigs in which it need not be the end that moves least.</summary>
/// <param name="Heading">From the root to the tip, in pixels' directions.</param>
/// <param name="OnlyTipIsStill">Whether the last marker is on a fixed support and the first is not.</param>
internal sealed record RootEnd(Point Heading, bool OnlyTipIsStill)
{
    /// <summary>Null for a cable that swings from a fixed root.</summary>
    public static RootEnd? Of(CableModel model)
    {
        if (!model.Ends.IsHeld)
            return model.IsRootDriven
                ? new RootEnd(Point.Along(Math.PI - model.Value(Parameter.RootAngle)), false)
                : null;
        double[] distances = model.Markers!.Distances(model.Length > 0 ? model.Length : 1);
        bool isTipMarked = model.Markers.At is null || distances[^1] >= model.Length,
            isFarStill = !model.FollowsFarEnd && model.Ends.FarDrive is null;
        double[] place = model.Values.GetValueOrDefault(Parameter.FarPlace) ?? [1, 0];
        return new RootEnd(
            new Point(place[0], -place[1]),
            isTipMarked && isFarStill && (distances[0] > 0 || model.IsRootDriven)
        );
    }

    public bool IsBackwards(Tracks tracks)
    {
        double Travel(int marker) => tracks.Excursions(marker).Quantile(0.95);
        return OnlyTipIsStill
            ? Travel(tracks.Tip) > Travel(0)
            : (Point.Median(tracks.Path(tracks.Tip)) - Point.Median(tracks.Path(0))).Dot(Heading) < 0;
    }
}
