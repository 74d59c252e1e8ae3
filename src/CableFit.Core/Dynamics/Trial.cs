namespace CableFit.Core.Dynamics;

/// <summary>One simulation to run. Until <paramref name="StartTime"/> the chain keeps its first pose.</summary>
internal sealed record Trial(Rig Rig, ChainState Start, double StartTime = 0)
{
    // The ends' distance is looked at twice between a path's knots: at enough times for a short run, and not for too
    // long.
    private const double ChecksPerKnot = 2,
        FewestChecks = 200,
        MostChecks = 1e6;

    /// <summary>
    /// The time of the start in the rig's paths and load histories. Trials with such histories must share it to run
    /// together.
    /// </summary>
    public double Clock { get; init; }

    /// <summary>Refuses a run up to some time in which a path ends, or pulls the cable taut.</summary>
    public void RequirePossibleUntil(double time)
    {
        double last = Clock + time - StartTime;
        Rig.Ends.RequireCover(Clock, last);
        if (!Rig.Ends.IsDriven || !Rig.Ends.IsHeld)
            return;
        double spacing = Math.Min(Rig.Ends.RootDrive?.End.Spacing ?? 1, Rig.Ends.FarDrive?.End.Spacing ?? 1);
        int checks = (int)Math.Clamp(ChecksPerKnot * (last - Clock) / spacing, FewestChecks, MostChecks);
        Point Chord(double clock) => Rig.FarAt(clock).Position - Rig.RootAt(clock).Position;
        double widest = Numbers.Spaced(Clock, last, checks).MaxBy(clock => Chord(clock).Length);
        Slack.Require(Rig, Chord(widest), widest);
    }
}
