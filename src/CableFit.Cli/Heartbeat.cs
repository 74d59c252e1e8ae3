namespace CableFit.Cli;

/// <summary>Progress for a log: a plain line now and then, and none at all for short work.</summary>
internal sealed class Heartbeat : IProgress<FitProgress>, IDisposable
{
    // Often enough to show that the work is alive, and rarely enough for a log of some hours.
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(10);

    private readonly Lock gate = new();
    private readonly TimeProvider clock;
    private readonly Action<string> write;
    private readonly long started;
    private readonly ITimer timer;
    private FitProgress latest = new("Starting", double.NaN);
    private bool hasEnded;

    public Heartbeat(Action<string> write, TimeProvider clock)
    {
        (this.write, this.clock, started) = (write, clock, clock.GetTimestamp());
        timer = clock.CreateTimer(_ => Beat(), null, Interval, Interval);
    }

    public void Report(FitProgress value)
    {
        lock (gate)
            latest = value;
    }

    public void Dispose()
    {
        lock (gate)
            hasEnded = true;
        timer.Dispose();
    }

    private void Beat()
    {
        lock (gate)
        {
            if (hasEnded)
                return;
            double seconds = clock.GetElapsedTime(started).TotalSeconds;
            string error = double.IsFinite(latest.Error) ? $"; error {Quantity.Millimetres(latest.Error)}" : "";
            try
            {
                write(Invariant($"after {seconds:F0} s: {ProgressWords.Of(latest)}{error}"));
            }
            catch (IOException)
            {
                // A log that can take no more must not end the work.
            }
        }
    }
}
