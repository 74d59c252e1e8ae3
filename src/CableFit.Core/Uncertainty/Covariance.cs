using CableFit.Core.Fitting;
using CableFit.Core.Optimization;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Core.Uncertainty;

/// <summary>The linearised uncertainty of a robust fit's free values, in their coordinates. Starts and views count as unknown.</summary>
/// <param name="HalfWidths">Of each 95% interval.</param>
/// <param name="Thresholds">For each value, the rise of the robust cost that its interval's edge stands for.</param>
/// <param name="Correlations">Between the values.</param>
/// <param name="Valleys">For each value, how all the unknowns best move when it moves by one.</param>
internal sealed record Covariance(double[] HalfWidths, double[] Thresholds, double[][] Correlations, double[][] Valleys)
{
    // The spectral estimate scatters; it is not believed when it falls far below what white noise would give.
    private const double LeastShareOfWhite = 0.85;

    private const int Draws = 21;

    /// <summary>Null if the estimate cannot be simulated.</summary>
    public static Covariance? Of(FitContext context, Estimate estimate, FreeValue[] free)
    {
        var problem = new FitProblem(context, estimate, free, new Scope(Objective.Squares));
        if (problem.Misses is not { } misses || problem.LinearizeRecordings(problem.Origin) is not { } blocks)
            return null;
        Matrix<double> inverse = Invert(ResidualBlock.NormalEquations(blocks, problem.Axes.Length).Curvature);
        var scores = Numbers.Generate(blocks.Length, i =>
            problem.Comparisons[i].Loss.Scores(misses[i], estimate.Model.Dimensions)
        );
        ResidualSpectrum[] spectra = Numbers.GenerateInParallel(blocks.Length, i => new ResidualSpectrum(
            blocks[i],
            scores[i].Values,
            problem.Comparisons[i].Rows,
            inverse
        ));

        int points = problem.Comparisons.Sum(comparison => comparison.PointsCounted);
        double spare = Math.Max(1, estimate.Model.Dimensions * points - problem.Axes.Length);
        double noise = scores.Sum(score => Numbers.Dot(score.Values, score.Values)) / spare;

        // Over very clean tracks, the integrator's error sets the limit.
        double integration = problem.LeastCost;
        double[] shaking = Shaking(problem, blocks, inverse);
        double[] halfWidths = Numbers.GenerateInParallel(free.Length, value =>
        {
            var parts = Array.ConvertAll(spectra, spectrum => spectrum.Variance(value));
            double variance = parts.Sum(part => part.Variance),
                freedom = variance * variance / parts.Sum(part => part.Scatter);
            double white = Quantile(spare) * Math.Sqrt(noise * inverse[value, value]);
            double fromNoise = Math.Max(
                LeastShareOfWhite * white,
                variance > 0 ? Quantile(freedom) * Math.Sqrt(variance) : 0
            );
            return Math.Sqrt(
                fromNoise * fromNoise
                    + integration * inverse[value, value]
                    + Numbers.Square(Quantile(Draws)) * shaking[value]
            );
        });
        double gain = scores.Average(score => score.Gain);
        return new Covariance(
            halfWidths,
            Numbers.Generate(free.Length, i => gain * halfWidths[i] * halfWidths[i] / inverse[i, i]),
            Numbers.Generate(free.Length, i =>
                Numbers.Generate(free.Length, j => inverse[i, j] / Math.Sqrt(inverse[i, i] * inverse[j, j]))
            ),
            Numbers.Generate(free.Length, i => (inverse.Row(i) / inverse[i, i]).ToArray())
        );
    }

    // The variance of each unknown from the noise in the paths of ends that follow their markers. The residuals cannot show it, since the fit absorbs it.
    private static double[] Shaking(FitProblem problem, ResidualBlock[] blocks, Matrix<double> inverse)
    {
        var variances = new double[inverse.RowCount];
        foreach (var (swing, block) in blocks.Index())
        {
            double[][] changes = [.. problem.ShakenResiduals(swing, Draws)];
            foreach (double[] change in changes)
            {
                double[] slopes = Array.ConvertAll(block.Derivatives, column => Numbers.Dot(column, change));
                for (int i = 0; i < variances.Length; i++)
                    variances[i] +=
                        Numbers.Square(
                            block.Unknowns.Zip(slopes, (unknown, slope) => inverse[i, unknown] * slope).Sum()
                        ) / changes.Length;
            }
        }
        return variances;
    }

    private static double Quantile(double freedom) => StudentT.InvCDF(0, 1, Math.Clamp(freedom, 2, 1000), 0.975);

    // The ridge leaves a direction that the data cannot see with a huge variance rather than none.
    private static Matrix<double> Invert(Matrix<double> curvature)
    {
        Vector<double> units = curvature.Diagonal().Map(value => 1 / Math.Sqrt(Math.Max(value, 1e-40)), Zeros.Include);
        Matrix<double> scaling = units.OuterProduct(units),
            scaled = curvature.PointwiseMultiply(scaling);
        scaled.SetDiagonal(Vector<double>.Build.Dense(units.Count, 1 + 1e-11));
        return scaled.Cholesky().Solve(Matrix<double>.Build.DenseIdentity(units.Count)).PointwiseMultiply(scaling);
    }
}
