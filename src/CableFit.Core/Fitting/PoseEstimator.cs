using CableFit.Core.Dynamics;
using CableFit.Core.Optimization;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Core.Fitting;

/// <summary>A first guess at the links' angles and rates from a few noisy markers: the smoothest chain through them.</summary>
internal static class PoseEstimator
{
    // One for each marker of a usual span. Each costs a small search.
    private const int PlucksTried = 12;

    // The miss, as a share of the length, that is worth one radian of bend along the whole cable.
    private const double Smoothing = 0.002;

    // Finer chains are estimated with this many links, since the guess needs no more.
    private const int MostLinks = 40;

    /// <summary>The state at one instant, from a short polynomial through each marker's track.</summary>
    public static MeasuredStart InMotion(CableModel model, Tracks world, double time, double period, double noise)
    {
        Rig rig = Coarse(model).FrozenAt(time);
        EndState root = model.ToRig().RootAt(time);
        (Point Position, Point Velocity)[] markers = Numbers.Generate(world.Markers, marker =>
            rig.Markers[marker] < 0 || rig.Markers[marker] > 1.0001 * rig.Length
                ? (Point.Unseen, Point.Unseen)
                : Local(world, marker, time, period)
        );
        double[] angles = Angles(rig, Array.ConvertAll(markers, marker => marker.Position - root.Position), noise);
        double[] rates = Solve(
            rig,
            angles,
            Array.ConvertAll(markers, marker => marker.Velocity - root.Velocity),
            new double[rig.AngleCount],
            0,
            noise
        );
        return Through(model, new ChainState(angles, rates), time, period);
    }

    /// <summary>The pose in which the cable is held, whatever holds it, with the instant of release left free.</summary>
    public static MeasuredStart AfterHold(CableModel model, Tracks world, double release, double period, double noise)
    {
        ChainState held = ChainState.AtRest(Angles(Coarse(model), HeldMarkers(world, release), noise));
        return Through(model, held, release, period).WithFreeInstant();
    }

    /// <summary>The start of a trial, set free.</summary>
    public static MeasuredStart From(CableModel model, Trial trial, double period) =>
        MeasuredStart
            .Through(trial.Rig, trial.Start, PlaceCount(model), trial.StartTime, Math.Tau / period)
            .WithFreeInstant();

    /// <summary>Where the tip is held, whether or not a marker is on it.</summary>
    public static Point HeldTip(CableModel model, Tracks world, double release, double noise)
    {
        Rig rig = Coarse(model);
        Point[] markers = HeldMarkers(world, release);
        return markers[^1].IsSeen && rig.Markers[^1] > 0.999 * rig.Length
            ? markers[^1]
            : rig.Nodes(Angles(rig, markers, noise))[^1];
    }

    /// <summary>The pluck that best gives the shape in which the cable is held.</summary>
    public static PluckedStart Plucked(CableModel model, Tracks world, double release, double period)
    {
        Rig rig = Coarse(model);
        Point[] held = HeldMarkers(world, release);
        var guess = new PluckedStart(new double[2 + rig.Dimensions], release, period);
        double[] Misses(double[] coordinates)
        {
            Point[] modelled = rig.MarkerPositions(
                (guess with { Coordinates = coordinates }).ToStart(rig).Pose(rig).Angles
            );
            return
            [
                .. modelled
                    .Zip(held, (own, seen) => seen.IsSeen ? (own - seen) / rig.Length : default)
                    .SelectMany(miss => miss.Coordinates(rig.Dimensions)),
            ];
        }

        // Each link is a valley of its own, and a pull along the cable moves it most elsewhere. So many places are tried.
        Point[] aside = Numbers.Generate(held.Length, marker =>
            held[marker] - Point.Median(world.From(release).Path(marker))
        );
        var problem = new SmallProblem(Misses, [new Axis(0, 0, 0), .. guess.Axes[1..]]);
        Optimum best = Enumerable
            .Range(0, held.Length)
            .Where(marker => aside[marker].Length > 0)
            .OrderByDescending(marker => aside[marker].Length)
            .Take(PlucksTried)
            .Select(marker =>
                new LevenbergMarquardt(problem, new StopRule(20) { ValueTolerance = 1e-3 }).Minimize([
                    0,
                    Math.Clamp(rig.Markers[marker] / rig.Length, 0.02, 0.98),
                    .. (0.3 * aside[marker].Unit).Coordinates(rig.Dimensions),
                ])
            )
            .MinBy(optimum => optimum.Value)!;
        return guess with { Coordinates = best.Point };
    }

    /// <summary>At rest until the loads begin. An arm that nothing turns back rests where its markers are.</summary>
    public static RestingStart Resting(CableModel model, Tracks world, double onset, double period)
    {
        Rig rig = Coarse(model);
        if (rig is not { Gravity: 0, Dimensions: 2, Ends.IsHeld: false } || rig.Joints[0].Stiffness > 0)
            return new RestingStart([0], onset, period);
        Point[] unturned = rig.MarkerPositions(new Start(StartShape.Hanging).Pose(rig).Angles);
        Point turn = Point.Sum(
            HeldMarkers(world, onset)
                .Zip(unturned, (seen, own) => seen.IsSeen ? new Point(own.Dot(seen), own.Normal.Dot(seen)) : default)
        );
        return new RestingStart([0, Math.Atan2(turn.Y, turn.X)], onset, period);
    }

    private static Point[] HeldMarkers(Tracks world, double release)
    {
        Tracks held = world.Slice(0, Math.Max(1, world.RowsBefore(release)));
        return Numbers.Generate(world.Markers, marker => Point.Median(held.Path(marker)));
    }

    private static MeasuredStart Through(CableModel model, ChainState state, double time, double period) =>
        MeasuredStart.Through(Coarse(model), state, PlaceCount(model), time, Math.Tau / period);

    // The markers fix one angle each; motion over time fixes a couple more.
    private static int PlaceCount(CableModel model)
    {
        Rig rig = Coarse(model);
        return model.RigidLinks is null ? Math.Min(rig.Count, Math.Clamp(rig.Markers.Length + 2, 3, 16)) : rig.Count;
    }

    private static Rig Coarse(CableModel model) =>
        model.LinkCount <= MostLinks || model.RigidLinks is not null
            ? model.ToRig()
            : (
                model.Without(Parameter.JointStiffness).Without(Parameter.JointDamping) with
                {
                    LinkCount = MostLinks,
                }
            ).ToRig();

    private static (Point Position, Point Velocity) Local(Tracks world, int marker, double time, double period)
    {
        double span = Math.Max(period / 12, 5.5 * world.Interval);
        int[] rows =
        [
            .. Enumerable
                .Range(0, world.RowsBefore(time + span))
                .Where(row => world.Times[row] >= time && world[row, marker].IsSeen),
        ];
        if (rows.Length < 3 || world.Times[rows[0]] > time + span / 2)
            return (Point.Unseen, Point.Unseen);
        double[] lags = Array.ConvertAll(rows, row => (world.Times[row] - time) / span);

        // A cubic only where the window is a good part of a swing: it follows the motion better, and the noise too.
        int degree = Math.Min(rows.Length - 2, span > period / 6 ? 3 : 2);
        double[][] curves = Numbers.Generate(world.Dimensions, axis =>
            Fit.Polynomial(lags, Array.ConvertAll(rows, row => world[row, marker][axis]), degree)
        );
        return (
            Point.Of(Array.ConvertAll(curves, curve => curve[0])),
            Point.Of(Array.ConvertAll(curves, curve => curve[1])) / span
        );
    }

    private static double[] Angles(Rig rig, Point[] markers, double noise)
    {
        double[] angles = ChordAngles(rig, markers);
        for (int iteration = 0; iteration < 12; iteration++)
        {
            Point[] misses = [.. markers.Zip(rig.MarkerPositions(angles), (seen, modelled) => seen - modelled)];
            double[] bends = rig.AnglesOf(Numbers.Generate(rig.Count, joint =>
                {
                    var (own, before, rest) = (
                        rig.LeanOf(angles, joint),
                        joint > 0 ? rig.LeanOf(angles, joint - 1) : default,
                        RestOf(rig.Joints[joint])
                    );
                    return new Lean(own.X - before.X - rest.X, own.Z - before.Z - rest.Z);
                }));
            angles = Statics.Equilibrium.Advance(angles, Solve(rig, angles, misses, bends, 1e-4, noise));
        }
        return angles;
    }

    // Each link along the chord between the seen markers either side of it, never turned by more than half a turn from the last.
    private static double[] ChordAngles(Rig rig, Point[] markers)
    {
        (double Distance, Point Position)[] knots =
        [
            (0, default),
            .. rig.Markers.Zip(markers).Where(knot => knot.First > 0 && knot.Second.IsSeen),
        ];
        Lean lean = RestOf(rig.Joints[0]);
        return rig.AnglesOf(Array.ConvertAll(rig.Middles(), middle =>
            {
                int next = Array.FindIndex(knots, knot => knot.Distance > middle);
                next = next < 0 ? knots.Length - 1 : next;
                return next == 0 ? lean : lean = Lean.Of(knots[next].Position - knots[next - 1].Position, lean);
            }));
    }

    private static Lean RestOf(Joint joint) => Lean.Towards(joint.RestAngle, joint.Azimuth);

    // The change of the angles that best gives the markers these movements while it undoes the joints' bends.
    private static double[] Solve(
        Rig rig,
        double[] angles,
        Point[] movements,
        double[] bends,
        double damping,
        double noise
    )
    {
        var rows = new List<double[]>();
        var wanted = new List<double>();
        void Add(Func<int, double> row, double value)
        {
            rows.Add(Numbers.Generate(rig.AngleCount, row));
            wanted.Add(value);
        }

        double length = rig.Length,
            weight = Math.Max(Smoothing, 2 * noise / length) * Math.Sqrt(rig.Count);
        Point[] slopes = rig.Slopes(angles);
        foreach (
            var ((link, share), movement) in rig.MarkerSeats().Zip(movements).Where(marker => marker.Second.IsSeen)
        )
        {
            double Arm(int own) =>
                (
                    own < link ? 1
                    : own == link ? share
                    : 0
                )
                * rig.Links[own].Length
                / length;
            foreach (int axis in Enumerable.Range(0, rig.Dimensions))
                Add(i => Arm(i % rig.Count) * slopes[i][axis], movement[axis] / length);
        }
        foreach (int angle in Enumerable.Range(0, rig.AngleCount))
        {
            int joint = angle % rig.Count;
            double stiffness =
                weight
                * (
                    rig.Joints[joint].Stiffness > 0 ? 1
                    : joint == 0 ? 0
                    : 0.1
                );
            Add(
                i =>
                    i == angle ? stiffness
                    : i == angle - 1 && joint > 0 ? -stiffness
                    : 0,
                -stiffness * bends[angle]
            );
        }
        var system = Matrix<double>.Build.DenseOfRowArrays(rows);
        var normal =
            system.TransposeThisAndMultiply(system)
            + (damping / rig.Count + 1e-10) * Matrix<double>.Build.DenseIdentity(rig.AngleCount);
        return normal
            .Cholesky()
            .Solve(system.TransposeThisAndMultiply(Vector<double>.Build.DenseOfEnumerable(wanted)))
            .ToArray();
    }
}
