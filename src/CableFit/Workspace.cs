using System.Diagnostics;
using CableFit.Core.Fitting;
using CableFit.Core.Results;
using CableFit.Formats;
using CableFit.Formats.Experiments;
using CableFit.Formats.Output;
using CableFit.Reports;
using CableFit.Reports.Charts;

namespace CableFit;

/// <summary>A job under way, with its experiment checked and its output folder known to be usable.</summary>
internal sealed class Workspace
{
    private readonly Job job;
    private readonly List<(string Part, double Seconds)> timings = [];

    public Workspace(Job job, Purpose purpose)
    {
        this.job = job;
        Experiment = new ExperimentReader(job.Settings, purpose).Read();
        if (job.OwnObjective is { } own)
            Experiment = Experiment with { Fit = Experiment.Fit with { Objective = Objective.Own, Own = own } };
        Output = job.IsInMemory ? null : OutputAt(job.OutputPath);
    }

    public Experiment Experiment { get; }

    /// <summary>Null if the job writes nothing.</summary>
    public OutputFolder? Output { get; }

    public static void AddFigure(RenderedFigure figure, OutputFolder output)
    {
        output.Add(Path.Combine("figures", figure.Name + ".svg"), figure.Svg);
        output.Add(Path.Combine("figures", figure.Name + ".png"), figure.Png);
    }

    /// <summary>Adds a result's files and its report to the output.</summary>
    public static FitResult AddReport(FitResult result, OutputFolder output)
    {
        long started = Stopwatch.GetTimestamp();
        result = result with { Warnings = [.. result.Warnings, .. Figure.Warnings] };

        // The page's first sections are written meanwhile.
        foreach (RecordingFit recording in result.Recordings)
            _ = Task.Run(() => recording.Forces.Value);
        Report report = Report.Of(result);
        output.Add(ResultFiles.Report, report.Page);
        foreach (RenderedFigure figure in report.Figures)
            AddFigure(figure, output);
        result = result with
        {
            Provenance = result.Provenance with
            {
                Timings = [.. result.Provenance.Timings, ("report", Stopwatch.GetElapsedTime(started).TotalSeconds)],
            },
        };
        output.AddFit(result);
        return result;
    }

    /// <summary>A folder in which none of the job's inputs can be overwritten.</summary>
    public OutputFolder OutputAt(string path) =>
        new(
            path,
            job.Settings.IsFile ? Experiment.Inputs.Append(job.Settings.Source) : Experiment.Inputs,
            job.Settings.Confinement
        )
        {
            Staging = job.Staging,
        };

    /// <summary>Runs work whose refusals are about the experiment's values, and names the experiment in them.</summary>
    public T OnExperiment<T>(Func<T> work) => InputException.Within(job.Settings.Source, work);

    public void OnExperiment(Action work) => InputException.Within(job.Settings.Source, work);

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
        if (Output is null)
            return;
        add(Output);
        Output.Commit();
    }

    /// <summary>Refuses now a file that could not be written later, and loads the plotting library while the work runs.</summary>
    public void PrepareReport(string file)
    {
        if (Output?.Reserve(file) is not null)
            Figure.WarmUp();
    }

    /// <summary>The result with what it was made from. A job that must finish ends here if it was interrupted.</summary>
    public FitResult Concluded(FitResult result)
    {
        if (job.MustFinish)
            job.Interruption.ThrowIfCancellationRequested();
        if (Output is not null)
            job.Progress?.Report(new FitProgress("Writing the report", double.NaN));
        IEnumerable<string> inputs = result.Reduction is null ? Experiment.Inputs : [];
        return result with
        {
            Provenance = new Provenance(
                [.. (job.Settings.IsFile ? inputs.Prepend(job.Settings.Source) : inputs).Select(InputFiles.Identify)],
                timings
            ),
        };
    }
}
