using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Tests.Fitting;

/// <summary>Our own quick algebra, against MathNet's and against the plain sums.</summary>
public class AlgebraTests
{
    [Theory]
    [InlineData(1, 3)]
    [InlineData(5, 256)]
    [InlineData(14, 1000)]
    public void ProductsOfColumnsThatBeginLateAreThePlainOnes(int count, int rows)
    {
        var random = new Random(count);
        double[] Column(int first) => Numbers.Generate(rows, row => row < first ? 0 : random.Between(-1, 1));
        double[][] columns = Numbers.Generate(count, a => Column(a % 3 == 0 ? random.Next(rows) : 0));
        double[][] products = Gram.Of(columns);
        for (int a = 0; a < count; a++)
            Check.Same(
                columns[..(a + 1)].Select(other => columns[a].Zip(other, (x, y) => x * y).Sum()),
                products[a],
                1e-11
            );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(40)]
    public void CholeskySolvesAsMathNetsLuDoes(int size)
    {
        var random = new Random(size);
        Matrix<double> tall = CreateMatrix.Dense(2 * size, size, (_, _) => random.Between(-1, 1));
        Matrix<double> matrix = tall.TransposeThisAndMultiply(tall);
        double[] right = Numbers.Generate(size, _ => random.Between(-1, 1));
        Check.Same(matrix.LU().Solve(CreateVector.Dense(right)), new Cholesky(size, matrix.At).Solve(right), 1e-10);
    }

    [Fact]
    public void CholeskyLeavesOutAnUnknownThatRepeatsAnother()
    {
        double[,] matrix =
        {
            { 4, 4, 0 },
            { 4, 4, 0 },
            { 0, 0, 9 },
        };
        Check.Same([2, 0, 1], new Cholesky(3, (row, column) => matrix[row, column]).Solve([8, 8, 9]), 1e-14);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(64)]
    [InlineData(97)]
    [InlineData(210)]
    public void EachLanesTransformIsTheFourierSum(int length)
    {
        var random = new Random(length);
        System.Numerics.Vector<double> Draw() =>
            new(Numbers.Generate(System.Numerics.Vector<double>.Count, _ => random.Between(-1, 1)));
        var fourier = new LaneFourier(length);

        // What lies beyond the signal must not matter.
        LaneComplex[] work = Numbers.Generate(fourier.WorkLength, _ => new LaneComplex(Draw(), Draw()));
        Complex[] signal = Array.ConvertAll(work[..length], value => value.InLane(1));
        fourier.Forward(work);
        for (int f = 0; f < length; f++)
        {
            Complex sum = 0;
            for (int k = 0; k < length; k++)
                sum += signal[k] * Complex.FromPolarCoordinates(1 / Math.Sqrt(length), -Math.Tau * f * k / length);
            Check.Below(1e-11, (sum - work[f].InLane(1)).Magnitude);
        }
    }
}
