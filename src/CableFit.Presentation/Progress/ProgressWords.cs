using CableFit.Core.Dynamics;
using CableFit.Core.Estimation;

namespace CableFit.Presentation;

/// <summary>Passes on how far some work has come, in words and with the time that it has left.</summary>
internal static class ProgressWords
{
    // A time is given in the next larger unit from this many of that on.
    private const double FewestOfUnit = 1.5;

    /// <summary>For a fit's stages.</summary>
    public static StageWatcher? Watcher(IProgress<FitProgress>? progress, FitSettings fit)
    {
        if (progress is null)
            return null;
        var (done, countdown) = (new FitShare(fit.ChoosesTerms), new Countdown(TimeProvider.System));
        return (stage, error) =>
        {
            TimeSpan? left;
            lock (done)
                left = countdown.LeftAfter(done.After(stage));
            progress.Report(new FitProgress(StageWords.Of(stage), error) { TimeLeft = left });
        };
    }

    /// <summary>For the share of some work that is done.</summary>
    public static Action<double> ShareWatcher(IProgress<FitProgress>? progress, string stage)
    {
        // Its clock begins with the work.
        var countdown = new Lazy<Countdown>(() => new Countdown(TimeProvider.System));
        return share => progress?.Report(AtShare(stage, share, countdown.Value));
    }

    /// <summary>For a simulation, which is repeated until its accuracy is known.</summary>
    public static Action<CheckProgress> CheckWatcher(IProgress<FitProgress>? progress)
    {
        var countdown = new Countdown(TimeProvider.System);
        return check =>
            progress?.Report(
                AtShare(check.Round == 1 ? "Simulating" : "Simulating more finely", check.Share, countdown)
            );
    }

    /// <summary>The stage, with the time left if that is known.</summary>
    public static string Of(FitProgress progress) =>
        progress.TimeLeft is { } left ? $"{progress.Stage}, about {Of(left)} left" : progress.Stage;

    // In one unit, and never as nothing.
    private static string Of(TimeSpan time) =>
        time switch
        {
            { TotalHours: >= FewestOfUnit } => Invariant($"{time.TotalHours:F0} h"),
            { TotalMinutes: >= FewestOfUnit } => Invariant($"{time.TotalMinutes:F0} min"),
            _ => Invariant($"{Math.Max(1, time.TotalSeconds):F0} s"),
        };

    private static FitProgress AtShare(string stage, double share, Countdown countdown) =>
        new(share > 0 ? $"{stage} {Percent(share)}" : stage, double.NaN) { TimeLeft = countdown.LeftAfter(share) };
}
