using System.Numerics;
using CableFit.Batches;
using CableFit.Core.Results;
using CableFit.Core.Vibration;
using CableFit.Core.Views;
using CableFit.Formats.Output;
using CableFit.Formats.Tables;
using static CableFit.Core.Results.Quantity;

namespace CableFit.Cli;

/// <summary>What each command says when it is done.</summary>
internal static class Summaries
{
    private const int ModesListed = 8;

    public static void Fit(Terminal terminal, FitResult result, string folder)
    {
        Verdict verdict = Verdict.Of(result);
        terminal.Warn(result.Warnings);
        terminal.Line(verdict.Headline);
        terminal.Line(verdict.Detail);
        if (ModelWords.Chosen(result) is { } chosen)
            terminal.Line(chosen);
        terminal.Line();
        terminal.Table([
            .. result.Values.Select(value =>
                new[]
                {
                    value.Name,
                    value.IsDetermined || !value.HasInterval || result.Reduction is not null
                        ? Of(value.Value, value.Parameter, Diagnosis.Digits(value))
                        : "not determined",
                    value.HasInterval ? $"95% interval: {Diagnosis.Range(value)}" : Diagnosis.Range(value),
                }
            ),
        ]);
        terminal.Line();
        if (result.Reduction is null && result.Recordings[0].Trial.Rig.HasFriction)
            terminal.Line(ModelWords.OnlyForMotion);
        if (result.Reduction is { } reduction)
        {
            terminal.Table([
                ["links", "error", "other release", "speed-up"],
                .. reduction.Series.Select(step => step.Cells),
            ]);
            terminal.Line();
        }
        Written(terminal, "Report", folder, ResultFiles.Report);
    }

    public static void Batch(Terminal terminal, Campaign campaign, string folder)
    {
        terminal.Line(
            string.Join(
                ", ",
                campaign.Runs.CountBy(run => run.Status).Select(count => Invariant($"{count.Value} {count.Key}"))
            ) + "."
        );
        foreach (CampaignRun run in campaign.Runs.Where(run => run.Result is null || campaign.Oddity(run).Length > 0))
            terminal.Line(
                $"  {run.Name}: {(run.Result is not null ? $"odd. {campaign.Oddity(run)}" : run.Problem is null ? "unfinished; run the batch again" : "failed")}"
            );
        foreach (CampaignRun[] trials in campaign.Cables)
        {
            if (campaign.RepeatabilityOf(trials) is not [_, ..] values)
                continue;
            terminal.Line();
            terminal.Line(string.Join(' ', Campaign.Caveats(trials).Prepend(trials[0].Cable)));
            terminal.Table([
                ["value", "trials", "mean", "standard deviation"],
                .. values.Select(value =>
                    new[]
                    {
                        value.Kind.Name,
                        Invariant($"{value.Count}"),
                        Of(value.Mean, value.Kind.Parameter, Diagnosis.Digits(value.OfMean)),
                        Number(value.Deviation, 2),
                    }
                ),
            ]);
        }
        terminal.Line();
        Written(terminal, "Table", folder, ResultFiles.SummaryTable);
        Written(terminal, "Comparison", folder, ResultFiles.SummaryPage);
    }

    public static void Submitted(Terminal terminal, (int Runs, string? Array, string Summary) jobs, BatchPlan plan)
    {
        terminal.Line(
            jobs.Array is null
                ? "Every run is done already."
                : Invariant($"Submitted {jobs.Runs} of {plan.Items.Length} runs as the job array {jobs.Array}.")
        );
        Written(terminal, $"Job {jobs.Summary} will write the summary", plan.Output, ResultFiles.SummaryPage);
        terminal.Line($"Logs: {Slurm.LogsOf(plan)}");
    }

    public static void Track(Terminal terminal, TrackedRecording[] tracked, string folder)
    {
        foreach (var (recording, survey, view, hasScale) in tracked)
        {
            Tracks tracks = recording.Tracks;
            Point root = recording.ToFrame(0, view.Origin);
            terminal.Warn(recording.Warnings);
            terminal.Line(
                Invariant(
                    $"{recording.Source.Name}: {tracks.Markers} {(recording.Footage is { } video ? video.ColorNames + " " : "")}markers in {tracks.Rows} frames at {1 / tracks.Interval:0.##} a second"
                )
            );
            terminal.Table([
                ["root", Invariant($"({root.X:G5}, {root.Y:G5})")],
                [
                    "scale",
                    !hasScale ? "unknown: give --length to get tracks in metres"
                    : view.IsPicture ? $"{Number(view.Scale)} pixels a metre"
                    : "in metres already",
                ],
                ["roll", Invariant($"{double.RadiansToDegrees(view.Roll):F1}°, from the mean hanging direction")],
                ["release", survey.Release is { } release ? Invariant($"{release.Time:F3} s") : "already moving"],
            ]);
            terminal.Line();
            terminal.Table([
                ["marker", "seen", view.IsPicture ? "noise (pixels)" : "noise (m)"],
                .. TrackNoise
                    .ByMarker(tracks)
                    .Select(
                        (noise, marker) =>
                            new[]
                            {
                                Invariant($"{marker + 1}"),
                                Invariant($"{100 * tracks.ShareSeen(marker):F1}%"),
                                Number(noise, 2),
                            }
                    ),
            ]);
            terminal.Line();
            Written(terminal, "Tracks", folder, recording.Source.Name);
        }
    }

    public static void Convert(Terminal terminal, RawTracks tracks, string folder)
    {
        string unit =
            tracks.IsPixels ? "pixels"
            : tracks.Unit is null ? "the file's own unit, which it does not state"
            : "metres";
        terminal.Warn(tracks.Warnings);
        terminal.Line(
            Invariant(
                $"Read as {tracks.Format}: {tracks.Times.Length} rows from {tracks.Times[0]:G6} to {tracks.Times[^1]:G6} s, in {tracks.Dimensions}D, in {unit}."
            )
        );
        terminal.Line($"Markers, numbered from 1: {RawTracks.Listed(tracks.Names)}");
        Written(terminal, "Tracks", folder, ResultFiles.Tracks);
    }

    public static void Calibrate(Terminal terminal, Calibration calibration, string folder)
    {
        Lens lens = calibration.Lens;
        terminal.Warn(calibration.Warnings);
        terminal.Line(
            Invariant(
                $"{calibration.Views} views of {lens.Width} × {lens.Height} pixels give a focal length of {lens.Focal.X:F1} pixels, with an RMS error of {calibration.Rms:F2}."
            )
        );
        Written(terminal, "Lens file for camera.calibration", folder, ResultFiles.Lens);
    }

    public static void Simulate(Terminal terminal, SimulationResult result, string folder)
    {
        Tracks tracks = result.Tracks;
        terminal.Warn(result.Warnings);
        terminal.Line(
            Invariant(
                $"Simulated {tracks.Markers} markers for {tracks.Duration:G6} s in {tracks.Rows} rows. A ten times looser run differs by {Millimetres(result.Disagreement)} at most."
            )
        );
        Written(terminal, "Tracks", folder, ResultFiles.Tracks);
        Written(terminal, "Forces", folder, ResultFiles.Forces);
        Written(terminal, "Page", folder, ResultFiles.SimulationPage);
    }

    public static void Modes(Terminal terminal, ModalStudy study, string folder)
    {
        string[] Exact(string cell) => study.Exact.Length > 0 ? [cell] : [];
        string[] Stuck(Func<Mode[], string> cell) => study.Stuck is { } stuck ? [cell(stuck.All)] : [];
        string frequency = study.Stuck is null ? "frequency (Hz)" : "slipping (Hz)";
        terminal.Table([
            ["mode", frequency, .. Stuck(_ => "stuck (Hz)"), .. Exact("exact beam (Hz)"), "damping ratio"],
            .. study
                .Modes.All.Take(ModesListed)
                .Select(
                    (mode, i) =>
                        (string[])
                            [
                                Invariant($"{i + 1}"),
                                Number(mode.Frequency, 5),
                                .. Stuck(modes => Number(modes[i].Frequency, 5)),
                                .. Exact(Number(study.Exact.ElementAtOrDefault(i), 5)),
                                Number(mode.DampingRatio, 3),
                            ]
                ),
        ]);
        if (study.Stuck is not null)
            terminal.Line(
                "Wide swings make the cable's layers slip, and tiny ones leave them stuck. The damping ratios leave the friction out."
            );
        if (study.Arm is { } arm)
        {
            static string Root(Complex[] roots, int i) =>
                roots
                    .Where(root => root.Imaginary >= 0)
                    .Skip(i)
                    .Select(root =>
                        Number(root.Real, 5) + (root.Imaginary > 0 ? $" ± {Number(root.Imaginary, 5)}j" : "")
                    )
                    .FirstOrDefault("");
            terminal.Line();
            terminal.Table([
                ["poles (rad/s)", "zeros, torque to hub", "zeros, torque to tip"],
                .. Enumerable
                    .Range(0, ModesListed)
                    .Select(i => new[] { Root(arm.Poles, i), Root(arm.HubZeros, i), Root(arm.TipZeros, i) })
                    .Where(row => row[0].Length > 0),
            ]);
            terminal.Line();
            Written(terminal, "Bode plots", folder, "figures");
        }
        Written(terminal, "Modes", folder, "modes.json");
    }

    private static void Written(Terminal terminal, string label, string folder, string name) =>
        terminal.Line($"{label}: {Path.GetFullPath(Path.Combine(folder, name))}");
}
