using CableFit.Editing;
using CableFit.Tests.Formats;

namespace CableFit.Tests.Workbench;

public class OutdatedResultTests : Scratch
{
    [Fact]
    public void AResultIsOutOfDateIfTheExperimentChangedWhileItWasFitted()
    {
        Write("swing.csv", Rigs.Rope.From(Rigs.RopeStart, 0.3).Exact(Rigs.Times(2)).WithNoise(1e-3, new Random(1)));
        Write(
            "swing.toml",
            ExperimentTests.Rope + "[[recording]]\nfile = 'swing.csv'\n[fit]\nfree = ['cable.bending_damping']"
        );
        ExperimentFile file = WorkFolder.Open(At("")).Experiment("swing.toml");
        file.Fit(new Meanwhile(() => file.Change(0, new() { [Keys.CableTipMass] = "2" })), default);
        Assert.False(file.Overview().Result!.IsCurrent);

        file.Change(0, new() { [Keys.CableTipMass] = "1.381" });
        file.Fit(new Meanwhile(() => { }), default);
        Assert.True(file.Overview().Result!.IsCurrent);
    }

    private sealed class Meanwhile(Action act) : IProgress<FitProgress>
    {
        public void Report(FitProgress value) => act();
    }
}
