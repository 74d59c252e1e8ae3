namespace CableFit.Tests.Model;

/// <summary>Long runs of an undamped chain, whose motion cannot be foretold for long.</summary>
public class ChaosTests
{
    private static readonly Trial Chain = Rigs.Cable(6, RootType.Pinned, 1, 1, 0, 0, 0, markers: 6)
        .From(new Start(StartShape.Straight, Point.Along(2)));

    [Fact]
    public void ChaosIsCalledEarlyAndInTheFirstRound()
    {
        var reports = new List<CheckProgress>();
        CheckedRun run = CheckedRun.Of(Chain, Rigs.Times(60), new(), reports.Add);
        Assert.All(reports, report => Assert.Equal(1, report.Round));
        CheckProgress first = reports.Find(report => report.Chaos is not null);
        Assert.InRange(first.Share, 0.005, 0.2);
        Assert.Equal(run.Doubt, first.Chaos);

        // What it says is confirmed is right.
        double[] confirmed = Rigs.Times(run.Doubt!.ConfirmedSeconds);
        Assert.True(confirmed.Length > 10);
        Tracks exact = Simulator.Run(Chain, confirmed, new() { Tolerance = 1e-11 }).Markers;
        Check.Below(1e-5, run.Motion.Markers.Slice(0, confirmed.Length).DistancesTo(exact).Max());
    }

    [Fact]
    public void TheStepsGrowNoFasterThanTheDuration()
    {
        int Steps(double seconds) => CheckedRun.Of(Chain, Rigs.Times(seconds), new()).Motion.Steps;
        Check.Below(11 * Steps(20), Steps(200));
    }

    [Fact]
    public void TheForcesAreThoseOfTheVerySameChaoticMotionWhichKeepsItsEnergy()
    {
        double[] times = Rigs.Times(30);
        CheckedRun run = CheckedRun.Of(Chain, times, new());
        Assert.Equal(run.Motion.Markers.Points, Simulator.Run(Chain, times, run.Tightest).Markers.Points);
        ForceRow[] rows = ForceHistory.Of(Chain, times, run.Tightest).Rows;
        Check.Below(1e-3 * 9.81, rows.Max(row => Math.Abs(row.EnergyResidual)));
    }

    [Fact]
    public void PausesDoNotChangeARun()
    {
        var ends = new Ends { Force = new Schedule([0.3, 0.5], [Point.Up.Normal, default]) };
        Trial loaded = (Rigs.Rope with { Ends = ends }).From(Rigs.RopeStart);
        IRun paused = Simulator.Begin([loaded], Rigs.Times(1), new());
        foreach (double share in Numbers.Spaced(0, 1, 11))
            paused.AdvanceTo(share);
        Assert.Equal(Simulator.Run(loaded, Rigs.Times(1), new()).Markers.Points, paused.Motions()[0]!.Markers.Points);
    }
}
