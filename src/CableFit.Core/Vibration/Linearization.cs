using CableFit.Core.Dynamics;
using CableFit.Core.Joints;
using CableFit.Core.Statics;
using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Core.Vibration;

/// <summary>The matrices of small movements about a rig's static pose, in each link's absolute turns.</summary>
/// <remarks>
/// In 3D the links' turns towards x come first, then those towards z, and then any about their own axes. Drag has no
/// part in them.
/// </remarks>
internal sealed class Linearization
{
    // In radians. A central difference is then good to about ten digits, and anything smaller than that is rounding.
    private const double SmallTurn = 1e-5,
        Rounding = 1e-10;

    private readonly Point[] directions;

    // For each coordinate, the axis that its link turns about.
    private readonly Point[] axes;
    private readonly Lazy<Matrix<double>> springs,
        damping;

    private Linearization(Rig rig, ChainState atRest)
    {
        (Rig, State) = (rig, atRest);
        directions = rig.Directions(Pose);
        axes = Numbers.Generate(rig.AngleCount + (rig.HasTwist ? rig.Count : 0), i =>
            AxisOf(directions[i % rig.Count], i / rig.Count)
        );
        Mass = MassMatrix();
        springs = new(() =>
            rig.Dimensions == 2
                ? PlanarMatrix(rig, bend: 1, rate: 0)
                : SpatialMatrix((i, angle) => Torques(rig, i, angle, 0), SmallTurn)
        );
        damping = new(() => DampingOf(rig));
    }

    public Rig Rig { get; }

    public ChainState State { get; }

    public double[] Pose => State.Angles;

    public int Size => axes.Length;

    public Matrix<double> Mass { get; }

    /// <summary>K, of the joints alone, with any friction slipping.</summary>
    public Matrix<double> Springs => springs.Value;

    public Matrix<double> Damping => damping.Value;

    /// <summary>K, C and M.</summary>
    public Matrix<double>[] Matrices => [Springs, Damping, Mass];

    /// <summary>Finds the pose in which a rig hangs.</summary>
    /// <param name="rig">With its ends still.</param>
    public static Linearization About(Rig rig) => new(rig, new Start(StartShape.Hanging).Pose(rig));

    /// <summary>The springs, and the tension that weight, loads and supports put on the links.</summary>
    public Matrix<double> Stiffness()
    {
        Point pin = Rig.Ends.IsHeld ? Balance.Along(new Trial(Rig, State))(State, 0).PinForce : default;
        double[] pulls = new Balance(
            Rig,
            State,
            new ChainAcceleration(new Point[Rig.Count]) { PinForce = pin },
            0
        ).Pulls;
        return Springs
            + Matrix<double>.Build.DenseDiagonal(Size, Size, i => i < Rig.AngleCount ? pulls[i % Rig.Count] : 0);
    }

    /// <summary>
    /// The matrix of a constant for each joint and the far clamp that, like friction, resists only a change of its
    /// bend.
    /// </summary>
    public Matrix<double> AgainstBending(Func<int, double> constant) =>
        DampingOf(
            Rig with
            {
                Joints = [.. Rig.Joints.Select((joint, i) => joint with { Damping = constant(i), TwistDamping = 0 })],
                FarJoint = Rig.FarJoint with { Damping = constant(Rig.Count), TwistDamping = 0 },
            }
        );

    /// <summary>How far each joint, and then the far clamp, bends for a change of the coordinates.</summary>
    public double[] Bends(double[] change)
    {
        Point Turn(int link) => Point.Sum(CoordinatesOf(link).Select(i => change[i] * axes[i]));
        Point[] lying = [Rig.Joints[0].RestDirection, .. directions, Rig.FarJoint.RestDirection];
        double Bend(int joint)
        {
            Point bisector = lying[joint] + lying[joint + 1];
            return (Turn(joint) - Turn(joint - 1)).Across(bisector.Length > 0 ? bisector.Unit : default).Length;
        }
        return Numbers.Generate(Rig.Count + 1, Bend);
    }

    /// <summary>How the tip moves with each coordinate, a row for each axis.</summary>
    public Matrix<double> TipLevers() =>
        Matrix<double>.Build.Dense(Rig.Dimensions, Size, (axis, i) =>
            Rig.Links[i % Rig.Count].Length * DirectionChange(i)[axis]
        );

    /// <summary>How the root and each link's far end move.</summary>
    public Point[] Movements(double[] change) =>
        Rig.Chained(
            Numbers.Generate(Rig.Count, link =>
                Point.Sum(CoordinatesOf(link).Select(i => change[i] * DirectionChange(i)))
            )
        );

    private static Point AxisOf(Point direction, int block) =>
        block == 2 ? direction : Lean.TurningAxis(direction, block);

    private Point DirectionChange(int coordinate) => axes[coordinate].Cross(directions[coordinate % Rig.Count]);

    private IEnumerable<int> CoordinatesOf(int link) =>
        link < 0 || link == Rig.Count
            ? []
            : Enumerable.Range(0, Size / Rig.Count).Select(block => block * Rig.Count + link);

    private Matrix<double> MassMatrix()
    {
        var (count, added, below, moments) = (Rig.Count, Rig.Fluid.AddedMass, Rig.MassBelow(), Rig.Moments());
        Point[] changes = Numbers.Generate(Size, DirectionChange);

        // The momentum that the fluid around the chain beyond a link takes from a unit movement of that link's far end.
        Point FluidMomentum(int j)
        {
            IEnumerable<int> beyond = added == 0 ? [] : Enumerable.Range(j % count + 1, count - 1 - j % count);
            return Rig.Fluid.TipAddedMass * changes[j]
                + Point.Sum(beyond.Select(k => added * Rig.Links[k].Length * changes[j].Across(directions[k])));
        }
        Point[] fluidMomenta = Numbers.Generate(Size, FluidMomentum);

        // What couples a link's turn to that of itself or of one beyond it, if they move the same way.
        double Coupling(int inner, int outer)
        {
            var (near, far) = (Rig.Links[inner], Rig.Links[outer]);
            if (inner < outer)
                return near.Length
                    * (
                        moments[outer]
                        + added * far.Length * far.Length / 2
                        + Rig.Fluid.TipAddedMass * Rig.Overhang(outer)
                    );
            return near.JointInertia
                + near.Length * near.Length * (below[inner] + added * near.Length / 3)
                + Rig.OverhangInertia(inner);
        }
        double Entry(int row, int column)
        {
            var (i, j) = row % count <= column % count ? (row, column) : (column, row);
            var (inner, outer) = (i % count, j % count);
            double fluid = Rig.Links[inner].Length * Rig.Links[outer].Length * changes[i].Dot(fluidMomenta[j]);
            double spin = i == j && i >= Rig.AngleCount ? Rig.SpinInertia(inner) : 0;
            return Coupling(inner, outer) * changes[i].Dot(changes[j]) + fluid + spin;
        }
        return CreateMatrix.Dense<double>(Size, Size, Entry);
    }

    private Matrix<double> DampingOf(Rig rig) =>
        rig.Dimensions == 2
            ? PlanarMatrix(rig, bend: 0, rate: 1)
            : SpatialMatrix((i, rate) => Torques(rig, i, 0, rate), step: 1);

    // In the plane a joint's moment depends only on its own bend and rate.
    private Matrix<double> PlanarMatrix(Rig rig, double bend, double rate)
    {
        double Slope(int joint)
        {
            double atRest = joint < rig.Count ? rig.Bend(Pose, joint) : rig.FarBend(Pose);
            return JointLaw<Lanes1>.Of(rig.JointAt(joint)).Bending.AddSlope(0, atRest * atRest, bend, rate).Value;
        }
        double[] joints = Numbers.Generate(rig.Count + 1, Slope);
        double Entry(int row, int column) =>
            Math.Abs(row - column) switch
            {
                0 => joints[row] + joints[row + 1],
                1 => -joints[Math.Max(row, column)],
                _ => 0,
            };
        return CreateMatrix.Dense<double>(Size, Size, Entry);
    }

    // In space the law is differentiated along each coordinate. The symmetric part of that is the Hessian of its
    // energy.
    private Matrix<double> SpatialMatrix(Func<int, double, double[]> torques, double step)
    {
        Matrix<double> slopes = Matrix<double>.Build.DenseOfColumnArrays(
            Numbers.Generate(Size, i =>
                torques(i, step).Zip(torques(i, -step), (after, before) => (after - before) / (2 * step)).ToArray()
            )
        );
        double rounding = Rounding * slopes.Enumerate().Max(Math.Abs);
        return (slopes + slopes.Transpose()).Map(sum => Math.Abs(sum) > rounding ? sum / 2 : 0);
    }

    // What the joints put against each coordinate, when one link is turned by an angle and turns at a rate.
    private double[] Torques(Rig rig, int coordinate, double angle, double rate)
    {
        var (link, axis) = (coordinate % rig.Count, axes[coordinate]);
        Point[] lying = [rig.Joints[0].RestDirection, .. directions, rig.FarJoint.RestDirection];
        var headings = Array.ConvertAll(lying, direction => (Direction: direction, Turning: default(Point)));
        headings[link + 1] = (Turned(directions[link], axis, angle), rate * axis);
        double[] twists = [.. State.Twists ?? new double[rig.Count + 1]];
        double TwistWith(Point neighbour)
        {
            Point halfway = Turned(directions[link], axis, angle / 2);
            return angle * axis.Dot(halfway + neighbour) / Math.Max(1 + halfway.Dot(neighbour), Point.LeastOnePlusCos);
        }
        twists[link] += TwistWith(lying[link]);
        twists[link + 1] -= TwistWith(lying[link + 2]);
        JointLoad[] loads = new JointGauge(rig).Read(State with { Twists = twists }, headings);

        // A link spins about its own axis, wherever that has been turned to.
        Point AxisNow(int i) => i < rig.AngleCount ? axes[i] : headings[i % rig.Count + 1].Direction;
        return Numbers.Generate(Size, i =>
            AxisNow(i).Dot(loads[i % rig.Count].Torque - loads[i % rig.Count + 1].Torque)
        );
    }

    private static Point Turned(Point vector, Point axis, double angle) =>
        vector + Math.Sin(angle) * axis.Cross(vector) + (Math.Cos(angle) - 1) * vector.Across(axis);
}
