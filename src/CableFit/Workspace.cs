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
        Output = new OutputFolder(job.OutputPath, Experiment.Inputs.Append(job.Settings.Source), job.Settings.Confinement);
    }

    public Experiment Experiment { get; }

    public OutputFolder Output { get; }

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

    /// <summary>Refuses now what could not be written later, and loads the plotting library while the fit runs.</summary>
    public void PrepareReport()
    {
        Output.Reserve(ResultFiles.FittedExperiment);
        _ = Task.Run(Figure.WarmUp);
    }

    /// <summary>Adds a result's files and its report to the output.</summary>
    public FitResult AddReport(FitResult result, OutputFolder output)
    {
        job.Progress?.Report(new FitProgress("Writing the report", double.NaN));
        IEnumerable<string> inputs = result.Reduction is null ? Experiment.Inputs : [];
        result = result with
        {
            Provenance = new Provenance(
                [.. (job.Settings.IsFile ? inputs.Prepend(job.Settings.Source) : inputs).Select(InputFiles.Identify)],
                timings
            ),
        };
        Report report = Timed(output == Output ? "report" : $"report in {Path.GetFileName(output.Location)}", () => Report.Of(result));
        output.Add(ResultFiles.Report, report.Page);
        foreach (RenderedFigure figure in report.Figures)
            AddFigure(figure, output);
        output.AddFit(result);
        return result;
    }

    public static void AddFigure(RenderedFigure figure, OutputFolder output)
    {
        output.Add(Path.Combine("figures", figure.Name + ".svg"), figure.Svg);
        output.Add(Path.Combine("figures", figure.Name + ".png"), figure.Png);
    }
}
