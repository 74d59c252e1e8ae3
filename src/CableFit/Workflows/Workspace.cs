using System.Diagnostics;
using CableFit.Core.Dynamics;
using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Results;
using CableFit.Formats;
using CableFit.Formats.Experiments;
using CableFit.Formats.Output;
using CableFit.Reports.Charts;

namespace CableFit.Workflows;

/// <summary>A job under way, with its experiment checked and its output folder known to be usable.</summary>
internal sealed class Workspace
{
    private readonly Job job;
    private readonly Purpose purpose;

    // Null if the job writes nothing.
    private readonly ResultFolder? results;
    private readonly List<(string Part, double Seconds)> timings = [];

    // As they were at the beginning. Someone may edit these while the work runs.
    private readonly Dictionary<string, InputFile> edited;

    private Workspace(Job job, Purpose purpose, Experiment experiment, ResultFolder? results)
    {
        (this.job, this.purpose, Experiment, this.results) = (job, purpose, experiment, results);
        IEnumerable<string> corrections = experiment
            .Recordings.SelectMany(one => one.Clips)
            .Select(one => one.CorrectionsPath)
            .OfType<string>();
        edited = job.WithOwnFile(corrections)
            .Distinct()
            .Where(File.Exists)
            .ToDictionary(path => path, InputFiles.Identify);
    }

    /// <summary>Markers that are to be counted in footage have their number after <see cref="Load"/>.</summary>
    public Experiment Experiment { get; private set; }

    /// <summary>As they were given.</summary>
    public Settings Settings => job.Settings;

    public CancellationToken Interruption => job.Interruption;

    public IProgress<FitProgress>? Progress => job.Progress;

    /// <summary>Reads a job's experiment, and does some work on it. Each refusal leaves here in words.</summary>
    public static T Run<T>(Job job, Purpose purpose, Func<Workspace, T> work)
    {
        Experiment experiment = Refusals.Worded(() => Read(job, purpose));
        using ResultFolder? results = job.IsInMemory ? null : Take(job, purpose, experiment);
        T Work() => Refusals.Worded(() => work(new Workspace(job, purpose, experiment, results)));
        return results is null || job.KeepsLastResult ? Work() : results.Attempt(Work);
    }

    public RecordingLoader OpenRecordings() => RecordingLoader.For(Experiment, job, results);

    public Recording[] Load(RecordingLoader loader)
    {
        Recording[] recordings = loader.Load();
        bool isCarried = Settings[Keys.RootPoint] is not null;
        if (!isCarried && Experiment.Recordings.All(source => Experiment.For(source).Model.Markers!.IsCounted))
            return recordings;

        // The usual number of links depends on the count, and a mechanism must run for as long as the recordings.
        Settings settings = Settings.Copy(Settings.IsFromProgram);
        if (isCarried)
            settings.Set(
                Keys.SimulationDuration,
                Math.Max(0, recordings.Max(one => one.Tracks.Times[^1])),
                settings.Source
            );
        Experiment = Read(
            job with
            {
                Settings = settings,
            },
            purpose,
            recordings.ToDictionary(one => one.Source.Name, one => one.Tracks.Markers)
        );
        Recording WithSetUp(Recording one, RecordingSource counted) =>
            one with
            {
                Source = one.Source with { SetUp = counted.SetUp },
            };
        return [.. recordings.Zip(Experiment.Recordings, WithSetUp)];
    }

    public FitContext ContextOf(Experiment fitted) =>
        new(fitted, ProgressWords.Watcher(job.Progress, fitted.Fit), job.Interruption);

    /// <inheritdoc cref="Job.Announce"/>
    public void Announce(string stage) => job.Announce(stage);

    /// <summary>Passes a simulation's progress on, and warns as soon as its motion turns out to be chaotic.</summary>
    public Action<CheckProgress> SimulationWatcher()
    {
        Action<CheckProgress> report = ProgressWords.CheckWatcher(job.Progress);
        Action<Finding>? warn = job.EarlyWarning;
        return check =>
        {
            report(check);
            if (check.Chaos is not { } chaos)
                return;
            warn?.Invoke(chaos);
            warn = null;
        };
    }

    /// <summary>Runs work whose refusals are about the experiment's values, and names the experiment in them.</summary>
    public T OnExperiment<T>(Func<T> work) => Refusals.Within(job.Settings.Source, work);

    public void OnExperiment(Action work) => Refusals.Within(job.Settings.Source, work);

    public T Timed<T>(string part, Func<T> work)
    {
        long started = Stopwatch.GetTimestamp();
        T result = work();
        timings.Add((part, Stopwatch.GetElapsedTime(started).TotalSeconds));
        return result;
    }

    /// <summary>Adds files and commits them, unless the job writes nothing.</summary>
    public void Write(Action<OutputFolder> add)
    {
        if (results is null)
            return;
        add(results.Files);
        results.Commit();
    }

    /// <summary>
    /// Refuses now a file that could not be written later, and loads the plotting library while the work runs.
    /// </summary>
    public void PrepareReport(string file)
    {
        if (results is null)
            return;
        results.Files.Reserve(file);
        Figure.WarmUp();
    }

    /// <summary>
    /// The result with what it was made from. A job that must finish ends here if it was interrupted.
    /// </summary>
    public T WithProvenance<T>(T result)
        where T : ModelFit
    {
        if (job.MustFinish)
            job.Interruption.ThrowIfCancellationRequested();
        if (results is not null)
            Announce("Writing the report");
        string[] inputs = job.WithOwnFile(result is FitResult { Reduction: not null } ? [] : Experiment.Inputs);
        InputFile Identified(string path) =>
            edited.TryGetValue(path, out InputFile? early) ? early : InputFiles.Identify(path);
        return result with { Provenance = new Provenance(Array.ConvertAll(inputs, Identified), timings) };
    }

    private static Experiment Read(Job job, Purpose purpose, Dictionary<string, int>? counts = null)
    {
        Experiment experiment = new ExperimentReader(job.Settings, purpose, counts).Read();
        if (experiment.IsOfMechanism && (purpose is Purpose.Modes or Purpose.Reduce || job.OwnObjective is not null))
            throw new InputException(
                $"{job.Settings.Source} is a mechanism. Modes, reduced models and objectives of your own are only for "
                    + $"cables. Simulate it, or fit it."
            );
        if (job.OwnObjective is not { } own)
            return experiment;
        return experiment with { Fit = experiment.Fit with { Objective = Objective.Own, Own = own } };
    }

    private static ResultFolder Take(Job job, Purpose purpose, Experiment experiment)
    {
        var folder = OutputFolder.At(job.OutputPath, job.WithOwnFile(experiment.Inputs), job.Settings.Confinement);
        return ResultFolder.Take(folder, Enum.Parse<Command>(purpose.ToString()), job.Staging);
    }
}
