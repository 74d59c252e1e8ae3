using System.Runtime.CompilerServices;

namespace CableFit.Mechanisms.Kinematics;

/// <summary>
/// Gaussian elimination with complete pivoting, which finds the redundant rows and the free columns as it goes.
/// </summary>
/// <remarks>
/// It runs at every evaluation of the equations and allocates nothing, which MathNet has no way to do.
/// </remarks>
internal sealed class Elimination(int rows, int columns)
{
    /// <summary>
    /// For entries of order one. A smaller pivot is taken for zero, so that sizes which are typed to five digits keep a
    /// redundant loop redundant.
    /// </summary>
    public const double LeastPivot = 1e-4;

    // A later entry must be so much larger to be the pivot. Otherwise rounding would choose among equals.
    private const double Lead = 1.0123;

    private readonly double[] entries = new double[rows * columns],
        scratch = new double[rows];
    private readonly int[] rowAt = new int[rows],
        columnAt = new int[columns];

    public int Rank { get; private set; }

    /// <summary>The size of the last pivot, which vanishes at a singular pose.</summary>
    public double LastPivot => Rank == 0 ? 1 : Math.Abs(this[Rank - 1, Rank - 1]);

    /// <summary>The largest entry that is left after the last pivot.</summary>
    public double Leftover { get; private set; }

    private ref double this[int row, int column] => ref entries[rowAt[row] * columns + columnAt[column]];

    /// <summary>Of a pivot, or after the last of them a free column.</summary>
    public int ColumnAt(int step) => columnAt[step];

    /// <param name="matrix">Row after row.</param>
    /// <param name="rank">The pivots to take; null takes all that are not zero.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor(ReadOnlySpan<double> matrix, int? rank)
    {
        matrix.CopyTo(entries);
        for (int i = 0; i < rows; i++)
            rowAt[i] = i;
        for (int i = 0; i < columns; i++)
            columnAt[i] = i;
        for (Rank = 0; ; Rank++)
        {
            Leftover = BringLargestForward(Rank);
            if (Rank == rank || Rank == Math.Min(rows, columns) || (rank is null && !(Leftover > LeastPivot)))
                return;
            for (int row = Rank + 1; row < rows; row++)
            {
                double factor = this[row, Rank] /= this[Rank, Rank];
                for (int column = Rank + 1; column < columns && factor != 0; column++)
                    this[row, column] -= factor * this[Rank, column];
            }
        }
    }

    /// <summary>The solution whose free columns are zero. The redundant rows are taken to agree.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(ReadOnlySpan<double> right, Span<double> solution)
    {
        for (int row = 0; row < Rank; row++)
        {
            scratch[row] = right[rowAt[row]];
            for (int column = 0; column < row; column++)
                scratch[row] -= this[row, column] * scratch[column];
        }
        SubstituteBack(solution);
    }

    /// <summary>
    /// The solution for no right side in which one of the free columns is 1, and the others are zero.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void NullVector(int free, Span<double> solution)
    {
        for (int row = 0; row < Rank; row++)
            scratch[row] = -this[row, Rank + free];
        SubstituteBack(solution);
        solution[columnAt[Rank + free]] = 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SubstituteBack(Span<double> solution)
    {
        solution.Clear();
        for (int row = Rank - 1; row >= 0; row--)
        {
            double sum = scratch[row];
            for (int column = row + 1; column < Rank; column++)
                sum -= this[row, column] * solution[columnAt[column]];
            solution[columnAt[row]] = sum / this[row, row];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double BringLargestForward(int step)
    {
        var (largest, bestRow, bestColumn) = (0.0, step, step);
        for (int row = step; row < rows; row++)
        {
            for (int column = step; column < columns; column++)
            {
                if (Math.Abs(this[row, column]) > Lead * largest)
                    (largest, bestRow, bestColumn) = (Math.Abs(this[row, column]), row, column);
            }
        }
        if (largest > 0)
        {
            (rowAt[step], rowAt[bestRow]) = (rowAt[bestRow], rowAt[step]);
            (columnAt[step], columnAt[bestColumn]) = (columnAt[bestColumn], columnAt[step]);
        }
        return largest;
    }
}
