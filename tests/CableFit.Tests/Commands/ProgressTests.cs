using CableFit.Cli;
using CableFit.Core.Choice;
using CableFit.Core.Estimation;
using CableFit.Printouts;
using CableFit.Workflows;

namespace CableFit.Tests.Commands;

public class ProgressTests : Scratch
{
    private readonly StoppedClock clock = new();

    [Fact]
    public void ALogGetsAPlainLineEveryTenSecondsAndNoneAfterTheEnd()
    {
        using StringWriter errors = new(CultureInfo.CurrentCulture);
        bool Work(IProgress<FitProgress> progress)
        {
            progress.Report(new FitProgress("Tracking \u001b[2Ja.mp4", double.NaN));
            clock.Advance(9);
            Assert.Empty(errors.ToString());
            clock.Advance(2);
            progress.Report(new FitProgress("Intervals", 0.0025) { TimeLeft = TimeSpan.FromSeconds(200) });
            clock.Advance(10);
            return true;
        }
        new Terminal(TextWriter.Null, errors, isLive: false, clock).WithProgress(Work);
        clock.Advance(60);
        Assert.Equal(
            ["after 10 s: Tracking  [2Ja.mp4", "after 20 s: Intervals, about 3 min left; error 2.50 mm", ""],
            errors.ToString().Split(Environment.NewLine)
        );
    }

    [Fact]
    public void TheTimeLeftFollowsThePaceAndBeginsAgainWithTheWork()
    {
        var countdown = new Countdown(clock);
        clock.Advance(0.5);
        Assert.Null(countdown.LeftAfter(0));
        Assert.Null(countdown.LeftAfter(0.01));
        clock.Advance(9.5);
        Assert.Equal(TimeSpan.FromSeconds(30), countdown.LeftAfter(0.25));
        Assert.Null(countdown.LeftAfter(0));
        clock.Advance(4);
        Assert.Null(countdown.LeftAfter(0));
        Assert.Equal(TimeSpan.FromSeconds(4), countdown.LeftAfter(0.5));
    }

    [Theory]
    [InlineData(0.2, "1 s")]
    [InlineData(89, "89 s")]
    [InlineData(100, "2 min")]
    [InlineData(11_000, "3 h")]
    public void TheTimeLeftIsGivenInOneUnit(double seconds, string words) =>
        Assert.Equal(
            $"Search, about {words} left",
            ProgressWords.Of(new FitProgress("Search", 0) { TimeLeft = TimeSpan.FromSeconds(seconds) })
        );

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AFitsShareRisesWithEveryReportAndNeverReachesTheEnd(bool choosesTerms)
    {
        Stage[] stages =
        [
            new Stage.Scanning(),
            new TryingChange(new PathCorrections()),
            new Stage.LeastSquares(),
            new Stage.Scanning(),
            new Stage.FindingIntervals(),
            new Stage.Searching(),
        ];
        var done = new FitShare(choosesTerms);
        double[] shares = [0, .. stages.SelectMany(stage => Enumerable.Repeat(stage, 500)).Select(done.After), 1];
        Assert.All(shares.Differences(), rise => Assert.True(rise > 0));
    }

    // The robot-held rope with friction listed spends about half of its time on the search.
    [Fact]
    public void WithListedTermsALongSearchIsAGoodPartOfTheFit()
    {
        var done = new FitShare(choosesTerms: false);
        double[] shares = Numbers.Generate(200, _ => done.After(new Stage.Searching()));
        Assert.InRange(shares[^1], 0.3, 0.6);
    }

    [Fact]
    public void ChaosIsSaidOnceBeforeTheSimulationIsHalfDone()
    {
        string path = Write(
            "chaos.toml",
            "link = [{ length = 1, mass = 1 }, { length = 1, mass = 1 }]\n"
                + "joints = { stiffness = [0, 0], damping = [0, 0] }\nstart.angles = [3, 2]\nsimulation.duration = 100"
        );
        using StringWriter log = new(CultureInfo.CurrentCulture);
        var terminal = new Terminal(TextWriter.Null, log, isLive: false, clock);
        Job job = Job.For(path, mayBeRecording: false, []) with
        {
            Progress = new StageLog(log),
            EarlyWarning = terminal.WarnEarly,
        };
        terminal.Print(Printed.Simulate(job));
        string[] lines = log.ToString().Split(Environment.NewLine);
        string warning = Assert.Single(lines, line => line.StartsWith("warning", StringComparison.Ordinal));
        Check.Mentions(warning, "sensitive-motion", "chaotic", "only for the first");
        Assert.InRange(Array.IndexOf(lines, warning), 1, Array.IndexOf(lines, "Simulating 50%"));
        Assert.Contains("Finding the forces 100%", lines);
    }

    private sealed class StageLog(TextWriter log) : IProgress<FitProgress>
    {
        public void Report(FitProgress value) => log.WriteLine(value.Stage);
    }
}
