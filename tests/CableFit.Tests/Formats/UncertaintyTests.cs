using CableFit.Core.Estimation;
using CableFit.Formats.Experiments;

namespace CableFit.Tests.Formats;

public class UncertaintyTests : Scratch
{
    [Theory]
    [InlineData("", 0.004, 0.001)]
    [InlineData("[uncertainty]\ncable.length = \"5 mm\"\ncable.mass_per_length = \"2%\"", 0.005, 0.002)]
    [InlineData("[uncertainty.cable]\nlength = \"±0,5 %\"\nmass_per_length = \"+/- 3 g/m\"", 0.01, 0.003)]
    [InlineData("[uncertainty]\ncable.length = 0\ncable.mass = \"5%\"", 0, 0.005)]
    public void AnUncertaintyIsAHalfWidthInAUnitOrInPercent(string table, double ofLength, double ofMass)
    {
        StatedUncertainty read = new ExperimentReader(Settings.Load(Experiment(table)), Purpose.Fit).Read().Uncertainty;
        Check.Same([ofLength, ofMass], [read.Of(Parameter.Length, 2), read.Of(Parameter.MassPerLength, 0.1)], 1e-12);
    }

    [Fact]
    public void AShortLengthIsKnownToAMillimetreAndOtherNumbersAreExact() =>
        Assert.Equal(
            (0.001, 0.0),
            (StatedUncertainty.Usual.Of(Parameter.Length, 0.1), StatedUncertainty.Usual.Of(Parameter.Gravity, 9.81))
        );

    [Theory]
    [InlineData("cable.length = -1", "0 or more")]
    [InlineData("cable.length = \"5 g\"", "not a unit")]
    [InlineData("cable.length = \"150%\"", "under 100%")]
    [InlineData("cable.tip_mass = \"5%\"", "does not state")]
    [InlineData("cable.lenght = 0.01", "uncertainty.cable.length")]
    public void ABadUncertaintyIsRefusedWithItsLine(string line, string words) =>
        Refuses(["fit", Experiment($"[uncertainty]\n{line}")], "line 9", words);

    [Fact]
    public void TheFlagReachesTheFitAndTheFittedFile()
    {
        CableModel truth = Rigs.Cable(12, RootType.Joint, 2, 0.1, 0, 0.05, 0.004, markers: 4);
        Write(
            "swing.csv",
            truth
                .From(new Start(StartShape.Settled, new Point(0.8, -1.7)), 0.3)
                .Exact(Rigs.Times(4))
                .WithNoise(5e-4, new Random(1))
        );
        Succeeds("fit", Experiment("[uncertainty]\ncable.tip_mass = 0"), "--uncertainty-cable-mass-per-length", "4%");
        Check.Near(1.04 * 0.004, (double)Json()["parameters"]!["cable.bending_damping"]!["total_high"]!, 0.01);
        Experiment fitted = new ExperimentReader(Settings.Load(At("out/fitted.toml")), Purpose.Fit).Read();
        Assert.Equal(0.04, fitted.Uncertainty.Of(Parameter.MassPerLength, 1), 1e-12);
        Assert.True(fitted.Uncertainty.IsExact(Parameter.TipMass));
    }

    private string Experiment(string table) =>
        Write(
            "e.toml",
            $"[cable]\nlength = 2\nmass_per_length = 0.1\n[markers]\ncount = 4\n[[recording]]\nfile = "
                + $"\"swing.csv\"\n{table}\n"
        );
}
