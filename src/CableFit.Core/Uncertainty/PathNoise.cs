using CableFit.Core.Estimation;
using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Core.Uncertainty;

/// <summary>
/// What the noise in the paths of followed ends does to a fit, by Monte Carlo. The residuals cannot show it, since the
/// fit absorbs it.
/// </summary>
internal static class PathNoise
{
    /// <summary>Three full batches of the widest lanes, which fix a standard deviation to about 15%.</summary>
    public const int Draws = 21;

    /// <summary>The variance that it gives each unknown.</summary>
    /// <param name="problem">At the answer.</param>
    /// <param name="blocks">Each dataset's derivatives J.</param>
    /// <param name="inverse">(JᵀJ)⁻¹ of the whole fit.</param>
    public static double[] Variances(FitProblem problem, ResidualBlock[] blocks, Matrix<double> inverse)
    {
        var variances = new double[inverse.RowCount];
        foreach (var (dataset, block) in blocks.Index())
        {
            double[][] changes = [.. ResidualChanges(problem, dataset)];
            foreach (double[] change in changes)
            {
                foreach (var (i, shift) in Shifts(block, change, inverse).Index())
                    variances[i] += Numbers.Square(shift) / changes.Length;
            }
        }
        return variances;
    }

    /// <summary>How far each unknown would move, but for its sign, if one dataset's residuals changed.</summary>
    public static double[] Shifts(ResidualBlock block, double[] change, Matrix<double> inverse)
    {
        double[] gradient = Array.ConvertAll(block.Derivatives, column => Numbers.Dot(column, change));
        return Numbers.Generate(inverse.RowCount, i =>
            block.Unknowns.Zip(gradient, (unknown, slope) => inverse[i, unknown] * slope).Sum()
        );
    }

    // For each draw, how a dataset's residuals would change if its followed ends had had other noise.
    private static IEnumerable<double[]> ResidualChanges(FitProblem problem, int index)
    {
        Dataset own = problem.Estimate.Datasets[index];
        if (own.FollowedEnds.IsNone)
            yield break;
        var random = new Random(index);
        Dataset[] draws = Numbers.Generate(Draws, _ =>
            own with
            {
                FollowedEnds = own.FollowedEnds.WithOtherNoise(random),
            }
        );
        foreach (Dataset[] batch in draws.Chunk(Jacobian.RunsInBatch(problem.Context)))
        {
            ModelRun?[] runs = problem.Run(
                [.. batch.Prepend(own).Select(draw => Variant.Of(problem.Estimate.Model, draw))],
                index
            );
            if (runs[0] is not { } unchanged)
                continue;
            double[] before = problem.Residuals(problem.Origin, index, unchanged);
            foreach (ModelRun run in runs.Skip(1).OfType<ModelRun>())
                yield return
                [
                    .. problem.Residuals(problem.Origin, index, run).Zip(before, (after, first) => after - first),
                ];
        }
    }
}
