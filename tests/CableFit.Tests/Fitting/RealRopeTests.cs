namespace CableFit.Tests.Fitting;

/// <summary>docs/validation.md quotes these figures.</summary>
public class RealRopeTests(Xunit.Abstractions.ITestOutputHelper output) : Scratch
{
    private const double FittedSeconds = 3;

    [SkippableFact]
    public void AStiffCablePredictsItClearlyBetterThanALimpOne()
    {
        File.Copy(PublicData(RobotHeldRope.Markers), At("rope.csv"));
        double stiff = Predicted(
                "--diameter",
                "0.01",
                "--twist-damping",
                "0.001",
                "--free",
                "cable.bending_stiffness,cable.bending_damping,cable.twist_stiffness"
            ),
            limp = Predicted("--bending-stiffness", "0", "--free", "cable.bending_damping");
        Check.Below(0.02, stiff);
        Check.Below(0.8 * limp, stiff);
    }

    private double Predicted(params string[] flags)
    {
        string summary = Succeeds(["fit", Write("rope.toml", RobotHeldRope.Experiment), .. flags]).Output;
        double fitted = Error("rope", 0),
            predicted = Error("rope-2", FittedSeconds);
        output.WriteLine(
            Invariant($"{summary}Fitted to {1000 * fitted:F1} mm, predicted to {1000 * predicted:F1} mm.")
        );
        return predicted;
    }

    // The two markers on each grip are left out, since the model follows them.
    private double Error(string recording, double from)
    {
        var (measured, model) = (
            Table($"out/{recording}/tracks.csv").From(from),
            Table($"out/{recording}/model.csv").From(from)
        );
        return measured.DistancesTo(model).Where((_, i) => i % measured.Markers is >= 2 and <= 10).Average();
    }
}
