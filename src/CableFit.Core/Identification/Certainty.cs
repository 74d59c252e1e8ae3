using CableFit.Core.Choice;
using CableFit.Core.Estimation;
using CableFit.Core.Uncertainty;

namespace CableFit.Core.Identification;

/// <summary>How well the fitted values are known.</summary>
/// <param name="Values">With their intervals; null if none could be made.</param>
/// <param name="Map">The error over stiffness and damping.</param>
internal sealed record Certainty(FittedValue[]? Values, ErrorMap? Map)
{
    public LoadDoubt? LoadDoubt { get; private init; }

    public PlaneDoubt[] PlaneDoubts { get; private init; } = [];

    public Lookalikes[] Lookalikes { get; private init; } = [];

    public Material? Material { get; private init; }

    public LinkStudy Links { get; private init; } = LinkStudy.None;

    /// <summary>Those that were found in choosing the model, and those that only the user may choose.</summary>
    public Alternative[] Alternatives { get; private init; } = [];

    /// <summary>
    /// Of a model that is fitted to another, and so has no measurements and is not meant to be the truth.
    /// </summary>
    public static Certainty OfReduction(FitContext context, Solution solution, Candidate? answer, bool isWrongModel)
    {
        context.Report(new Stage.FindingIntervals());
        Lookalikes[] lookalikes = Uncertainty.Lookalikes.OfChain(solution.Best);
        FittedValue[]? values = IntervalsOf(
            Candidate.ContextBeside(answer, context),
            solution,
            lookalikes,
            isWrongModel
        );
        return new Certainty(values, ErrorMap.Of(context, solution.Best.Estimate, solution.Best.Free))
        {
            Lookalikes = lookalikes,
        };
    }

    /// <param name="context">The fit's.</param>
    /// <param name="guess">Where it began.</param>
    /// <param name="solution">Its answer.</param>
    /// <param name="answer">The same with its residuals; null if it cannot be simulated.</param>
    /// <param name="isWrongModel">Whether the model plainly does not describe the recordings.</param>
    public static Certainty Of(
        FitContext context,
        FirstGuess guess,
        Solution solution,
        Candidate? answer,
        bool isWrongModel
    )
    {
        FitContext loose = Candidate.ContextBeside(answer, context);

        // Nothing before the budget needs these, so they are fitted meanwhile.
        Task<LinkStudy> linkCheck = Task.Run(() => isWrongModel ? solution.Links : solution.CheckLinks(loose));
        Task<LoadDoubt?> loadCheck = Task.Run(() =>
            isWrongModel || answer is null ? null : LoadDoubt.Of(context, answer)
        );
        Task<PlaneDoubt[]> planeCheck = Task.Run(() => answer is null ? [] : PlaneDoubt.AllOf(loose, answer));
        Certainty ofModel = OfReduction(context, solution, answer, isWrongModel);
        Alternative[] causes = Causes(context, guess, answer);
        var (links, load) = (linkCheck.GetAwaiter().GetResult(), loadCheck.GetAwaiter().GetResult());
        Alternative[] alternatives = [.. solution.Alternatives, .. BetterThanMoreLinks(causes, solution, links)];
        ofModel = ofModel with
        {
            Links = links,
            Alternatives = alternatives,
            LoadDoubt = load,
            PlaneDoubts = planeCheck.GetAwaiter().GetResult(),
        };
        if (ofModel.Values is not { } values || isWrongModel || context.IsInterrupted)
            return ofModel;

        var budget = new Budget(
            solution.Best,
            links,
            load,
            Array.FindAll(alternatives, other => other.Change is not MoreLinks),
            answer is null ? [] : FrictionDoubt.Of(context, guess, answer, values)
        )
        {
            Planes = ofModel.PlaneDoubts,
        };
        return ofModel with { Values = budget.AddTo(values), Material = Material.Of(context, values, budget) };
    }

    // Much can make up for too few links, which are then the plainer cause.
    private static IEnumerable<Alternative> BetterThanMoreLinks(
        Alternative[] causes,
        Solution solution,
        LinkStudy links
    )
    {
        ResidualStatistics[] finer =
        [
            .. links.Series.Skip(1).Select(fit => fit.Residuals),
            .. solution.Alternatives.Where(other => other.Change is MoreLinks).Select(other => other.Other.Residuals),
        ];
        return causes.Where(cause => finer.All(cause.Other.Residuals.AreClearlyBelow));
    }

    private static Alternative[] Causes(FitContext context, FirstGuess guess, Candidate? answer) =>
        answer is null || answer.Residuals.AreSmall || context.IsInterrupted
            ? []
            : Array.FindAll(ModelChoice.Try(context, Changes.Barred(guess), answer), other => other.IsCause);

    private static FittedValue[]? IntervalsOf(
        FitContext context,
        Solution solution,
        Lookalikes[] lookalikes,
        bool isWrongModel
    )
    {
        if (solution.Robust is not { } robust)
            return null;

        // A wrong model can have a sharp minimum too, and an interval about it would be a confident wrong number.
        if (isWrongModel)
            return Intervals.Unlimited(solution.Best.Estimate, solution.Best.Free);
        Hypothesis best = solution.Best;
        var problem = FitProblem.About(context, robust.Estimate, best.Free, new Scope(Objective.Robust));
        return Intervals.Profiled(problem, best.Estimate, best.Rivals, robust.Covariance, lookalikes);
    }
}
