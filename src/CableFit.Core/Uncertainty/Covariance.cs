using CableFit.Core.Estimation;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Core.Uncertainty;

/// <summary>
/// The linearised uncertainty of a robust fit's free values, in their coordinates. Starts and views count as unknown.
/// </summary>
/// <param name="HalfWidths">Of each 95% interval.</param>
/// <param name="Thresholds">For each value, the rise of the robust cost that its interval's edge stands for.</param>
/// <param name="Correlations">Between the values.</param>
/// <param name="Valleys">For each value, how all the unknowns best move when it moves by one.</param>
internal sealed record Covariance(double[] HalfWidths, double[] Thresholds, double[][] Correlations, double[][] Valleys)
{
    // The spectral estimate scatters; it is not believed when it falls far below what white noise would give.
    private const double LeastShareOfWhite = 0.85;

    // Student's t has no variance below two degrees of freedom, and is the normal distribution above a thousand.
    private const double LeastFreedom = 2,
        MostFreedom = 1000;

    // The ridge leaves a direction that the data cannot see with a huge variance rather than none, and the floor does
    // the same for an unknown with no effect at all.
    private const double Ridge = 1e-11,
        LeastCurvature = 1e-40;

    /// <summary>Null if the estimate cannot be simulated.</summary>
    public static Covariance? Of(FitContext context, Estimate estimate, FreeValue[] free)
    {
        var problem = FitProblem.About(context, estimate, free, new Scope(Objective.Squares));
        if (problem.Errors is not { } errors || new Jacobian(problem, problem.Origin).OfDatasets() is not { } blocks)
            return null;
        int dimensions = estimate.Model.Dimensions;
        Matrix<double> inverse = Invert(ResidualBlock.NormalEquations(blocks, problem.Axes.Length).Curvature);
        var scores = Numbers.Generate(blocks.Length, i => problem.Comparisons[i].Loss.Scores(errors[i], dimensions));
        ResidualSpectrum SpectrumOf(int i) => new(blocks[i], scores[i].Values, problem.Comparisons[i].Rows, inverse);
        ResidualSpectrum[] spectra = Numbers.GenerateInParallel(blocks.Length, SpectrumOf);
        int points = problem.Comparisons.Sum(comparison => comparison.PointsCounted);
        double freedom = Math.Max(1, dimensions * points - problem.Axes.Length);
        double whiteVariance = scores.Sum(score => Numbers.Dot(score.Values, score.Values)) / freedom;
        double[] fromPaths = PathNoise.Variances(problem, blocks, inverse);
        double[] fromEnds = EndDoubt.Squares(problem, blocks, inverse);

        // Over very clean tracks, the integrator's error sets the limit.
        double integration = problem.LeastCost;
        double HalfWidth(int i)
        {
            double ifWhite = Quantile(freedom) * Math.Sqrt(whiteVariance * inverse[i, i]);
            double fromNoise = Math.Max(LeastShareOfWhite * ifWhite, SpectralHalfWidth(spectra, i));
            return Math.Sqrt(
                fromNoise * fromNoise
                    + integration * inverse[i, i]
                    + Numbers.Square(Quantile(PathNoise.Draws)) * fromPaths[i]
                    + fromEnds[i]
            );
        }
        double[] halfWidths = Numbers.GenerateInParallel(free.Length, HalfWidth);
        double gain = scores.Average(score => score.Gain);
        double Correlation(int i, int j) => inverse[i, j] / Math.Sqrt(inverse[i, i] * inverse[j, j]);
        return new Covariance(
            halfWidths,
            Numbers.Generate(free.Length, i => gain * halfWidths[i] * halfWidths[i] / inverse[i, i]),
            Numbers.Generate(free.Length, i => Numbers.Generate(free.Length, j => Correlation(i, j))),
            Numbers.Generate(free.Length, i => (inverse.Row(i) / inverse[i, i]).ToArray())
        );
    }

    private static double SpectralHalfWidth(ResidualSpectrum[] spectra, int unknown)
    {
        var parts = Array.ConvertAll(spectra, spectrum => spectrum.Variance(unknown));
        double variance = parts.Sum(part => part.Variance);
        double freedom = variance * variance / parts.Sum(part => part.Scatter);
        return variance > 0 ? Quantile(freedom) * Math.Sqrt(variance) : 0;
    }

    private static double Quantile(double freedom) =>
        StudentT.InvCDF(0, 1, Math.Clamp(freedom, LeastFreedom, MostFreedom), Intervals.UpperQuantile);

    // Scaled to a unit diagonal first, since the unknowns' effects differ by many decades.
    private static Matrix<double> Invert(Matrix<double> curvature)
    {
        Vector<double> units = curvature
            .Diagonal()
            .Map(value => 1 / Math.Sqrt(Math.Max(value, LeastCurvature)), Zeros.Include);
        Matrix<double> scaling = units.OuterProduct(units);
        Matrix<double> scaled = curvature.PointwiseMultiply(scaling);
        scaled.SetDiagonal(CreateVector.Dense(units.Count, 1 + Ridge));
        return scaled.Cholesky().Solve(CreateMatrix.DenseIdentity<double>(units.Count)).PointwiseMultiply(scaling);
    }
}
