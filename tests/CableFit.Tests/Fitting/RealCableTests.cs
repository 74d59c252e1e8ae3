namespace CableFit.Tests.Fitting;

/// <summary>
/// Real cables, from only their lengths and masses. docs/validation.md credits the data and quotes these figures.
/// </summary>
public class RealCableTests : Scratch
{
    [SkippableTheory]
    [InlineData("black-unweighted", 0.0026, false)]
    [InlineData("orange-weighted", 0.0037, true)]
    public void AnElectricCableNeedsFrictionAndAHeavyLoadsPlaceIsDoubted(string name, double error, bool isLoaded)
    {
        Fit($"real-friction-{name}");
        Check.Below(error, (double)Json()["error"]!["mean"]!);
        Assert.InRange(Fitted(Parameter.FrictionMoment), 0.04, 0.085);
        Assert.Equal(("clamped", "converged"), ((string?)Json()["root_type"], (string?)Json()["status"]));
        Assert.Equal(isLoaded, Warnings().Contains("load-place"));
    }

    [SkippableFact]
    public void ACableThatFrictionStopsAfterThreeStrokesIsNotTakenToBeCaught()
    {
        FitShortBlackCable();
        Assert.DoesNotContain("recording-split", Warnings());
        Assert.InRange(Fitted(Parameter.FrictionMoment), 0.04, 0.085);
    }

    // The whole recording shows the friction, and gives 0.139 N m² and 0.0053 N m² s beside it.
    [SkippableTheory]
    [InlineData("0.7")]
    [InlineData("0.9")]
    public void TwoStrokesDoNotPassTheFrictionOffAsDamping(string end)
    {
        FitShortBlackCable("--set", $"recording.to={end}");
        foreach (var (key, value) in new[] { (Parameter.BendingStiffness, 0.139), (Parameter.BendingDamping, 0.0053) })
        {
            var fitted = Json()["parameters"]![key.Key]!;
            Assert.InRange(value, (double)fitted["total_low"]!, (double)fitted["total_high"]!);
        }
    }

    // The whole recordings give a third of this damping, and 1.7 times this stiffness.
    [SkippableTheory]
    [InlineData("orange-weighted", "0.75", "0.4", "0.23")]
    [InlineData("orange-short-unweighted", "0.45", "0.25", "0.03")]
    public void TheFirstSecondAloneIsNotGreen(string name, string length, string mass, string load)
    {
        FitTracks($"real-cable-{name}/swing.csv", length, mass, load, "--set", "recording.to=0.9");
        Assert.Contains("short-recording", Warnings());
        Assert.Equal("limited", (string?)Json()["verdict"]!["trust"]);
    }

    [SkippableFact]
    public void OneMaterialPredictsASetUpThatWasNotFitted()
    {
        Fit("real-one-material");
        Check.Below(0.0065, (double)Json()["recordings"]![1]!["error"]!["mean"]!);
        Check.Near(0.056, Fitted(Parameter.LoadOffset), 0.2);
    }

    [SkippableFact]
    public void ASiliconeBeamHasTheStiffnessOfItsAuthorsModulus()
    {
        Fit("real-silicone-beam-52g");
        Check.Near(0.0178, Fitted(Parameter.BendingStiffness), 0.06);
    }

    private void FitShortBlackCable(params string[] flags) =>
        FitTracks("real-one-material/black_short_unweighted.csv", "0.4", "0.42", "0.03", flags);

    private void FitTracks(string file, string length, string mass, string load, params string[] flags)
    {
        string[] cable = ["--length", length, "--mass", mass, "--tip-mass", load, "--origin", "0,0"];
        Succeeds(["fit", PublicData($"acceptance/cases/{file}"), .. cable, .. flags]);
    }

    private void Fit(string name) => Succeeds("fit", PublicData($"acceptance/cases/{name}/experiment.toml"));
}
