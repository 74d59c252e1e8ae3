using System.Numerics;
using CableFit.Vision.Background;

namespace CableFit.Vision.Features;

/// <summary>Looks for one feature in frame after frame, and learns how its looks change.</summary>
internal sealed class Follower(Scenery scenery, Feature feature, double startTime)
{
    // The patch moves this far towards each frame's looks. The clicked looks always keep their share, so that an error
    // fades instead of adding up.
    private const double LearningRate = 0.3,
        ClickedShare = 0.35;

    // Of the picture's diagonal: how far a feature may be from where it is expected, and how far with no speed known.
    // Each frame in which it is missed adds the first again.
    private const double ReachShare = 0.04,
        FirstReachShare = 0.12;

    // For this many frames, a missed feature's place and angle can still be foreseen.
    private const int ForeseenFrames = 4;

    // Places that are tried in a frame. Those of other features are left out first.
    private const int MostLeads = 4;

    // A streak is tried in steps of this share of the way between two frames, and only if it would be this many cells
    // longer. It is never longer than this many radii, beyond which nothing of a feature is left.
    private const double ExposureStep = 0.25,
        NoticeableStreak = 1,
        LongestStreak = 3;

    // The alignment finds an angle from about 15° away.
    private static readonly double[] NoTurn = [0],
        SmallTurns = [0, -0.5, 0.5],
        AllTurns = Numbers.Generate(12, i => Math.Tau * (i - 5) / 12);

    private readonly Matcher matcher = new(scenery, feature.Cell);
    private Patch recent = feature.Patch,
        looks = feature.Patch;
    private double exposure;

    public Feature Feature => feature;

    public Course Course { get; } = new(feature.Place, startTime);

    public Standard Standard { get; } = new();

    public bool IsLongLost => Course.Missed > ForeseenFrames;

    /// <summary>The best fit near where it is expected, however bad that is.</summary>
    public Match AsExpected(Shot shot) => Try(shot, looks, Course.Expected, NoTurn, feature.Plain);

    /// <summary>
    /// A feature that has come to rest may be in the background, and then shows only against a plain colour.
    /// </summary>
    public Match? AtRest(Shot shot)
    {
        if (
            feature.Plain is not null
            || Course.Missed > 0
            || !Course.HasSpeed
            || Course.Step.Length > feature.Radius / 2.0
        )
            return null;
        Vector4 around = Cutout.ColorAround(shot.Picture, Course.Expected.Place, feature.Radius);
        return Try(shot, looks, Course.Expected, NoTurn, around);
    }

    /// <summary>Fits at the likeliest places within its reach.</summary>
    public IEnumerable<Match> Elsewhere(Shot shot, Func<Point, bool> isFree)
    {
        double share = (Course.HasSpeed ? ReachShare : FirstReachShare) + ReachShare * Course.Missed,
            reach = share * shot.Picture.Diagonal + feature.Radius + Course.Step.Length;

        // What it learned last may have been of whatever hid it.
        Patch patch = IsLongLost && shot.Row % 2 == 0 ? feature.Patch : looks;
        Patch rough = IsLongLost
            ? patch.Rounded()
            : Streaked(patch, Course.Step, exposure).Turned(Course.Expected.Angle);
        return Leads(shot, rough, reach, isFree)
            .OrderBy(lead => Cost(lead.Place, lead.Mismatch))
            .Take(MostLeads)
            .Select(lead =>
                Try(
                    shot,
                    patch,
                    Course.Expected with
                    {
                        Place = lead.Place,
                    },
                    IsLongLost ? AllTurns : SmallTurns,
                    feature.Plain
                )
            );
    }

    /// <summary>Other moving things that it could be taken for, the likeliest first.</summary>
    public IEnumerable<Point> LookAlikes(Shot shot, Func<Point, bool> isFree, int mostTried) =>
        Leads(shot, looks.Rounded(), shot.Picture.Diagonal, isFree)
            .Take(mostTried)
            .Select(lead => matcher.Near(shot.Picture, looks, new Pose(lead.Place, 0), AllTurns, feature.Plain))
            .Where(Standard.IsConvincing)
            .Select(match => match.Place);

    /// <summary>Lower for a likelier match. Twice as far off is as bad as twice the mismatch.</summary>
    public double Cost(Point place, double mismatch)
    {
        double distance = place.DistanceTo(Course.Expected.Place);
        if (IsLongLost)
            distance = Math.Min(distance, Course.DistanceFromPath(place));
        return (mismatch + Standard.Negligible) * (distance + feature.Radius);
    }

    /// <summary>Whether a match carries on from the frames before, so that it needs less proof.</summary>
    public bool Continues(Match match) =>
        Course.Missed <= 1 && match.Place.DistanceTo(Course.Expected.Place) < (feature.Radius + Course.Step.Length) / 2;

    public void Accept(Shot shot, Match match)
    {
        exposure = match.Exposure;
        bool isSharp = exposure * match.Place.DistanceTo(Course.Last.Place) < feature.Radius / 2.0;
        if (isSharp)
        {
            recent = recent.Towards(matcher.Take(shot.Picture, match.Pose, recent.Radius, match.Plain), LearningRate);
            looks = recent.Towards(feature.Patch, ClickedShare);
        }
        Standard.Learn(match);
        Course.See(match.Pose);
    }

    private IEnumerable<(Point Place, double Mismatch)> Leads(
        Shot shot,
        Patch rough,
        double reach,
        Func<Point, bool> isFree
    ) =>
        new Scout(scenery.Background, rough, feature.Cell)
            .Search(shot, Course.Expected.Place, reach)
            .Where(lead => isFree(lead.Place));

    private Match Try(Shot shot, Patch patch, Pose guess, double[] turns, Vector4? plain)
    {
        Point step = Course.Missed == 0 ? guess.Place - Course.Last.Place : Course.Step;
        Match With(double share, Pose start, double[] angles) =>
            matcher.Near(shot.Picture, Streaked(patch, step, share), start, angles, plain) with
            {
                Exposure = share,
            };
        Match best = With(exposure, guess, turns);
        if (best.Mismatch < Standard.Negligible || ExposureStep * step.Length < NoticeableStreak * feature.Cell)
            return best;
        foreach (double change in (ReadOnlySpan<double>)[ExposureStep, -ExposureStep])
        {
            while (
                best.Exposure + change is >= 0 and <= 1 and var share
                && With(share, best.Pose, NoTurn) is var other
                && other.Mismatch < best.Mismatch
            )
                best = other;
            if (best.Exposure != exposure)
                break;
        }
        return best;
    }

    private Patch Streaked(Patch patch, Point step, double share)
    {
        var (sin, cos) = Math.SinCos(Course.Expected.Angle);
        Point streak = share / feature.Cell * new Point(cos * step.X + sin * step.Y, cos * step.Y - sin * step.X);
        return patch.Streaked(Math.Min(1, LongestStreak * patch.Radius / (streak.Length + Numbers.Tiny)) * streak);
    }
}
