namespace CableFit.Tests.Support;

/// <summary>A clock that moves only when a test moves it, so that no line of progress depends on the machine.</summary>
internal sealed class StoppedClock : TimeProvider
{
    private TimeSpan now;
    private (TimerCallback Ring, TimeSpan Due, TimeSpan Period)? alarm;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => now.Ticks;

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        alarm = (callback, now + dueTime, period);
        return base.CreateTimer(callback, state, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    public void Advance(double seconds)
    {
        TimeSpan end = now + TimeSpan.FromSeconds(seconds);
        while (alarm is var (ring, due, period) && due <= end)
        {
            (now, alarm) = (due, (ring, due + period, period));
            ring(null);
        }
        now = end;
    }
}
