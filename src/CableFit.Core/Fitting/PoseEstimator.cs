using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Core.Fitting;

/// <summary>A first guess at the links' angles and rates from a few noisy markers: the smoothest chain through them.</summary>
internal static class PoseEstimator
{
    // The miss, as a share of the length, that is worth one radian of bend along the whole cable.
    private const double Smoothing = 0.002;

    // Finer chains are estimated with this many links, since the guess needs no more.
    private const int MostLinks = 40;

    /// <summary>The state at one instant, from a short polynomial through each marker's track.</summary>
    public static MeasuredStart InMotion(CableModel model, Tracks world, double time, double period, double noise)
    {
        Rig rig = Coarse(model);
        (Point Position, Point Velocity)[] markers = Numbers.Generate(world.Markers, marker => Local(world, marker, time, period));
        double[] angles = Angles(rig, Array.ConvertAll(markers, marker => marker.Position), noise);
        double[] rates = Solve(rig, angles, Array.ConvertAll(markers, marker => marker.Velocity), new double[rig.Count], 0, noise);
        return Through(model, new ChainState(angles, rates), time, period);
    }

    /// <summary>The pose in which the cable is held, whatever holds it, with the instant of release left free.</summary>
    public static MeasuredStart AfterHold(CableModel model, Tracks world, double release, double period, double noise)
    {
        MeasuredStart start = Through(model, ChainState.AtRest(Angles(Coarse(model), HeldMarkers(world, release), noise)), release, period);
        return start with { Coordinates = [.. start.Coordinates, 0] };
    }

    /// <summary>Where the tip is held, whether or not a marker is on it.</summary>
    public static Point HeldTip(CableModel model, Tracks world, double release, double noise)
    {
        Rig rig = Coarse(model);
        Point[] markers = HeldMarkers(world, release);
        return markers[^1].IsSeen && rig.Markers[^1] > 0.999 * rig.Length ? markers[^1] : rig.Nodes(Angles(rig, markers, noise))[^1];
    }

    private static Point[] HeldMarkers(Tracks world, double release)
    {
        Tracks held = world.Slice(0, Math.Max(1, world.RowsBefore(release)));
        return Numbers.Generate(world.Markers, marker => Point.Median(held.Path(marker)));
    }

    // The markers fix one angle each; motion over time fixes a couple more.
    private static MeasuredStart Through(CableModel model, ChainState state, double time, double period)
    {
        Rig rig = Coarse(model);
        int places = model.RigidLinks is null ? Math.Min(rig.Count, Math.Clamp(rig.Markers.Length + 2, 3, 16)) : rig.Count;
        return MeasuredStart.Through(rig, state, places, time, Math.Tau / period);
    }

    private static Rig Coarse(CableModel model) =>
        model.LinkCount <= MostLinks || model.RigidLinks is not null
            ? model.ToRig()
            : (model.Without(Parameter.JointStiffness).Without(Parameter.JointDamping) with { LinkCount = MostLinks }).ToRig();

    private static (Point Position, Point Velocity) Local(Tracks world, int marker, double time, double period)
    {
        double span = Math.Max(period / 12, 5.5 * world.Interval);
        int[] rows = [.. Enumerable.Range(0, world.RowsBefore(time + span)).Where(row => world.Times[row] >= time && world[row, marker].IsSeen)];
        if (rows.Length < 3 || world.Times[rows[0]] > time + span / 2)
            return (Point.Unseen, Point.Unseen);
        double[] lags = Array.ConvertAll(rows, row => (world.Times[row] - time) / span);

        // A cubic only where the window is a good part of a swing: it follows the motion better, and the noise too.
        int degree = Math.Min(rows.Length - 2, span > period / 6 ? 3 : 2);
        double[] x = Fit.Polynomial(lags, Array.ConvertAll(rows, row => world[row, marker].X), degree);
        double[] y = Fit.Polynomial(lags, Array.ConvertAll(rows, row => world[row, marker].Y), degree);
        return (new Point(x[0], y[0]), new Point(x[1], y[1]) / span);
    }

    private static double[] Angles(Rig rig, Point[] markers, double noise)
    {
        double[] angles = ChordAngles(rig, markers);
        for (int iteration = 0; iteration < 12; iteration++)
        {
            Point[] misses = [.. markers.Zip(rig.MarkerPositions(angles), (seen, modelled) => seen - modelled)];
            double[] bends = Numbers.Generate(rig.Count, joint => rig.Bend(angles, joint));
            angles = Statics.Equilibrium.Advance(angles, Solve(rig, angles, misses, bends, 1e-4, noise));
        }
        return angles;
    }

    // Each link along the chord between the seen markers either side of it, never turned by more than half a turn from the last.
    private static double[] ChordAngles(Rig rig, Point[] markers)
    {
        (double Distance, Point Position)[] knots = [(0, default), .. rig.Markers.Zip(markers).Where(knot => knot.First > 0 && knot.Second.IsSeen)];
        double angle = rig.Joints[0].RestAngle;
        return Array.ConvertAll(rig.Middles(), middle =>
        {
            int next = Array.FindIndex(knots, knot => knot.Distance > middle);
            next = next < 0 ? knots.Length - 1 : next;
            return next == 0 ? angle : angle += Math.IEEERemainder((knots[next].Position - knots[next - 1].Position).Angle - angle, Math.Tau);
        });
    }

    // The change of the angles that best gives the markers these movements while it undoes the joints' bends.
    private static double[] Solve(Rig rig, double[] angles, Point[] movements, double[] bends, double damping, double noise)
    {
        var rows = new List<double[]>();
        var wanted = new List<double>();
        void Add(Func<int, double> row, double value)
        {
            rows.Add(Numbers.Generate(rig.Count, row));
            wanted.Add(value);
        }

        double length = rig.Length,
            weight = Math.Max(Smoothing, 2 * noise / length) * Math.Sqrt(rig.Count);
        foreach (var ((link, share), movement) in rig.MarkerSeats().Zip(movements).Where(marker => marker.Second.IsSeen))
        {
            Point Lever(int i) =>
                (
                    i < link ? 1
                    : i == link ? share
                    : 0
                )
                * rig.Links[i].Length
                / length
                * Point.Along(angles[i]).Normal;
            Add(i => Lever(i).X, movement.X / length);
            Add(i => Lever(i).Y, movement.Y / length);
        }
        for (int joint = 0; joint < rig.Count; joint++)
        {
            double stiffness =
                weight
                * (
                    rig.Joints[joint].Stiffness > 0 ? 1
                    : joint == 0 ? 0
                    : 0.1
                );
            Add(
                i =>
                    i == joint ? stiffness
                    : i == joint - 1 ? -stiffness
                    : 0,
                -stiffness * bends[joint]
            );
        }
        var system = Matrix<double>.Build.DenseOfRowArrays(rows);
        var normal = system.TransposeThisAndMultiply(system) + (damping / rig.Count + 1e-10) * Matrix<double>.Build.DenseIdentity(rig.Count);
        return normal.Cholesky().Solve(system.TransposeThisAndMultiply(Vector<double>.Build.DenseOfEnumerable(wanted))).ToArray();
    }
}
