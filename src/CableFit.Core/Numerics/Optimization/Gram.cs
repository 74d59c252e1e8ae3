using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CableFit.Core.Numerics;

/// <summary>
/// The products of long columns with each other, which for many unknowns cost as much as their simulations.
/// </summary>
internal static class Gram
{
    // So many rows of some hundred columns stay in the processor's cache while they are multiplied.
    private const int RowsAtOnce = 256;

    /// <summary>For each column, its products with those before it and with itself.</summary>
    public static double[][] Of(double[][] columns)
    {
        double[][] products = Numbers.Generate(columns.Length, a => new double[a + 1]);
        int rows = columns.Length == 0 ? 0 : columns[0].Length;
        for (int first = 0; first < rows; first += RowsAtOnce)
            AddRows(columns, first, Math.Min(RowsAtOnce, rows - first), products);
        return products;
    }

    // An unknown that acts late has no effect on the early rows, which are passed over.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddRows(double[][] columns, int first, int count, double[][] products)
    {
        ReadOnlySpan<double> Rows(int column) => columns[column].AsSpan(first, count);
        var used = new List<int>(columns.Length);
        for (int column = 0; column < columns.Length; column++)
        {
            if (
                MemoryMarshal
                    .Cast<double, long>(Rows(column))
                    .ContainsAnyExcept(0, BitConverter.DoubleToInt64Bits(-0.0))
            )
                used.Add(column);
        }

        // Four columns stay in the nearest cache, while all the later ones pass by.
        ReadOnlySpan<int> left = CollectionsMarshal.AsSpan(used);
        while (count == RowsAtOnce && left is [var b, var c, var d, var e, .. var later])
        {
            AddEachWithEach(left[..4]);
            foreach (int a in later)
            {
                var sums = FourProducts(Rows(a), Rows(b), Rows(c), Rows(d), Rows(e));
                double[] own = products[a];
                (own[b], own[c], own[d], own[e]) = (own[b] + sums.B, own[c] + sums.C, own[d] + sums.D, own[e] + sums.E);
            }
            left = later;
        }
        AddEachWithEach(left);

        void AddEachWithEach(ReadOnlySpan<int> some)
        {
            for (int i = 0; i < some.Length; i++)
            {
                foreach (int earlier in some[..(i + 1)])
                    products[some[i]][earlier] += Numbers.Dot(Rows(some[i]), Rows(earlier));
            }
        }
    }

    // One column with four others, each of RowsAtOnce rows. That loads it once for all four.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double B, double C, double D, double E) FourProducts(
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> b,
        ReadOnlySpan<double> c,
        ReadOnlySpan<double> d,
        ReadOnlySpan<double> e
    )
    {
        Vector<double> ofB = default;
        Vector<double> ofC = default;
        Vector<double> ofD = default;
        Vector<double> ofE = default;
        for (nuint i = 0; i < RowsAtOnce; i += (nuint)Vector<double>.Count)
        {
            Vector<double> own = Vector.LoadUnsafe(ref MemoryMarshal.GetReference(a), i);
            ofB = Vector.MultiplyAddEstimate(own, Vector.LoadUnsafe(ref MemoryMarshal.GetReference(b), i), ofB);
            ofC = Vector.MultiplyAddEstimate(own, Vector.LoadUnsafe(ref MemoryMarshal.GetReference(c), i), ofC);
            ofD = Vector.MultiplyAddEstimate(own, Vector.LoadUnsafe(ref MemoryMarshal.GetReference(d), i), ofD);
            ofE = Vector.MultiplyAddEstimate(own, Vector.LoadUnsafe(ref MemoryMarshal.GetReference(e), i), ofE);
        }
        return (Vector.Sum(ofB), Vector.Sum(ofC), Vector.Sum(ofD), Vector.Sum(ofE));
    }
}
