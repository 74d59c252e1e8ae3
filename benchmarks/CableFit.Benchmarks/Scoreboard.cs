using System.Diagnostics;

namespace CableFit.Benchmarks;

/// <summary>Prints each measurement against its target as a table row.</summary>
internal sealed class Scoreboard
{
    public bool AllHold { get; private set; } = true;

    public static string Time(double seconds) =>
        seconds < 1 ? $"{Quantity.Number(1000 * seconds, 3)} ms" : $"{Quantity.Number(seconds, 3)} s";

    public static double Seconds(Action work)
    {
        long started = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(started).TotalSeconds;
    }

    /// <summary>
    /// Each job's median time. They take turns, so that a busy moment on the machine slows them alike.
    /// </summary>
    public static double[] Race(int rounds, params Action[] jobs)
    {
        double[][] times = Numbers.Generate(rounds, _ => Array.ConvertAll(jobs, Seconds));
        return Numbers.Generate(jobs.Length, job => times.Select(round => round[job]).Median());
    }

    public void AtLeast(string work, string ours, string peer, double ratio, double target) =>
        Row(work, ours, peer, $"{Quantity.Number(ratio, 3)}×", $"≥ {target}×", ratio >= target);

    public void AtMost(string work, string ours, string peer, double ratio, double target) =>
        Row(work, ours, peer, $"{Quantity.Number(ratio, 3)}×", $"≤ {target}×", ratio <= target);

    public void Row(string work, string ours, string peer, string result, string target, bool holds)
    {
        AllHold &= holds;
        Console.WriteLine($"| {work} | {ours} | {peer} | {result} | {target} | {(holds ? "yes" : "NO")} |");
    }
}
