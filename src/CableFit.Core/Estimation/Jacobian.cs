using System.Runtime.CompilerServices;

namespace CableFit.Core.Estimation;

/// <summary>The slopes of a problem's residuals at one point, by forward differences.</summary>
/// <remarks>
/// The unchanged point runs in every batch of lanes, so that each difference is between equal sequences of steps.
/// </remarks>
internal sealed class Jacobian(FitProblem problem, double[] point)
{
    // In coordinates of order one. The lanes share their steps, so even so small a difference is smooth.
    // Friction has a corner at each reversal, and needs a difference that reaches across those.
    private const double SmoothDifference = 1e-6,
        FrictionDifference = 1e-4;

    private readonly double difference = DifferenceFor(problem.Estimate.FirstModel.HasFriction);

    public static double DifferenceFor(bool hasFriction) => hasFriction ? FrictionDifference : SmoothDifference;

    /// <summary>How many changed runs go into one batch beside the unchanged one.</summary>
    public static int RunsInBatch(FitContext context) => Math.Max(2, context.Simulation.Lanes) - 1;

    /// <summary>One block for each dataset; null if a simulation is rejected.</summary>
    public ResidualBlock[]? OfDatasets()
    {
        ResidualBlock?[] blocks = Numbers.GenerateInParallel(problem.Comparisons.Length, OfDataset);
        return blocks.Contains(null) ? null : [.. blocks.OfType<ResidualBlock>()];
    }

    public ResidualBlock OfPrior()
    {
        double[] residuals = problem.Prior.Residuals(point);
        int[] unknowns = problem.Prior.Unknowns;
        double[] Column(int unknown) => Slopes(residuals, problem.Prior.Residuals(Nudged(unknown)), unknown);
        return new ResidualBlock(residuals, unknowns, Array.ConvertAll(unknowns, Column));
    }

    /// <summary>
    /// How a dataset's predicted points move with each correction of its paths; null if that is rejected.
    /// </summary>
    public PathResponses? OfPathCorrections(int dataset)
    {
        Batch[]? batches = Run(dataset, problem.Layout.PathCorrectionsOf(dataset));
        return batches is null
            ? null
            : new PathResponses(problem.Comparisons[dataset].Rows, [.. batches.SelectMany(batch => batch.Responses)]);
    }

    private ResidualBlock? OfDataset(int dataset)
    {
        var (moving, viewing) = problem.Layout.UnknownsOf(dataset);
        Comparison comparison = problem.Comparisons[dataset];
        Dataset here = problem.Layout.StartAndViewAt(point, dataset);
        Point[][] known = here.FollowedEnds.Responses?.For(comparison.Rows) ?? [];
        int[] remembered = known.Length > 0 ? problem.Layout.PathCorrectionsOf(dataset) : [];
        int[] simulated = [.. moving.Except(remembered)];
        if (Run(dataset, simulated) is not [var first, ..] batches)
            return null;

        // An unknown of the view needs no run of its own.
        Point[][] responses =
        [
            .. batches.SelectMany(batch => batch.Responses),
            .. known,
            .. viewing.Select(unknown => Response(dataset, unknown, first.Unchanged, first.Predicted)),
        ];
        int[] unknowns = [.. simulated, .. remembered, .. viewing];
        LossSlope[] lossSlopes = comparison.LossSlopes(first.Predicted);
        double[] priors = here.PriorResiduals;
        double[] Column(int i)
        {
            double[] nudged = problem.Layout.StartAndViewAt(Nudged(unknowns[i]), dataset).PriorResiduals;
            return comparison.Derivative(lossSlopes, responses[i], Slopes(priors, nudged, unknowns[i]));
        }
        return new ResidualBlock(
            comparison.Residuals(first.Predicted, priors),
            unknowns,
            Numbers.GenerateInParallel(unknowns.Length, Column)
        );
    }

    // At least one batch, even for no unknowns. Null if a simulation is rejected.
    private Batch[]? Run(int dataset, int[] unknowns)
    {
        Variant? unchanged = problem.VariantAt(point, dataset);
        Batch? Of(int[] some)
        {
            IEnumerable<Variant?> nudged = some.Select(unknown =>
                problem.VariantAt(Nudged(unknown), dataset, unchanged)
            );
            ModelRun?[] runs = problem.Run([unchanged, .. nudged], dataset);
            if (runs.Contains(null))
                return null;
            Point[] predicted = problem
                .Comparisons[dataset]
                .Predicted(runs[0]!, problem.Layout.StartAndViewAt(point, dataset));
            return new Batch(
                runs[0]!,
                predicted,
                Numbers.Generate(some.Length, i => Response(dataset, some[i], runs[i + 1]!, predicted))
            );
        }
        int[][] shares = [.. unknowns.Chunk(RunsInBatch(problem.Context)).DefaultIfEmpty([])];
        Batch?[] batches = Numbers.GenerateInParallel(shares.Length, i => Of(shares[i]));
        return batches.Contains(null) ? null : [.. batches.OfType<Batch>()];
    }

    // The derivative of the predicted points by an unknown, from the run in which that was nudged.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Point[] Response(int dataset, int unknown, ModelRun run, Point[] unchanged)
    {
        Point[] nudged = problem
            .Comparisons[dataset]
            .Predicted(run, problem.Layout.StartAndViewAt(Nudged(unknown), dataset));
        Point[] response = GC.AllocateUninitializedArray<Point>(nudged.Length);
        double inverse = 1 / Nudge(unknown);
        for (int i = 0; i < response.Length; i++)
            response[i] = inverse * (nudged[i] - unchanged[i]);
        return response;
    }

    private double Nudge(int unknown) =>
        point[unknown] + difference > problem.Axes[unknown].High ? -difference : difference;

    private double[] Nudged(int unknown)
    {
        double[] nudged = [.. point];
        nudged[unknown] += Nudge(unknown);
        return nudged;
    }

    // Reuses the nudged residuals' array.
    private double[] Slopes(double[] residuals, double[] nudged, int unknown)
    {
        double inverse = 1 / Nudge(unknown);
        for (int i = 0; i < nudged.Length; i++)
            nudged[i] = (nudged[i] - residuals[i]) * inverse;
        return nudged;
    }

    private sealed record Batch(ModelRun Unchanged, Point[] Predicted, Point[][] Responses);
}
