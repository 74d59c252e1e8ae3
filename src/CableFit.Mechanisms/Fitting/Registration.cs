using CableFit.Core.Observation;
using CableFit.Mechanisms.Kinematics;

namespace CableFit.Mechanisms.Fitting;

/// <summary>The points can leave their plane, and one picture does not show how far.</summary>
internal sealed record LeavesPlane : Refusal;

/// <summary>Finds where a mechanism is in a recording from its geometry alone, before anything is simulated.</summary>
/// <remarks>
/// Many poses are each laid on the first row, which gives as many views. Those in which the other rows lie near some
/// pose too are refined, with every row's own pose as an unknown.
/// </remarks>
internal sealed class Registration
{
    // Enough poses to have one within a third of a radian for two freedoms, and rows to show the range of a movement.
    private const int Poses = 200,
        Rows = 16;

    // Of the best views, so many are refined. Of those that then fit alike, the motion must choose among so many.
    private const int Refined = 6,
        MostKept = 3;

    // The poses are found again after every few steps of the view. It has settled when it moves by less than this.
    private const int MostRounds = 15;
    private const double SettledShift = 1e-4;

    // Of the size. Views that differ by less are one, errors that do are alike, and a point that does stays in its
    // plane.
    private const double SameShare = 0.02,
        FlatShare = 1e-3;

    // An error may be so many times the best one, and the noise so many times more, and still be as good.
    private const double AsGoodRatio = 1.5,
        AsGoodInNoise = 3;

    // Of the size, for a radian or a size that the view moves. It holds what the geometry does not show.
    private const double Holding = 1e-3;

    // A single point in a picture shows no scale. It may have covered any of these shares of its range.
    private static readonly double[] SharesOfRange = [1, 0.5, 0.25, 0.1];

    private static readonly StopRule FewSteps = new(2) { ValueTolerance = 1e-6 };

    private readonly Recording recording;
    private readonly Survey motion;
    private readonly PoseFinder finder;
    private readonly double size;
    private readonly Point[][] rows;

    // The likeliest comes first.
    private readonly (MechanismState State, Point[] Points)[] poses;

    /// <param name="assembly">Of the mechanism.</param>
    /// <param name="likeliest">Its pose in the first row.</param>
    /// <param name="recording">Of it.</param>
    /// <param name="motion">Of the recording.</param>
    /// <param name="from">The time of the first row to use.</param>
    public Registration(Assembly assembly, MechanismState likeliest, Recording recording, Survey motion, double from)
    {
        (this.recording, this.motion, size) = (recording, motion, assembly.Linkage.Size);
        Assembly loose = assembly.Loose;
        finder = new PoseFinder(loose, motion.Tracks.Dimensions);
        var random = new Random(Poses);
        MechanismState[] states = Numbers.Generate(Poses, i =>
            i == 0 ? likeliest : finder.Wandered(likeliest, Math.PI, random)
        );
        poses = Array.ConvertAll(states, state => (state, finder.PointsOf(state)));
        if (recording.IsPicture)
            RequireFlat(new PoseFinder(loose, dimensions: 3), states);

        Tracks used = motion.Tracks.From(from);
        Point[][] all = Numbers.Generate(used.Rows, row => used.Row(row).ToArray());
        int most = all.Max(row => row.Count(point => point.IsSeen));
        Point[][] whole = Array.FindAll(all, row => row.Count(point => point.IsSeen) == most);
        rows = [.. Numbers.Spaced(0, whole.Length - 1, Math.Min(Rows, whole.Length)).Select(row => whole[(int)row])];
    }

    /// <summary>The views that the geometry allows, likeliest first.</summary>
    public Viewpoint[] Views()
    {
        Viewpoint[] asGiven = recording.IsPicture ? [] : [Viewpoint.Of(motion, recording, size, (default, 1, 0))];
        if (asGiven is [{ Coordinates: [] }])
            return asGiven;
        Viewpoint[][] laid = Array.ConvertAll(poses, pose => Laid(pose.Points));
        IEnumerable<Viewpoint> best = laid.Skip(1).SelectMany(views => views).OrderBy(Distance).Take(Refined);
        (Viewpoint View, double Error)[] refined = [.. asGiven.Concat(laid[0]).Concat(best).Select(Refine)];
        double allowed = AsGoodRatio * refined.Select(one => one.Error).Quantile(0) + AsGoodInNoise * motion.Noise;
        List<Viewpoint> kept = [];
        foreach (var (view, _) in refined.Where(one => one.Error <= allowed + FlatShare * motion.Travel))
        {
            if (kept.Count < MostKept && kept.TrueForAll(other => AreApart(view, other)))
                kept.Add(view);
        }
        return [.. kept.DefaultIfEmpty(refined[0].View)];
    }

    /// <summary>The poses that put the points at some places about equally well, likeliest first.</summary>
    public MechanismState[] PosesAt(Point[] places)
    {
        MechanismState[] found = [finder.Nearest(poses[0].State, places), NearestOfAll(places)];
        double[] errors = Array.ConvertAll(found, state =>
            Numbers.Norm(PoseFinder.Differences(places, finder.PointsOf(state)))
        );
        if (errors[0] > errors[1] + SameShare * size)
            return found[1..];
        bool areSame = found[0]
            .Coordinates.Zip(found[1].Coordinates)
            .All(pair => Math.Abs(Math.IEEERemainder(pair.First - pair.Second, Math.Tau)) < SameShare);
        return areSame || errors[1] > errors[0] + SameShare * size ? found[..1] : found;
    }

    private static double SquaredDistance(Point[] seen, Point[] own)
    {
        double sum = 0;
        for (int i = 0; i < seen.Length; i++)
            sum += seen[i].IsSeen ? (seen[i] - own[i]).LengthSquared : 0;
        return sum;
    }

    private static (Point Middle, Point[] Offsets) Centred(IEnumerable<Point> points)
    {
        Point[] all = [.. points];
        Point middle = Point.Mean(all);
        return (middle, Array.ConvertAll(all, point => point - middle));
    }

    private static double Spread(Point[] offsets) => Math.Sqrt(offsets.Average(offset => offset.LengthSquared));

    private void RequireFlat(PoseFinder inSpace, MechanismState[] states)
    {
        Point[] first = inSpace.PointsOf(states[0]);
        if (
            states.Any(state =>
                inSpace
                    .PointsOf(state)
                    .Zip(first)
                    .Any(pair => Math.Abs(pair.First.Z - pair.Second.Z) > FlatShare * size)
            )
        )
            throw new RefusalException(new LeavesPlane());
    }

    // The views that put a pose's points on the first row's.
    private Viewpoint[] Laid(Point[] points)
    {
        int[] seen = [.. Enumerable.Range(0, points.Length).Where(i => rows[0][i].IsSeen)];
        var (ownMiddle, own) = Centred(seen.Select(i => points[i]));
        var (middle, offsets) = Centred(seen.Select(i => rows[0][i]));
        double yaw = Math.Atan2(
            own.Zip(offsets, (from, to) => from.Cross(to).Y).Sum(),
            own.Zip(offsets, (from, to) => from.Across(Point.Up).Dot(to)).Sum()
        );
        Viewpoint At(double scale)
        {
            Point image = Viewpoint.Of(motion, recording, size, (default, scale, yaw)).ToRecording([ownMiddle])[0];
            return Viewpoint.Of(motion, recording, size, (middle - image, scale, yaw));
        }
        if (!recording.IsPicture)
            return [At(1)];
        if (Spread(own) > SameShare * size && Spread(offsets) > 0)
            return [At(Spread(offsets) / Spread(own))];
        double range = Spread(Centred(poses.Select(pose => pose.Points[seen[0]])).Offsets);
        return Array.ConvertAll(SharesOfRange, share =>
            At(motion.Travel / (share * Math.Max(range, FlatShare * size)))
        );
    }

    // From each row to the nearest of the poses, in the recording's own units.
    private double Distance(Viewpoint view) =>
        Numbers.Square(view.View.Scale)
        * rows.Select(view.ToWorld).Sum(places => poses.Min(pose => SquaredDistance(places, pose.Points)));

    private MechanismState NearestOfAll(Point[] places) =>
        finder.Nearest(poses.MinBy(pose => SquaredDistance(places, pose.Points)).State, places);

    // With the RMS error of a row in the recording's own units.
    private (Viewpoint View, double Error) Refine(Viewpoint view)
    {
        double error = double.NaN;
        MechanismState[] states = Array.ConvertAll(rows, row => NearestOfAll(view.ToWorld(row)));
        double[] first = view.Coordinates;
        for (int round = 0; round < MostRounds; round++)
        {
            states = [.. states.Zip(rows, (state, row) => finder.Nearest(state, view.ToWorld(row)))];
            (Point[] Points, Reach Reach)[] near =
            [
                .. states.Zip(rows, (state, row) => (finder.PointsOf(state), finder.ReachOf(state, row))),
            ];
            double[] Residuals(double[] coordinates)
            {
                Viewpoint tried = view.With(coordinates);
                double unit = tried.View.Scale / tried.Survey.MarkedLength;
                IEnumerable<double> errors = rows.Zip(near)
                    .SelectMany(one =>
                        one.Second.Reach.Beyond(PoseFinder.Differences(tried.ToWorld(one.First), one.Second.Points))
                    );
                return
                [
                    .. errors.Select(error => unit * error),
                    .. coordinates.Zip(first, (now, before) => Holding * (now - before)),
                ];
            }
            error =
                view.View.Scale
                * Math.Sqrt(rows.Zip(near).Average(one => SquaredDistance(view.ToWorld(one.First), one.Second.Points)));
            double[] better = new LevenbergMarquardt(new SmallProblem(Residuals, view.Axes), FewSteps)
                .Minimize(view.Coordinates)
                .Point;
            if (better.Zip(view.Coordinates).All(pair => Math.Abs(pair.First - pair.Second) < SettledShift))
                break;
            view = view.With(better);
        }
        return (view, error);
    }

    private bool AreApart(Viewpoint one, Viewpoint other) =>
        rows.Any(row => SquaredDistance(one.ToWorld(row), other.ToWorld(row)) > Numbers.Square(SameShare * size));
}
