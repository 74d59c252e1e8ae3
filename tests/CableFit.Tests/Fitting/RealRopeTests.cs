namespace CableFit.Tests.Fitting;

/// <summary>
/// A rope that two robots move, by Chen et al. (roahmlab/DEFORM). docs/validation.md quotes these figures.
/// </summary>
public class RealRopeTests(Xunit.Abstractions.ITestOutputHelper output) : Scratch
{
    private const double FittedSeconds = 3;

    // Its mass is unknown, so the values are for each kg/m. The markers' places are their median distances.
    // The second recording takes its start from the first second alone, and so predicts the last two from the grips.
    private const string Rope = """
        cable = { length = 0.9892, mass_per_length = 1, links = 10 }
        root = { type = 'clamped', follow = true }
        far_end = { type = 'clamped', follow = true }
        environment.dimensions = 3
        markers.at = [
            -0.0213, 0, 0.1078, 0.2095, 0.3055, 0.4008, 0.5019, 0.6039, 0.7061, 0.8124, 0.9098, 0.9892, 1.0141,
        ]
        recording = [{ file = 'rope.csv', up = 'z', to = 3 }, { file = 'rope.csv', up = 'z', use = 'check' }]
        simulation.tolerance = 1e-4
        fit.method = 'least-squares'
        """;

    [SkippableFact]
    public void AStiffCablePredictsItClearlyBetterThanALimpOne()
    {
        File.Copy(PublicData("data/robot-held-rope/markers.csv"), At("rope.csv"));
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
        string summary = Succeeds(["fit", Write("rope.toml", Rope), .. flags]).Output;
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
