using CableFit.Editing;
using CableFit.Tests.Formats;

namespace CableFit.Tests.Workbench;

public class FolderCampaignTests : Scratch
{
    private static readonly string[] Both = ["first.csv", "second.csv"];

    private FolderCampaign Campaign => WorkFolder.Open(At("")).Experiment("rope.toml").Campaign();

    [Fact]
    public void ACancelledCampaignIsTakenUpAndItsSummaryLastsOnlyAsLongAsItsRecordings()
    {
        WriteSwing("first.csv", seed: 1);
        WriteSwing("second.csv", seed: 2);
        Write(
            "rope.toml",
            ExperimentTests.Rope + "[[recording]]\nfile = 'first.csv'\n[fit]\nfree = ['cable.bending_damping']"
        );
        Campaign.Running(["first.csv"])(_ => { }, default);

        using var cancellation = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(() =>
            Campaign.Running(Both)(_ => cancellation.Cancel(), cancellation.Token)
        );
        Assert.Equal([true, false], Campaign.Overview().Runs.Select(run => run.Result is not null));

        Campaign.Running(Both)(_ => { }, default);
        Assert.Equal("rope-campaign-results/summary.html", Campaign.Overview().Summary);

        // A copied file may keep its old date.
        File.SetLastWriteTimeUtc(WriteSwing("second.csv", seed: 3), DateTime.UnixEpoch);
        Assert.Equal([true, false], Campaign.Overview().Runs.Select(run => run.Result is not null));
        Assert.Null(Campaign.Overview().Summary);
    }

    private string WriteSwing(string name, int seed) =>
        Write(name, Rigs.Rope.From(Rigs.RopeStart, 0.3).Exact(Rigs.Times(2)).WithNoise(1e-3, new Random(seed)));
}
