namespace CableFit.Vision.Features;

/// <summary>Decides which feature is where in one frame. Where it could be either, it is neither.</summary>
internal sealed class Claims(Follower[] followers, Spacing spacing, Shot shot)
{
    // A match is taken only if every rival to it costs this many times as much.
    private const double ClearRatio = 1.3;

    // A wide search costs more than decoding a frame. For a feature that stays lost it is made in one frame of so many,
    // an odd number so that it meets both odd and even rows.
    private const int FramesOfFullSearch = 15,
        FramesBetweenSearches = 3;

    // Two places are one within this share of the smaller feature's radius, or of the way between their clicks.
    private const double SamePlaceShare = 0.6;

    private readonly Match?[] taken = new Match?[followers.Length];
    private readonly Point[] places = Numbers.Generate(followers.Length, _ => Point.Unseen);
    private readonly List<Match>[] offers = Numbers.Generate(followers.Length, _ => new List<Match>());

    private IEnumerable<int> Open => Enumerable.Range(0, followers.Length).Where(i => taken[i] is null);

    /// <returns>Each follower's match; null if it has none.</returns>
    public Match?[] Settle()
    {
        foreach (int i in Open.Where(i => followers[i].Course.Missed == 0))
            offers[i].Add(followers[i].AsExpected(shot));
        TakeClear((follower, match) => follower.Continues(match) && follower.Standard.IsAsUsual(match));

        foreach (int i in Open)
            Search(i);
        TakeClear(
            (follower, match) =>
                follower.Continues(match) ? follower.Standard.IsPassable(match) : follower.Standard.IsConvincing(match)
        );

        foreach (int i in Open)
        {
            if (followers[i].AtRest(shot) is { } resting)
                offers[i].Add(resting);
        }
        TakeClear((follower, match) => follower.Continues(match) && follower.Standard.IsConvincing(match));
        return taken;
    }

    /// <summary>The best match that was left over for each of the first features.</summary>
    public Point[] Spares(int features)
    {
        List<Point> spares = [];
        foreach (int i in Open.Where(i => i < features))
        {
            foreach (Match match in Possible(i).Where(Standard.IsPlausible).OrderBy(match => Cost(i, match)).Take(1))
            {
                if (!spares.Exists(spare => IsSamePlace(i, i, spare, match.Place)))
                    spares.Add(match.Place);
            }
        }
        return [.. spares];
    }

    private void Search(int i)
    {
        Follower follower = followers[i];
        if (follower.Course.Missed > 0)
        {
            Carry(follower);
            offers[i].Add(follower.AsExpected(shot));
        }
        if (follower.Course.Missed < FramesOfFullSearch || shot.Row % FramesBetweenSearches == 0)
            offers[i].AddRange(follower.Elsewhere(shot, place => IsFree(i, place)));
    }

    // A hidden feature moves as the two nearest that are seen do.
    private void Carry(Follower hidden)
    {
        Pose last = hidden.Course.Last;
        (Point From, Point To)[] moves =
        [
            .. followers
                .Zip(places)
                .Where(pair => pair.Second.IsSeen && pair.First.Course.Missed == 0)
                .Select(pair => (pair.First.Course.Last.Place, pair.Second))
                .OrderBy(move => move.Place.DistanceTo(last.Place))
                .Take(2),
        ];
        if (moves is not [var near, var far])
            return;
        var before = new Similarity(far.From - near.From, near.From);
        var after = new Similarity(far.To - near.To, near.To);
        Similarity move = before.Inverse.Then(after);
        if (double.IsFinite(move.Factor.Length))
            hidden.Course.Expected = new Pose(
                move.Apply(last.Place),
                last.Angle + Math.Atan2(move.Factor.Y, move.Factor.X)
            );
    }

    // Each match that is taken rules out others, which may make the next one clear.
    private void TakeClear(Func<Follower, Match, bool> isGood)
    {
        bool hasTaken = true;
        while (hasTaken)
        {
            hasTaken = false;
            foreach (int i in Open)
            {
                Match[] good = [.. Possible(i).Where(match => isGood(followers[i], match))];
                if (good.Length == 0)
                    continue;
                Match best = good.MinBy(match => Cost(i, match));
                if (HasRival(i, best, good))
                    continue;
                (taken[i], places[i], hasTaken) = (best, best.Place, true);
            }
        }
    }

    private bool HasRival(int i, Match best, Match[] good)
    {
        double limit = ClearRatio * Cost(i, best);
        bool IsWanted(int other) =>
            Possible(other).Any(match => IsSamePlace(i, other, match.Place, best.Place) && Cost(other, match) < limit);
        return good.Any(match => !IsSamePlace(i, i, match.Place, best.Place) && Cost(i, match) < limit)
            || Open.Any(other => other != i && IsWanted(other));
    }

    private IEnumerable<Match> Possible(int i) =>
        offers[i]
            .Where(match =>
                shot.Picture.Contains(match.Place)
                && IsFree(i, match.Place)
                && (followers[i].Continues(match) || spacing.Allows(i, match.Place, places))
            );

    private double Cost(int i, Match match) => followers[i].Cost(match.Place, match.Mismatch);

    private bool IsFree(int i, Point place)
    {
        for (int other = 0; other < places.Length; other++)
        {
            if (IsSamePlace(i, other, place, places[other]))
                return false;
        }
        return true;
    }

    private bool IsSamePlace(int i, int other, Point one, Point another)
    {
        var (first, second) = (followers[i].Feature, followers[other].Feature);
        double apart = i == other ? first.Radius : first.Place.DistanceTo(second.Place);
        return one.DistanceTo(another) < SamePlaceShare * Math.Min(apart, Math.Min(first.Radius, second.Radius));
    }
}
