using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CableFit.Core.Numerics;

/// <summary>The products of long columns with each other, which for many unknowns cost as much as their simulations.</summary>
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
        var used = new List<int>(columns.Length);
        for (int a = 0; a < columns.Length; a++)
        {
            ReadOnlySpan<double> own = columns[a].AsSpan(first, count);
            if (!MemoryMarshal.Cast<double, long>(own).ContainsAnyExcept(0, BitConverter.DoubleToInt64Bits(-0.0)))
                continue;
            used.Add(a);
            foreach (int b in used)
                products[a][b] += Numbers.Dot(own, columns[b].AsSpan(first, count));
        }
    }
}
