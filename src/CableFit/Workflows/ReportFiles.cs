using System.Diagnostics;
using CableFit.Core.Results;
using CableFit.Formats;
using CableFit.Formats.Output;
using CableFit.Mechanisms.Fitting;
using CableFit.Reports;
using CableFit.Reports.Charts;
using CableFit.Reports.Page;

namespace CableFit.Workflows;

/// <summary>Adds a report, its figures and its pictures to an output folder.</summary>
internal static class ReportFiles
{
    /// <summary>With all the files of the fit.</summary>
    /// <returns>The outcome as they have it: with what the drawing lacked, and the time that it took.</returns>
    public static FitOutcome AddReport(this OutputFolder output, FitOutcome outcome)
    {
        long started = Stopwatch.GetTimestamp();
        ModelFit result = outcome.Result with { Findings = [.. outcome.Result.Findings, .. Figure.Findings] };

        // The page's first sections are written meanwhile.
        foreach (RecordingFit recording in result.Matches.OfType<RecordingFit>())
            _ = Task.Run(() => recording.Forces.Value);
        DrawnPage report = Report.Of(result, outcome.Pictures);
        output.Add(ResultNames.Report, report.Page);
        output.AddFigures(report.Figures);
        output.AddContactSheets(outcome.Pictures);

        Provenance provenance = result.Provenance;
        double seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        result = result with
        {
            Provenance = provenance with { Timings = [.. provenance.Timings, ("report", seconds)] },
        };
        if (result is MechanismFit mechanism)
            output.AddFit(mechanism, outcome.Settings);
        else
            output.AddFit((FitResult)result);
        return outcome with { Result = result };
    }

    public static void AddFigures(this OutputFolder output, IEnumerable<RenderedFigure> figures)
    {
        OutputFolder folder = output.Within(ResultNames.Figures);
        foreach (var (name, svg, png) in figures)
        {
            folder.Add(name + ".svg", svg);
            folder.Add(name + ".png", png);
        }
    }

    public static void AddContactSheets(this OutputFolder output, IReadOnlyDictionary<string, Pictures> pictures)
    {
        foreach (var (recording, own) in pictures)
            output.Within(recording).Add("doubtful-frames.jpg", own.ContactSheet!);
    }
}
