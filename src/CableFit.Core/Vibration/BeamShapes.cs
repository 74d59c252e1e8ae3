using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Core.Vibration;

/// <summary>What a beam is cut into, or built from, for its modes.</summary>
internal enum BeamElement
{
    Link,
    Cubic,
    Quintic,
    Assumed,
}

/// <summary>A beam's sideways movement at one place, with its first two derivatives along the beam.</summary>
internal readonly record struct Deflection(double Value, double Slope, double Curvature)
{
    public static Deflection operator *(double factor, Deflection one) =>
        new(factor * one.Value, factor * one.Slope, factor * one.Curvature);
}

/// <summary>The shapes whose sum is a beam's deflection, each with a coordinate as its weight.</summary>
/// <param name="Rotor">The rotor's angle in each; without a rotor, the root's.</param>
/// <param name="Pieces">Equal pieces of the beam, in each of which they are as plain as a quintic.</param>
/// <param name="At">Those that are not zero at a distance from the root, with their places in the list.</param>
internal sealed record BeamShapes(double[] Rotor, int Pieces, Func<double, (int Index, Deflection Shape)[]> At)
{
    // An exact mode is so plain over a sixth of its half wave.
    private const int PiecesPerMode = 6;

    public int Count => Rotor.Length;

    /// <summary>
    /// Equal Hermite elements. Each node has the deflection and its slope, and for quintics its curvature too.
    /// </summary>
    /// <remarks>What the ends fix is left out. A coupled rotor's angle comes first.</remarks>
    public static BeamShapes OfElements(Beam beam, BeamElement element, int count)
    {
        int perNode = element == BeamElement.Quintic ? 3 : 2;
        int all = perNode * (count + 1);
        bool IsFixed(int i) =>
            i == 0 || (i == 1 && beam.IsClamped) || (perNode == 3 && i == all - 1 && !beam.HasTipMoment);
        int first = beam.Coupling is null ? 0 : 1;
        int[] kept = [.. Enumerable.Range(0, all).Where(i => !IsFixed(i))];
        double length = beam.Length / count;
        Polynomial[][] hermite = Hermite(perNode);
        (int, Deflection)[] At(double distance)
        {
            int piece = Math.Min((int)(distance / length), count - 1);
            double share = distance / length - piece;
            double Derivative(int i, int order) =>
                hermite[i][order].Evaluate(share) * Math.Pow(length, i % perNode - order);
            return
            [
                .. from i in Enumerable.Range(0, 2 * perNode)
                let index = Array.BinarySearch(kept, perNode * piece + i)
                where index >= 0
                select (first + index, new Deflection(Derivative(i, 0), Derivative(i, 1), Derivative(i, 2))),
            ];
        }
        return new(Numbers.Generate(first + kept.Length, i => i == 0 && !beam.IsClamped ? 1.0 : 0), count, At);
    }

    /// <summary>The exact bending modes, after any rigid turn. Each has the whole beam's inertia as its mass.</summary>
    public static BeamShapes OfAssumedModes(Beam beam, int count)
    {
        var exact = new ExactBeam(beam);
        IEnumerable<Func<double, Deflection>> bending = exact.WaveNumbers.Take(count).Select(exact.Shape);
        Func<double, Deflection>[] shapes =
        [
            .. beam.TurnsFreely ? bending.Prepend(distance => new Deflection(distance, 1, 0)) : bending,
        ];

        // The coupling is twisted by the root's moment.
        double RotorOf(Deflection root) =>
            root.Slope - (beam.Coupling is { } coupling ? beam.Stiffness * root.Curvature / coupling.Stiffness : 0);
        BeamShapes Scaled(double[] sizes) =>
            new(
                Numbers.Generate(shapes.Length, i => beam.IsClamped ? 0 : sizes[i] * RotorOf(shapes[i](0))),
                PiecesPerMode * (count + 1),
                distance => Numbers.Generate(shapes.Length, i => (i, sizes[i] * shapes[i](distance)))
            );
        Matrix<double> mass = new BeamModel(beam, Scaled(Numbers.Generate(shapes.Length, _ => 1.0))).Mass;
        return Scaled(Numbers.Generate(shapes.Length, i => Math.Sqrt(beam.Inertia / mass[i, i])));
    }

    // On 0 to 1: for each end and each derivative there, the polynomial with only that at 1, and its derivatives.
    private static Polynomial[][] Hermite(int perNode)
    {
        int size = 2 * perNode;
        static Polynomial Derivative(Polynomial curve, int order) =>
            order == 0 ? curve : Derivative(curve.Differentiate(), order - 1);
        Polynomial Power(int power) => new(Numbers.Generate(size, i => i == power ? 1.0 : 0));
        Matrix<double> coefficients = CreateMatrix
            .Dense(size, size, (row, power) => Derivative(Power(power), row % perNode).Evaluate(row / perNode))
            .Inverse();
        return Numbers.Generate(size, i =>
            Numbers.Generate(3, order => Derivative(new Polynomial(coefficients.Column(i)), order))
        );
    }
}
