using MathNet.Numerics.Integration;
using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Core.Vibration;

/// <summary>A beam's matrices in the coordinates of some shapes, integrated from its energies.</summary>
internal sealed class BeamModel
{
    // Exact for the product of two quintics.
    private static readonly GaussLegendreRule Rule = new(0, 1, 6);

    private readonly Beam beam;
    private readonly BeamShapes shapes;

    public BeamModel(Beam beam, BeamShapes shapes)
    {
        (this.beam, this.shapes) = (beam, shapes);
        Rotor = CreateVector.Dense(shapes.Rotor);
        Tip = At(beam.Length, shape => shape.Value);
        Vector<double> tipSlope = At(beam.Length, shape => shape.Slope);
        Vector<double> twist = At(0, shape => shape.Slope) - Rotor;
        Matrix<double> bending = Integral(shape => shape.Curvature);
        Matrix<double> Joints(double ofBeam, Func<Joint, double> constant) =>
            ofBeam * bending
            + constant(beam.Bearing) * Squared(Rotor)
            + constant(beam.Coupling ?? default) * Squared(twist);
        Springs = Joints(beam.Stiffness, joint => joint.Stiffness);
        Damping = Joints(beam.Damping, joint => joint.Damping);
        Mass =
            beam.Mass / beam.Length * Integral(shape => shape.Value)
            + beam.RotorInertia * Squared(Rotor)
            + beam.TipMass * Squared(Tip + beam.LoadOffset * tipSlope)
            + beam.LoadInertia * Squared(tipSlope);
    }

    public Matrix<double> Mass { get; }

    public Matrix<double> Damping { get; }

    public Matrix<double> Springs { get; }

    /// <inheritdoc cref="BeamShapes.Rotor"/>
    public Vector<double> Rotor { get; }

    /// <summary>The tip's deflection for each coordinate.</summary>
    public Vector<double> Tip { get; }

    /// <param name="beam">What it is of.</param>
    /// <param name="element">Any but links.</param>
    /// <param name="count">Of the elements, or of the bending modes.</param>
    public static BeamModel Of(Beam beam, BeamElement element, int count) =>
        new(
            beam,
            element == BeamElement.Assumed
                ? BeamShapes.OfAssumedModes(beam, count)
                : BeamShapes.OfElements(beam, element, count)
        );

    public NormalModes Solve() => NormalModes.Of(Mass, Springs, beam.Stiffness / (beam.Length * beam.Inertia));

    /// <summary>The angles of a chain that lies along the same beam, for some values of the coordinates.</summary>
    public double[] AnglesOf(Rig chain, Vector<double> coordinates)
    {
        double[] moved = [0, .. Link.FarEnds(chain.Links).Select(end => At(end, shape => shape.Value) * coordinates)];
        return Numbers.Generate(chain.Count, i =>
            chain.Links[i].Length == 0 ? Rotor * coordinates : (moved[i + 1] - moved[i]) / chain.Links[i].Length
        );
    }

    private static Matrix<double> Squared(Vector<double> vector) => vector.OuterProduct(vector);

    private Vector<double> At(double distance, Func<Deflection, double> part)
    {
        Vector<double> values = CreateVector.Dense<double>(shapes.Count);
        foreach (var (index, shape) in shapes.At(distance))
            values[index] = part(shape);
        return values;
    }

    // Of the products of the shapes, along the beam.
    private Matrix<double> Integral(Func<Deflection, double> part)
    {
        Matrix<double> sums = CreateMatrix.Dense<double>(shapes.Count, shapes.Count);
        double length = beam.Length / shapes.Pieces;
        for (int point = 0; point < shapes.Pieces * Rule.Order; point++)
        {
            var (piece, node) = Math.DivRem(point, Rule.Order);
            (int Index, Deflection Shape)[] here = shapes.At(length * (piece + Rule.GetAbscissa(node)));
            foreach (var (row, one) in here)
            {
                foreach (var (column, other) in here)
                    sums[row, column] += length * Rule.GetWeight(node) * part(one) * part(other);
            }
        }
        return sums;
    }
}
