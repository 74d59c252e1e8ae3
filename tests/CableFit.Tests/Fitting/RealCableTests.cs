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
        string tracks = PublicData("acceptance/cases/real-one-material/black_short_unweighted.csv");
        Succeeds("fit", tracks, "--length", "0.4", "--mass", "0.42", "--tip-mass", "0.03", "--origin", "0,0");
        Assert.DoesNotContain("recording-split", Warnings());
        Assert.InRange(Fitted(Parameter.FrictionMoment), 0.04, 0.085);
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

    private void Fit(string name) => Succeeds("fit", PublicData($"acceptance/cases/{name}/experiment.toml"));
}
