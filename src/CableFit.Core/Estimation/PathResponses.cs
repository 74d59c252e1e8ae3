namespace CableFit.Core.Estimation;

/// <summary>How a dataset's predicted points move with each correction of the paths of its followed ends.</summary>
/// <remarks>
/// There are up to 160 corrections, and each would cost a simulation in every Jacobian. But they are tiny, and are made
/// only to a model that matches already, so their effects hardly change from one such model to the next. They are
/// measured when the corrections are first tried, and again for each fit that is finished. The residuals stay exact.
/// </remarks>
internal sealed class PathResponses(Tracks rows, Point[][] responses)
{
    /// <summary>With those that an estimate's datasets lack.</summary>
    public static Estimate Completed(FitContext context, Estimate estimate) =>
        Measured(context, estimate, ends => ends.Responses is null);

    /// <summary>With all of them measured at this estimate.</summary>
    public static Estimate Renewed(FitContext context, Estimate estimate) => Measured(context, estimate, _ => true);

    /// <summary>Null unless some rows are the first of those that they were measured on.</summary>
    public Point[][]? For(Tracks compared) =>
        compared.Markers == rows.Markers && rows.Times.AsSpan().StartsWith(compared.Times) ? responses : null;

    private static Estimate Measured(FitContext context, Estimate estimate, Func<FollowedEnds, bool> isDue)
    {
        bool IsDue(Dataset dataset) => dataset.FollowedEnds.Coordinates.Length > 0 && isDue(dataset.FollowedEnds);
        if (!estimate.Datasets.Any(IsDue))
            return estimate;
        var problem = FitProblem.About(context, estimate, free: [], new Scope(Objective.Squares));
        var jacobian = new Jacobian(problem, problem.Origin);
        Dataset WithResponses(Dataset dataset, int index) =>
            IsDue(dataset)
                ? dataset with
                {
                    FollowedEnds = dataset.FollowedEnds with { Responses = jacobian.OfPathCorrections(index) },
                }
                : dataset;
        return estimate with { Datasets = [.. estimate.Datasets.Select(WithResponses)] };
    }
}
