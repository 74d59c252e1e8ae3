namespace CableFit.Core.Numerics;

/// <summary>A positive definite band matrix, solved in O(n). MathNet's Cholesky is dense only.</summary>
/// <param name="size">Its rows.</param>
/// <param name="width">The diagonal and those below it.</param>
internal sealed class BandedMatrix(int size, int width)
{
    private readonly double[] cells = new double[size * width];

    private ref double this[int row, int column] => ref cells[row * width + row - column];

    /// <summary>Adds factor·vvᵀ, for a vector v whose values begin at some row.</summary>
    public void AddSquare(int first, double[] values, double factor)
    {
        for (int i = 0; i < values.Length; i++)
        {
            for (int j = 0; j <= i; j++)
                this[first + i, first + j] += factor * values[i] * values[j];
        }
    }

    /// <summary>Replaces it by its Cholesky factor.</summary>
    /// <returns>The logarithm of its determinant.</returns>
    public double Factor()
    {
        double logarithm = 0;
        for (int row = 0; row < size; row++)
        {
            for (int column = FirstOf(row); column <= row; column++)
            {
                double rest = this[row, column];
                for (int k = FirstOf(row); k < column; k++)
                    rest -= this[row, k] * this[column, k];
                this[row, column] = column < row ? rest / this[column, column] : Math.Sqrt(rest);
            }
            logarithm += 2 * Math.Log(this[row, row]);
        }
        return logarithm;
    }

    /// <summary>After <see cref="Factor"/>.</summary>
    public Point[] Solve(Point[] right)
    {
        Point[] x = [.. right];
        for (int row = 0; row < size; row++)
        {
            for (int k = FirstOf(row); k < row; k++)
                x[row] -= this[row, k] * x[k];
            x[row] /= this[row, row];
        }
        for (int row = size - 1; row >= 0; row--)
        {
            x[row] /= this[row, row];
            for (int k = FirstOf(row); k < row; k++)
                x[k] -= this[row, k] * x[row];
        }
        return x;
    }

    private int FirstOf(int row) => Math.Max(0, row - width + 1);
}
