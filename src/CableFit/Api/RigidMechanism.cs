using CableFit.Mechanisms.Dynamics;
using CableFit.Mechanisms.Kinematics;

namespace CableFit;

/// <summary>
/// A mechanism's mobility, and the terms of an arm's equations M(q) q″ + velocity terms + gravity terms = τ.
/// </summary>
/// <remarks>
/// The coordinates q are the joints' angles and travels from the given pose, in the joints' order. The terms need a
/// mechanism with no loop and no spherical or free joint, and throw an <see cref="InvalidOperationException"/> for any
/// other. Drive such a one in <see cref="CableExperiment.Simulate"/>, whose forces then have the torques.
/// </remarks>
public sealed class RigidMechanism
{
    private readonly Assembly assembly;

    internal RigidMechanism(Assembly assembly) => this.assembly = assembly;

    /// <summary>The freedoms that the joints leave.</summary>
    public int Mobility => assembly.Mobility;

    /// <summary>The loops' constraints that only repeat others.</summary>
    public int RedundantConstraints => assembly.Redundant;

    /// <summary>M.</summary>
    /// <param name="coordinates">One for each freedom, in rad or m.</param>
    public double[,] MassMatrix(IEnumerable<double> coordinates) => Table(Mobility, Mobility, At(coordinates).Mass);

    /// <summary>The efforts that hold the mechanism still against gravity.</summary>
    /// <inheritdoc cref="MassMatrix" path="/param"/>
    public double[] GravityTerms(IEnumerable<double> coordinates) => At(coordinates).Bias;

    /// <summary>The efforts that its Coriolis and centrifugal forces need.</summary>
    /// <param name="coordinates">One for each freedom, in rad or m.</param>
    /// <param name="rates">Their first derivatives.</param>
    public double[] VelocityTerms(IEnumerable<double> coordinates, IEnumerable<double> rates)
    {
        double[] pose = [.. coordinates];
        return [.. At(pose, rates).Bias.Zip(GravityTerms(pose), (both, gravity) => both - gravity)];
    }

    /// <summary>
    /// Inverse dynamics: what each joint's motor must add. Springs and dampers count, and dry friction does not.
    /// </summary>
    /// <param name="coordinates">One for each freedom, in rad or m.</param>
    /// <param name="rates">Their first derivatives.</param>
    /// <param name="accelerations">Their second.</param>
    public double[] JointEfforts(
        IEnumerable<double> coordinates,
        IEnumerable<double> rates,
        IEnumerable<double> accelerations
    ) => At(coordinates, rates).EffortsFor(OnePerFreedom(accelerations));

    /// <summary>A point's x, y and z, in metres with y up.</summary>
    /// <param name="point">Counted from 0, or from the end as ^1.</param>
    /// <param name="coordinates">One for each freedom, in rad or m.</param>
    public double[] Position(Index point, IEnumerable<double> coordinates) =>
        At(coordinates).PlaceOf(point.GetOffset(assembly.Mechanism.Points.Length)).Coordinates(3);

    /// <summary>
    /// Six rows, for a point's velocity and then its body's angular velocity, with a column for each coordinate.
    /// </summary>
    /// <inheritdoc cref="Position" path="/param"/>
    public double[,] Jacobian(Index point, IEnumerable<double> coordinates)
    {
        var columns = At(coordinates).Jacobian(point.GetOffset(assembly.Mechanism.Points.Length));
        return Table(6, Mobility, (row, column) =>
            row < 3 ? columns[column].Velocity[row] : columns[column].Turning[row - 3]
        );
    }

    private static double[,] Table(int rows, int columns, Func<int, int, double> entry)
    {
        var table = new double[rows, columns];
        for (int i = 0; i < table.Length; i++)
            table[i / columns, i % columns] = entry(i / columns, i % columns);
        return table;
    }

    private OpenChain At(IEnumerable<double> coordinates, IEnumerable<double>? rates = null) =>
        OpenChain.Describes(assembly)
            ? new OpenChain(assembly, OnePerFreedom(coordinates), OnePerFreedom(rates ?? new double[Mobility]))
            : throw new InvalidOperationException(
                "This mechanism has a loop, or a spherical or free joint. Drive it in Simulate, and read the forces."
            );

    private double[] OnePerFreedom(IEnumerable<double> values) =>
        values.ToArray() is var given && given.Length == Mobility
            ? given
            : throw new ArgumentException(Invariant($"Give {Mobility} values, one for each freedom."), nameof(values));
}
