using System.Runtime.CompilerServices;
using CableFit.Mechanisms.Kinematics;

namespace CableFit.Mechanisms.Dynamics;

/// <summary>How a mechanism accelerates under efforts, within the freedoms that its constraints leave.</summary>
/// <remarks>With N a basis of those freedoms, it is N (NᵀMN)⁻¹ Nᵀ. No body then needs an inertia of its own.</remarks>
internal sealed class Response
{
    // Of the whole mechanism's inertia. Added to each speed's, it keeps the spin of a thin rod or a point mass finite,
    // and changes nothing else that can be seen.
    private const double LeastInertiaShare = 1e-12;

    private readonly Constraints constraints;
    private readonly int speeds,
        freedoms;
    private readonly double[] least,
        basis,
        factor,
        reduced,
        product;

    public Response(Assembly assembly, Constraints constraints)
    {
        (this.constraints, speeds, freedoms) = (constraints, assembly.Linkage.Speeds, assembly.Freedoms);
        var (mechanism, linkage) = (assembly.Mechanism, assembly.Linkage);

        // Rounding grows with the distance from the origin, about which the inertias are taken.
        double reach = linkage.Size + mechanism.Joints[0].At.Length;
        double inertia = mechanism.Mass * reach * reach + mechanism.Values[MechanismParameter.Moments].Sum();
        least = Array.ConvertAll(linkage.Units, unit => LeastInertiaShare * inertia / (unit * unit));
        (basis, factor) = (new double[freedoms * speeds], new double[freedoms * freedoms]);
        (reduced, product) = (new double[freedoms], new double[speeds]);
    }

    private bool IsOpen => constraints.Rows == 0;

    /// <summary>Takes a mass matrix, and the constraints as they were last factored.</summary>
    /// <remarks>One that is not positive, as no real body's is, gives accelerations that are no numbers.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor(ReadOnlySpan<double> mass)
    {
        for (int i = 0; i < freedoms; i++)
        {
            Span<double> row = factor.AsSpan(i * freedoms, i + 1);
            if (IsOpen)
            {
                mass.Slice(i * speeds, i + 1).CopyTo(row);
                row[i] += least[i];
            }
            else
            {
                Reduce(mass, i, row);
            }
            for (int j = 0; j <= i; j++)
            {
                double left = row[j] - Dot(row[..j], factor.AsSpan(j * freedoms, j));
                row[j] = j < i ? left * factor[j * freedoms + j] : 1 / Math.Sqrt(left);
            }
        }
    }

    /// <summary>Adds the accelerations that some efforts cause.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> efforts, Span<double> accelerations)
    {
        // The factor's diagonal holds its inverses.
        for (int i = 0; i < freedoms; i++)
        {
            double effort = IsOpen ? efforts[i] : Dot(efforts, Movement(i));
            reduced[i] =
                (effort - Dot(reduced.AsSpan(0, i), factor.AsSpan(i * freedoms, i))) * factor[i * freedoms + i];
        }
        for (int i = freedoms - 1; i >= 0; i--)
        {
            double amount = reduced[i] * factor[i * freedoms + i];
            for (int j = 0; j < i; j++)
                reduced[j] -= factor[i * freedoms + j] * amount;
            if (IsOpen)
                accelerations[i] += amount;
            else
                AddTimes(amount, Movement(i), accelerations);
        }
    }

    /// <summary>The accelerations for a unit effort on one speed.</summary>
    public void To(int speed, Span<double> accelerations)
    {
        Array.Clear(product);
        product[speed] = 1;
        accelerations.Clear();
        Add(product, accelerations);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddTimes(double amount, ReadOnlySpan<double> values, Span<double> sums)
    {
        for (int i = 0; i < values.Length; i++)
            sums[i] += amount * values[i];
    }

    // The lists are too short for vectors to pay.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    private Span<double> Movement(int freedom) => basis.AsSpan(freedom * speeds, speeds);

    // One row of NᵀMN, up to its diagonal.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reduce(ReadOnlySpan<double> mass, int freedom, Span<double> row)
    {
        Span<double> movement = Movement(freedom);
        constraints.FreeMovement(freedom, movement);
        Array.Clear(product);
        for (int i = 0; i < speeds; i++)
        {
            if (movement[i] == 0)
                continue;
            AddTimes(movement[i], mass.Slice(i * speeds, speeds), product);
            product[i] += least[i] * movement[i];
        }
        for (int j = 0; j <= freedom; j++)
            row[j] = Dot(product, Movement(j));
    }
}
