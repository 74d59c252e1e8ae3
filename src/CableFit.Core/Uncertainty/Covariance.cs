using CableFit.Core.Estimation;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Core.Uncertainty;

/// <summary>
/// The linearised uncertainty of a robust fit's free values, and then of its stated ones, in their coordinates. Starts
/// and views count as unknown.
/// </summary>
/// <param name="Budgets">
/// For each value, the half-width of its 95% interval from the noise, and then from each prior.
/// </param>
/// <param name="Thresholds">For each value, the rise of the robust cost that its interval's edge stands for.</param>
/// <param name="Correlations">Between the free values, from the noise.</param>
/// <param name="Valleys">For each value, how all the unknowns best move when it moves by one.</param>
internal sealed record Covariance(
    Contribution[][] Budgets,
    double[] Thresholds,
    double[][] Correlations,
    double[][] Valleys
)
{
    // The spectral estimate scatters; it is not believed when it falls far below what white noise would give.
    private const double LeastShareOfWhite = 0.85;

    // Student's t has no variance below two degrees of freedom, and is the normal distribution above a thousand.
    private const double LeastFreedom = 2,
        MostFreedom = 1000;

    // A prior whose weight is off by less than this factor widens the intervals by a quarter at most.
    private const double MostWeightError = 2;

    // Of the priors' part of a variance: far more than the ridge of the inversion adds to that.
    private const double RidgeAllowance = 1e-3;

    /// <summary>From the noise and the priors together.</summary>
    public double[] HalfWidths { get; } = Array.ConvertAll(Budgets, HalfWidthOf);

    /// <summary>For each stated value, the share of its prior's variance that the recordings leave.</summary>
    public required double[] PriorSharesLeft { get; init; }

    /// <summary>
    /// For each stated value, its half-width from the noise over the one that its prior was weighted for.
    /// </summary>
    public required double[] NoiseRatios { get; init; }

    /// <summary>Null if the estimate cannot be simulated.</summary>
    public static Covariance? Of(FitContext context, Estimate estimate, FreeValue[] free)
    {
        var problem = FitProblem.About(context, estimate, free, new Scope(Objective.Squares));
        double[] OfEnds(ResidualBlock[] blocks, Matrix<double> inverse) =>
            [
                .. PathNoise
                    .Variances(problem, blocks, inverse)
                    .Zip(EndDoubt.Squares(problem, blocks, inverse), (ofPaths, ofLine) =>
                        Numbers.Square(Quantile(PathNoise.Draws)) * ofPaths + ofLine
                    ),
            ];
        return Of(problem, OfEnds);
    }

    /// <param name="problem">About the minimum, with squares as its objective.</param>
    /// <param name="furtherSquares">
    /// From the recordings' slopes and the inverse curvature, what else adds to each value's squared half-width.
    /// </param>
    public static Covariance? Of(
        MarkerProblem problem,
        Func<ResidualBlock[], Matrix<double>, double[]>? furtherSquares = null
    )
    {
        if (problem.Errors is not { } errors || problem.OfRecordings(problem.Origin) is not { } blocks)
            return null;
        FreeValue[] free = problem.Free;
        Matrix<double> CurvatureOf(params ResidualBlock[] some) =>
            ResidualBlock.NormalEquations(some, problem.Axes.Length).Curvature;
        Matrix<double> fromMarkers = CurvatureOf(blocks);
        Matrix<double> inverse = Curvature.Invert(
            fromMarkers + CurvatureOf(problem.StatedPrior.Linearize(problem.Origin))
        );
        var scores = Numbers.Generate(blocks.Length, i => problem.Comparisons[i].Scores(errors[i]));
        ResidualSpectrum SpectrumOf(int i) => new(blocks[i], scores[i].Values, problem.Comparisons[i].Rows, inverse);
        ResidualSpectrum[] spectra = Numbers.GenerateInParallel(blocks.Length, SpectrumOf);
        double freedom = Math.Max(1, problem.CoordinatesCounted - problem.Axes.Length);
        double whiteVariance = scores.Sum(score => Numbers.Dot(score.Values, score.Values)) / freedom;
        double[]? further = furtherSquares?.Invoke(blocks, inverse);

        // Over very clean tracks, the integrator's error sets the limit.
        double integration = problem.LeastCost;
        Matrix<double> ofNoise = inverse * fromMarkers * inverse;

        // How far a value moves when a measurement is off by one, is what its prior adds. So the parts are right
        // whatever weight the priors were given.
        StatedPrior prior = problem.StatedPrior;
        double Pull(int i, int stated) => inverse[i, prior.First + stated] * prior.Slope(stated);

        // The noise's part of the inverse. Only what is left of the inverse itself shows a direction that nothing sees.
        double Left(int i, int j) =>
            inverse[i, j]
            - (1 + RidgeAllowance) * Enumerable.Range(0, prior.Values.Length).Sum(k => Pull(i, k) * Pull(j, k));
        double Spread(int i, int j) =>
            Left(i, i) > ofNoise[i, i] && Left(j, j) > ofNoise[j, j] ? Left(i, j) : ofNoise[i, j];

        Contribution[] BudgetOf(int i)
        {
            double spread = Spread(i, i);
            double ifWhite = Quantile(freedom) * Math.Sqrt(whiteVariance * spread);
            double fromNoise = Math.Max(LeastShareOfWhite * ifWhite, SpectralHalfWidth(spectra, i));
            double squared = fromNoise * fromNoise + integration * spread + (further?[i] ?? 0);

            double[] shifts = Numbers.Generate(prior.Values.Length, k =>
                Pull(i, k) * prior.Slope(k) * prior.Values[k].CoordinateWidth
            );
            return
            [
                Contribution.BothWays(new Source.Noise(), Math.Sqrt(squared)),
                .. StatedBudget.Of(prior.Values, shifts),
            ];
        }

        Contribution[][] budgets = Numbers.GenerateInParallel(free.Length + prior.Values.Length, BudgetOf);
        double gain = scores.Average(score => score.Gain);
        double Correlation(int i, int j) => Math.Clamp(Spread(i, j) / Math.Sqrt(Spread(i, i) * Spread(j, j)), -1, 1);
        double NoiseRatio(int i) =>
            budgets[i][0].Size / (StatedValue.Deviations * prior.Weight * Math.Sqrt(Spread(i, i)));
        return new Covariance(
            budgets,
            Numbers.Generate(budgets.Length, i => gain * Numbers.Square(HalfWidthOf(budgets[i])) / inverse[i, i]),
            Numbers.Generate(free.Length, i => Numbers.Generate(free.Length, j => Correlation(i, j))),
            Numbers.Generate(budgets.Length, i => (inverse.Row(i) / inverse[i, i]).ToArray())
        )
        {
            NoiseRatios = Numbers.Generate(prior.Values.Length, k => NoiseRatio(prior.First + k)),
            PriorSharesLeft = Numbers.Generate(prior.Values.Length, k => Pull(prior.First + k, k) * prior.Slope(k)),
        };
    }

    /// <summary>
    /// The stated values with their priors weighted again; null unless the recordings had too much say, or too little.
    /// </summary>
    public StatedValue[]? Reweighted(StatedValue[] stated)
    {
        StatedValue[] weighted =
        [
            .. stated.Zip(NoiseRatios, (value, ratio) =>
                value with
                {
                    Emphasis = value.IsOverruled ? value.Emphasis : double.MaxNumber(1, ratio),
                }
            ),
        ];
        bool wereRight = weighted
            .Zip(stated)
            .All(pair => Math.Abs(Math.Log(pair.First.Emphasis / pair.Second.Emphasis)) < Math.Log(MostWeightError));
        return wereRight ? null : weighted;
    }

    private static double HalfWidthOf(Contribution[] budget) => Numbers.Norm([.. budget.Select(part => part.Size)]);

    private static double SpectralHalfWidth(ResidualSpectrum[] spectra, int unknown)
    {
        var parts = Array.ConvertAll(spectra, spectrum => spectrum.Variance(unknown));
        double variance = parts.Sum(part => part.Variance);
        double freedom = variance * variance / parts.Sum(part => part.Scatter);
        return variance > 0 ? Quantile(freedom) * Math.Sqrt(variance) : 0;
    }

    private static double Quantile(double freedom) =>
        StudentT.InvCDF(0, 1, Math.Clamp(freedom, LeastFreedom, MostFreedom), Intervals.UpperQuantile);
}
