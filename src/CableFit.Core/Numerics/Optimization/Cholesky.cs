using System.Runtime.CompilerServices;

namespace CableFit.Core.Numerics;

/// <summary>The factor L of a symmetric matrix LLᵀ that is positive but for rounding.</summary>
/// <remarks>
/// A direction that rounding has left without a positive pivot is left out, where MathNet's would throw. Its LU takes
/// ten times as long on the 190 unknowns of a followed end.
/// </remarks>
internal sealed class Cholesky
{
    private readonly double[][] rows;

    /// <param name="size">Of the matrix.</param>
    /// <param name="entry">By row and column, on and below the diagonal.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Cholesky(int size, Func<int, int, double> entry)
    {
        rows = new double[size][];
        for (int i = 0; i < size; i++)
        {
            double[] row = rows[i] = new double[i + 1];
            for (int j = 0; j < i; j++)
                row[j] = OverPivot(entry(i, j) - Numbers.Dot(row.AsSpan(0, j), rows[j]), j);
            row[i] = Math.Sqrt(Math.Max(0, entry(i, i) - Numbers.Dot(row.AsSpan(0, i), row)));
        }
    }

    /// <summary>Zero outside the lower triangle.</summary>
    public double this[int row, int column] => column <= row ? rows[row][column] : 0;

    public double[] Solve(double[] right)
    {
        double[] x = [.. right];
        for (int i = 0; i < x.Length; i++)
            x[i] = OverPivot(x[i] - Numbers.Dot(x.AsSpan(0, i), rows[i]), i);
        for (int i = x.Length - 1; i >= 0; i--)
        {
            x[i] = OverPivot(x[i], i);
            for (int j = 0; j < i; j++)
                x[j] -= rows[i][j] * x[i];
        }
        return x;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double OverPivot(double value, int index) => rows[index][index] > 0 ? value / rows[index][index] : 0;
}
