using CableFit.Vision.Background;

namespace CableFit.Vision.Features;

/// <summary>Follows all the features together from the clicked frame, in one direction of time.</summary>
/// <remarks>
/// Look-alikes that were not clicked are followed too, so that none of them is free to be taken for a hidden feature.
/// </remarks>
internal sealed class Pursuit
{
    // More than any cable has stickers; and twice as many places are tried for them.
    private const int MostLookAlikes = 16;

    private readonly Scenery scenery;
    private readonly Feature[] features;
    private readonly int clicked;
    private readonly double startTime;
    private readonly Follower[] followers;
    private readonly Spacing spacing;

    private Pursuit(Scenery scenery, Feature[] features, int clicked, double startTime)
    {
        (this.scenery, this.features, this.clicked, this.startTime) = (scenery, features, clicked, startTime);
        followers = Array.ConvertAll(features, feature => new Follower(scenery, feature, startTime));
        spacing = new Spacing([.. features.Take(clicked).Select(feature => feature.Place)]);
    }

    /// <param name="scenery">The clip's.</param>
    /// <param name="shot">The clicked frame.</param>
    /// <param name="clicked">The root's end first.</param>
    public static Pursuit From(Scenery scenery, Shot shot, Feature[] clicked)
    {
        List<Feature> all = [.. clicked];
        bool IsFree(Point place) => all.TrueForAll(feature => feature.Place.DistanceTo(place) > feature.Radius);
        foreach (Feature feature in clicked)
        {
            foreach (
                Point place in new Follower(scenery, feature, shot.Time).LookAlikes(shot, IsFree, 2 * MostLookAlikes)
            )
            {
                if (IsFree(place) && all.Count < clicked.Length + MostLookAlikes)
                    all.Add(feature.At(place, scenery, shot.Picture));
            }
        }
        return new Pursuit(scenery, [.. all], clicked.Length, shot.Time);
    }

    /// <summary>One that begins at the clicked frame again.</summary>
    public Pursuit Anew() => new(scenery, features, clicked, startTime);

    public Sighting Follow(Shot shot)
    {
        foreach (Follower follower in followers)
            follower.Course.Advance(shot.Time);
        var claims = new Claims(followers, spacing, shot);
        Match?[] matches = claims.Settle();
        foreach (var (follower, match) in followers.Zip(matches))
        {
            if (match is { } found)
                follower.Accept(shot, found);
            else
                follower.Course.Miss();
        }
        Point[] places = [.. matches.Take(clicked).Select(match => match?.Place ?? Point.Unseen)];
        spacing.Learn(places);
        return new Sighting(places, claims.Spares(clicked));
    }
}
