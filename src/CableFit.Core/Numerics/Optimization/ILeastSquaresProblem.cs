using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Core.Numerics;

/// <summary>A sum of squares to make small.</summary>
internal interface ILeastSquaresProblem
{
    Axis[] Axes { get; }

    /// <summary>The sum of squares at each point; infinity for a point that has none.</summary>
    double[] Costs(double[][] points);

    /// <summary>The residuals and their derivatives, block by block; null for a point that has none.</summary>
    ResidualBlock[]? Linearize(double[] point);
}

/// <summary>Some of the residuals, with their derivatives by the unknowns that they depend on.</summary>
internal sealed record ResidualBlock(double[] Residuals, int[] Unknowns, double[][] Derivatives)
{
    /// <summary>JᵀJ and Jᵀr.</summary>
    public static (Matrix<double> Curvature, double[] Slope) NormalEquations(
        IEnumerable<ResidualBlock> blocks,
        int unknowns
    )
    {
        var curvature = Matrix<double>.Build.Dense(unknowns, unknowns);
        var slope = new double[unknowns];
        foreach (var (residuals, columns, derivatives) in blocks)
        {
            double[][] products = Gram.Of(derivatives);
            for (int a = 0; a < columns.Length; a++)
            {
                slope[columns[a]] += Numbers.Dot(derivatives[a], residuals);
                for (int b = 0; b <= a; b++)
                {
                    curvature[columns[a], columns[b]] += products[a][b];
                    curvature[columns[b], columns[a]] = curvature[columns[a], columns[b]];
                }
            }
        }
        return (curvature, slope);
    }
}
