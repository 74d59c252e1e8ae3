namespace CableFit.Core.Dynamics;

/// <summary>
/// The steps that a run may try, as a token bucket: a burst for the start, and the rest spread over its time.
/// </summary>
/// <remarks>So a run that is on course to need too many is given up early.</remarks>
internal struct StepBudget(double mostSteps, double duration)
{
    // A start's jolt may take a quarter of the steps, but a hopeless run must not be followed for more than a second or
    // so.
    private const double BurstShare = 0.25,
        LargestBurst = 1e6;

    private readonly double perSecond = mostSteps * (1 - BurstShare) / duration;
    private readonly double burst = Math.Min(mostSteps * BurstShare, LargestBurst);
    private double spent;

    /// <returns>False if that was one too many by this time.</returns>
    public bool TrySpend(double now)
    {
        spent++;
        return !(spent > burst + perSecond * now);
    }

    /// <summary>After the lane that needed the steps is dropped, the others get half a burst again.</summary>
    public void Forgive(double now) => spent = Math.Min(spent, perSecond * now + burst / 2);
}
