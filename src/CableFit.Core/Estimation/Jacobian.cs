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

    private readonly double difference =
        problem.Estimate.FirstModel.Value(Parameter.FrictionMoment) > 0 ? FrictionDifference : SmoothDifference;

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

    private ResidualBlock? OfDataset(int dataset)
    {
        var (moving, viewing) = problem.Layout.UnknownsOf(dataset);
        int[][] batches = [.. moving.Chunk(RunsInBatch(problem.Context)).DefaultIfEmpty([])];
        ResidualBlock? Batch(int i) => OfBatch(dataset, batches[i], viewing: i == batches.Length - 1 ? viewing : []);
        ResidualBlock?[] parts = Numbers.GenerateInParallel(batches.Length, Batch);
        if (parts.Contains(null))
            return null;
        return new ResidualBlock(
            parts[0]!.Residuals,
            [.. moving, .. viewing],
            [.. parts.SelectMany(part => part!.Derivatives)]
        );
    }

    // An unknown of the view needs no run of its own, and takes the unchanged one.
    private ResidualBlock? OfBatch(int dataset, int[] moving, int[] viewing)
    {
        ModelRun?[] runs = problem.Run([point, .. moving.Select(Nudged)], dataset);
        if (runs.Contains(null))
            return null;
        ModelRun unchanged = runs[0]!;
        Comparison comparison = problem.Comparisons[dataset];
        Dataset here = problem.Layout.StartAndViewAt(point, dataset);
        double[] residuals = comparison.Residuals(unchanged, here);
        Point[] errors = comparison.Errors(unchanged, here);
        double[] Column(int unknown, ModelRun run)
        {
            Dataset nudged = problem.Layout.StartAndViewAt(Nudged(unknown), dataset);
            return Slopes(residuals, comparison.NudgedResiduals(run, nudged, errors, residuals), unknown);
        }
        double[][] columns =
        [
            .. moving.Select((unknown, i) => Column(unknown, runs[i + 1]!)),
            .. viewing.Select(unknown => Column(unknown, unchanged)),
        ];
        return new ResidualBlock(residuals, [.. moving, .. viewing], columns);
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
}
