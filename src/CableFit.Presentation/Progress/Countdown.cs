namespace CableFit.Presentation;

/// <summary>Estimates the time that some work has left, from the time that its first part took.</summary>
internal sealed class Countdown(TimeProvider clock)
{
    // In seconds. Before this, start-up would be taken for the pace of the work.
    private const double LeastSeconds = 1;

    private readonly Lock gate = new();
    private long started = clock.GetTimestamp();
    private double lastShare;

    /// <param name="share">That is done. If it falls, the work has begun again, as when a video is read twice.</param>
    /// <returns>Null while it is too early to say.</returns>
    public TimeSpan? LeftAfter(double share)
    {
        lock (gate)
        {
            if (share < lastShare)
                started = clock.GetTimestamp();
            lastShare = share;
            double spent = clock.GetElapsedTime(started).TotalSeconds;
            double left = spent * (1 - share) / share;
            bool isKnown = spent >= LeastSeconds && left >= 0 && left < TimeSpan.MaxValue.TotalSeconds;
            return isKnown ? TimeSpan.FromSeconds(left) : null;
        }
    }
}
