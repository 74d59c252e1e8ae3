using CableFit.Core.Choice;
using CableFit.Core.Estimation;
using CableFit.Core.Identification;
using CableFit.Core.Results;
using CableFit.Formats;
using CableFit.Formats.Experiments;

namespace CableFit.Workflows;

/// <summary>Fits models of few links to the motion of an experiment's own, fine one.</summary>
internal static class ReduceWorkflow
{
    /// <summary>
    /// The largest link count is the result. Each other goes into a folder of its own within the output.
    /// </summary>
    public static FitOutcome Run(Job job, IEnumerable<int> linkCounts) =>
        Workspace.Run(job, Purpose.Reduce, work => Run(work, [.. linkCounts.Distinct().Order()]));

    private static FitOutcome Run(Workspace work, int[] linkCounts)
    {
        work.OnExperiment(() => FineModel.RequireReducible(work.Experiment, linkCounts));
        work.PrepareReport(ResultNames.FittedExperiment);
        FineModel Simulate() =>
            work.OnExperiment(() =>
                FineModel.Simulate(work.Experiment, ProgressWords.CheckWatcher(work.Progress), work.Interruption)
            );
        FineModel fine = work.Timed("fine model", Simulate);

        var results = new List<FitResult>();
        foreach (int links in linkCounts)
        {
            FitResult Fit() => work.OnExperiment(() => Reduce(work, fine, links));
            results.Add(work.Timed(Invariant($"fit of {links} links"), Fit));
            if (results[^1].Status == StopReason.Interrupted)
                break;
        }
        return Write(work, results);
    }

    private static FitResult Reduce(Workspace work, FineModel fine, int links)
    {
        FirstGuess guess = Coarsening.Of(fine, links);
        FitContext context = work.ContextOf(guess.Experiment);
        Hypothesis found = Search.Explore(context, guess.Hypothesis);
        Solution solution = Solution.Of(context, new ChosenModel(found, []));
        FitResult result = FitWorkflow.Assess(context, guess, solution, isReduction: true);
        return result with { Reduction = fine.CompareWith(result) };
    }

    private static FitOutcome Write(Workspace work, List<FitResult> results)
    {
        ReductionStep[] series = [.. results.Select(ReductionStep.Of)];
        FitOutcome Outcome(FitResult result)
        {
            result = result with { Reduction = result.Reduction! with { Series = series } };
            return new FitOutcome(work.WithProvenance(result), new Dictionary<string, Pictures>(), work.Settings);
        }
        FitOutcome[] outcomes = [.. results.Select(Outcome)];
        work.Write(output =>
        {
            foreach (FitOutcome coarser in outcomes[..^1])
                output.Within(Invariant($"links-{coarser.Result.LinkCount}")).AddReport(coarser);
            outcomes[^1] = output.AddReport(outcomes[^1]);
        });
        return outcomes[^1];
    }
}
