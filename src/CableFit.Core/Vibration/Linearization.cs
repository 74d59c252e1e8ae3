using CableFit.Core.Dynamics;
using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Core.Vibration;

/// <summary>The matrices of small movements about a rig's static pose, in each link's absolute turns.</summary>
/// <remarks>In 3D the links' turns towards x come first, then those towards z, and then any about their own axes. Drag has no part in them.</remarks>
internal sealed class Linearization
{
    private readonly Point[] directions;

    // For each coordinate, the axis that its link turns about.
    private readonly Point[] axes;

    /// <param name="rig">With its ends still.</param>
    public Linearization(Rig rig)
    {
        (Rig, Pose) = (rig, new Start(StartShape.Hanging).Pose(rig).Angles);
        directions = rig.Directions(Pose);
        axes = Numbers.Generate(rig.AngleCount + (rig.HasTwist ? rig.Count : 0), i => AxisOf(directions[i % rig.Count], i / rig.Count));
        (Mass, Springs, Damping) = (MassMatrix(), Matrix<double>.Build.Dense(Size, Size), Matrix<double>.Build.Dense(Size, Size));
        for (int joint = 0; joint <= rig.Count; joint++)
            AddJoint(joint);
    }

    public Rig Rig { get; }

    public double[] Pose { get; }

    public int Size => axes.Length;

    public Matrix<double> Mass { get; }

    /// <summary>K, of the joints alone.</summary>
    public Matrix<double> Springs { get; }

    public Matrix<double> Damping { get; }

    /// <summary>The springs, and the tension that weight, loads and supports put on the links.</summary>
    public Matrix<double> Stiffness()
    {
        ChainState rest = ChainState.AtRest(Pose);
        Point pin = Rig.Ends.IsHeld ? Balance.Along(new Trial(Rig, rest))(rest, 0).PinForce : default;
        double[] pulls = new Balance(Rig, rest, new ChainAcceleration(new Point[Rig.Count]) { PinForce = pin }, 0).Pulls;
        return Springs + Matrix<double>.Build.DenseDiagonal(Size, Size, i => i < Rig.AngleCount ? pulls[i % Rig.Count] : 0);
    }

    /// <summary>How the tip moves with each coordinate, a row for each axis.</summary>
    public Matrix<double> TipLevers() =>
        Matrix<double>.Build.Dense(Rig.Dimensions, Size, (axis, i) => Rig.Links[i % Rig.Count].Length * Sway(i)[axis]);

    /// <summary>How the root and each link's far end move.</summary>
    public Point[] Movements(double[] change) =>
        Rig.Chained(Numbers.Generate(Rig.Count, link => Point.Sum(CoordinatesOf(link).Select(i => change[i] * Sway(i)))));

    // Those of a hanging link, carried along by the shortest turn to where it points.
    private static Point AxisOf(Point direction, int block)
    {
        Point Carried(Point axis) =>
            direction.Y > 1 - 1e-9
                ? axis.Z * Point.Out - axis.Across(Point.Out)
                : axis - axis.Dot(direction) / (1 - direction.Y) * (direction - Point.Up);
        return block == 2 ? direction : Carried(block == 0 ? Point.Out : new Point(-1, 0));
    }

    private Point Sway(int coordinate) => axes[coordinate].Cross(directions[coordinate % Rig.Count]);

    private IEnumerable<int> CoordinatesOf(int link) =>
        link < 0 || link == Rig.Count ? [] : Enumerable.Range(0, Size / Rig.Count).Select(block => block * Rig.Count + link);

    private Matrix<double> MassMatrix()
    {
        var (count, added, below, moments) = (Rig.Count, Rig.Fluid.AddedMass, Rig.MassBelow(), Rig.Moments());
        Point[] sways = Numbers.Generate(Size, Sway);

        // The momentum that the fluid around the chain beyond a link takes from a unit movement of that link's far end.
        Point[] stirred = Numbers.Generate(Size, j =>
            Rig.Fluid.TipAddedMass * sways[j]
            + (
                added == 0
                    ? default
                    : Point.Sum(
                        Enumerable
                            .Range(j % count + 1, count - 1 - j % count)
                            .Select(k => added * Rig.Links[k].Length * sways[j].Across(directions[k]))
                    )
            )
        );
        return Matrix<double>.Build.Dense(Size, Size, (row, column) =>
        {
            var (i, j) = row % count <= column % count ? (row, column) : (column, row);
            var (near, far) = (Rig.Links[i % count], Rig.Links[j % count]);
            double along =
                i % count < j % count
                    ? near.Length * (moments[j % count] + added * far.Length * far.Length / 2)
                    : near.JointInertia + near.Length * near.Length * (below[i % count] + added * near.Length / 3);
            return along * sways[i].Dot(sways[j])
                + near.Length * far.Length * sways[i].Dot(stirred[j])
                + (i == j && i >= Rig.AngleCount ? Rig.Gyration * near.Mass : 0);
        });
    }

    private void AddJoint(int index)
    {
        Joint joint = index < Rig.Count ? Rig.Joints[index] : Rig.FarJoint;
        Point before = index == 0 ? joint.RestDirection : directions[index - 1],
            after = index == Rig.Count ? joint.RestDirection : directions[index],
            cross = before.Cross(after),
            between = before + after,
            twistAxis = 2 / Math.Max(between.LengthSquared, 2e-12) * between;
        bool isBent = Rig.Dimensions == 3 && cross.Length > 1e-7;
        Point normal = isBent ? cross.Unit : AxisOf(after, 0);

        // Across its own plane, a bend of θ resists one link with θ/tan θ and couples the two with θ/sin θ.
        double angle = Math.Atan2(cross.Length, before.Dot(after)),
            coupling = isBent ? angle / cross.Length : 1;
        int[] touched = [.. CoordinatesOf(index - 1), .. CoordinatesOf(index)];
        foreach (var (i, j) in touched.SelectMany(i => touched.Select(j => (i, j))))
        {
            double sign = i % Rig.Count == j % Rig.Count ? 1 : -1,
                twisting = axes[i].Dot(twistAxis) * axes[j].Dot(twistAxis),
                inPlane = axes[i].Dot(normal) * axes[j].Dot(normal),
                across = Sway(i).Dot(normal) * Sway(j).Dot(normal) * coupling * (sign > 0 && isBent ? Math.Cos(angle) : 1);
            Springs[i, j] += sign * (joint.Stiffness * (inPlane + across) + joint.TwistStiffness * twisting);
            Damping[i, j] += sign * (joint.Damping * (axes[i].Dot(axes[j]) - twisting * between.LengthSquared / 4) + joint.TwistDamping * twisting);
        }
    }
}
