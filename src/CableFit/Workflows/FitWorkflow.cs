using CableFit.Core.Assessment;
using CableFit.Core.Choice;
using CableFit.Core.Estimation;
using CableFit.Core.Identification;
using CableFit.Core.Observation;
using CableFit.Core.Results;
using CableFit.Formats;
using CableFit.Formats.Experiments;

namespace CableFit.Workflows;

/// <summary>A fit, with the pictures of each recording that is footage, by its name.</summary>
/// <param name="Result">Of a cable or a mechanism.</param>
/// <param name="Pictures">By the recordings' names.</param>
/// <param name="Settings">That it was made from.</param>
internal sealed record FitOutcome(ModelFit Result, IReadOnlyDictionary<string, Pictures> Pictures, Settings Settings);

/// <summary>From recordings to a report. Each stage has a file of its own, under the name that it has here.</summary>
internal static class FitWorkflow
{
    public static FitOutcome Run(Job job) => Workspace.Run(job, Purpose.Fit, Run);

    /// <summary>
    /// Fits the recordings, and predicts those that are checks. An interruption gives the best result so far.
    /// </summary>
    public static FitResult Identify(FitContext context, IReadOnlyList<Recording> recordings)
    {
        var (guess, chosen) = Reading.Best(context, recordings);
        context = context with { Experiment = guess.Experiment };
        Solution solution = Solution.Of(context, chosen);
        solution = SecondPass.Apply(context, solution);
        solution = StandIns.Drop(context, solution);
        return Assess(context, guess, solution, isReduction: false);
    }

    /// <summary>Sets a solution beside its recordings, and finds how far it can be trusted.</summary>
    public static FitResult Assess(FitContext context, FirstGuess guess, Solution solution, bool isReduction)
    {
        Candidate? answer = Candidate.AsItIs(context, solution.Best);
        FitContext loose = Candidate.ContextBeside(answer, context);
        Dataset[] datasets = Prediction.AllDatasets(context, guess, solution.Best.Estimate);
        RecordingFit[] recordings = Comparisons.Of(context, loose, guess, solution.Best, datasets);
        bool isWrongModel = Misfit.IsWrongModel(recordings);
        Certainty certainty = isReduction
            ? Certainty.OfReduction(context, solution, answer, isWrongModel)
            : Certainty.Of(context, guess, solution, answer, isWrongModel);
        FitResult result = Conclusion.Of(context, solution, recordings, certainty);
        return Diagnosis.Apply(result with { IsWrongModel = isWrongModel });
    }

    private static FitOutcome Run(Workspace work)
    {
        work.PrepareReport(ResultNames.FittedExperiment);
        RecordingLoader loader = work.OpenRecordings();
        Recording[] recordings = work.Timed("recordings", () => work.Load(loader));
        FitContext context = work.ContextOf(work.Experiment);
        ModelFit Fit() =>
            work.Experiment.IsOfMechanism
                ? MechanismWorkflows.Identify(work, context, recordings)
                : Identify(context, recordings);
        ModelFit result = work.WithProvenance(work.Timed("fit", Fit));
        IEnumerable<Recording> shown = result is FitResult cable
            ? cable.Wholes.Select(whole => whole.Recording)
            : recordings;
        var outcome = new FitOutcome(result, loader.PicturesOf(shown), work.Settings);
        work.Write(output => outcome = output.AddReport(outcome));
        return outcome;
    }
}
