using CableFit.Core.Results;
using CableFit.Formats;
using CableFit.Formats.Experiments;
using CableFit.Formats.Output;
using CableFit.Mechanisms.Fitting;
using CableFit.Workflows;

namespace CableFit;

/// <summary>A fit that has just been made: its numbers, its tracks and its model.</summary>
public sealed class FittedCable : FitSummary
{
    private readonly FitOutcome outcome;
    private readonly string[] inputs;

    internal FittedCable(FitOutcome outcome, Job job)
        : base(Presentation.Verdict.Summary(outcome.Result))
    {
        ModelFit result = outcome.Result;
        (this.outcome, inputs) = (outcome, job.WithOwnFile(result.Experiment.Inputs));
        Recordings = [.. result.Matches.Select(recording => new FittedRecording(recording))];
        ModelChoice =
        [
            .. ((result as FitResult)?.ModelChoices ?? []).Select(one => new TriedChange(
                one.Change.Name,
                one.ErrorWith,
                one.ErrorWithout,
                one.IsKept
            )),
        ];
        Model = new CableExperiment(ModelOf(outcome));
    }

    /// <summary>
    /// Each recording beside the model. A reduction has two: the fitted release, and another that is only predicted.
    /// Of an untrimmed recording, the first free swing takes its place, and the later ones follow all the others.
    /// </summary>
    public IReadOnlyList<FittedRecording> Recordings { get; }

    /// <summary>What the fit tried when it chose the model.</summary>
    public IReadOnlyList<TriedChange> ModelChoice { get; }

    /// <summary>
    /// The model with its identified values and the first recording's start, with no recordings, ready to simulate or
    /// change.
    /// </summary>
    public CableExperiment Model { get; }

    /// <summary>Writes the report and the result files, as <c>cablefit fit</c> does.</summary>
    /// <param name="folder">It is made if need be. An input is never overwritten.</param>
    /// <returns>The full name of the report.</returns>
    public string Save(string folder)
    {
        Command command = outcome.Result is FitResult { Reduction: not null } ? Command.Reduce : Command.Fit;
        using var output = ResultFolder.Take(OutputFolder.At(folder, inputs), command);
        Refusals.Worded(() => output.Files.AddReport(outcome));
        output.Commit();
        return Path.GetFullPath(Path.Combine(output.Files.Location, ResultNames.Report));
    }

    private static Settings ModelOf(FitOutcome outcome)
    {
        const string Source = "the fitted model";
        if (outcome.Result is not FitResult cable)
            return Settings.Parse(
                MechanismWriter.Fitted((MechanismFit)outcome.Result, outcome.Settings, folder: null),
                Source
            );
        Settings model = Settings.Parse(ExperimentWriter.Fitted(cable, folder: null), Source);

        // With no files to name, the ends' paths go in as they are.
        Ends ends = cable.Recordings[0].Trial.Rig.Ends;
        model.Set(Keys.RootPath, ends.RootDrive, Source);
        model.Set(Keys.FarEndPath, ends.FarDrive, Source);
        return model;
    }
}

/// <summary>One recording beside the fitted model, both in metres from the root and in the same rows.</summary>
public sealed class FittedRecording
{
    private readonly RecordingMatch fit;

    internal FittedRecording(RecordingMatch fit) =>
        (this.fit, Measured, Modelled) = (fit, new MarkerTracks(fit.Measured), new MarkerTracks(fit.Model));

    /// <summary>Its file's name, without the extension.</summary>
    public string Name => fit.Name;

    /// <summary>Whether it was only predicted, not fitted.</summary>
    public bool IsCheck => fit.IsCheck;

    /// <summary>The markers as they were seen.</summary>
    public MarkerTracks Measured { get; }

    /// <summary>The model's markers.</summary>
    public MarkerTracks Modelled { get; }

    /// <summary>The cameras that filmed it; none unless there were several.</summary>
    public IReadOnlyList<FittedCamera> Cameras =>
        field ??= [.. (fit as RecordingFit)?.Cameras.Select(own => new FittedCamera(own)) ?? []];

    /// <summary>The mean distance between the two, in metres.</summary>
    public double MeanError => fit.Error.Mean;

    /// <summary>
    /// The values of the same model fitted to this recording alone; none if there is no other recording to compare
    /// with.
    /// </summary>
    public IReadOnlyList<FittedParameter> FittedAlone =>
        field ??= [.. (fit as RecordingFit)?.Alone?.Values.Select(value => new FittedParameter(value)) ?? []];
}
