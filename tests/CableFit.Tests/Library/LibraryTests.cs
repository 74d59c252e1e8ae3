namespace CableFit.Tests.Library;

/// <summary>The public API alone.</summary>
public class LibraryTests : Scratch
{
    private static readonly CableExperiment Rope = new CableExperiment()
        .With("cable.length", "258.5 cm")
        .With("cable.mass_per_length", 0.1409)
        .With("cable.tip_mass", 1.381)
        .With("markers.count", 12);

    private static readonly CableExperiment Known = Rope.With("cable.bending_stiffness", 0.014)
        .With("cable.bending_damping", 0.009)
        .With("start.tip", [1.2, -2])
        .With("simulation.duration", 3);

    private static readonly MarkerTracks Noisy = WithNoise(Known.Simulate().Tracks);

    [Fact]
    public void OwnTracksAreFittedAndTheSavedResultIsTheCommandLines()
    {
        var stages = new List<string>();
        FittedCable fit = Rope.WithRecording(Noisy).Fit(new Watcher(news => stages.Add(news.Stage)));
        Assert.Equal(Trust.Good, fit.Trust);
        Check.Near(0.014, fit.Parameter("cable.bending_stiffness").Value, 0.02);
        Assert.Contains("Least squares", stages);
        Check.Same(Known.Simulate().Tracks.X(^1)[..80], fit.Model.Simulate().Tracks.X(^1)[..80], 0.002);
        Check.Same(Noisy.Y(3), fit.Recordings[0].Modelled.Y(3), 0.003);

        Assert.True(File.Exists(fit.Save(At("saved"))));
        Assert.Equal(fit.ToString(), FitSummary.Load(At("saved")).ToString());
        Succeeds("fit", At("saved/fitted.toml"));
        Check.Near(fit.Parameter("cable.bending_damping").Value, Fitted(Parameter.BendingDamping), 0.001);
    }

    [Fact]
    public void AnOwnObjectiveIsMinimised()
    {
        static double TipSpread(MarkerTracks tracks) => tracks.X(^1)[45..].Sum(x => x * x);

        // It asks for a swing that has died down a tenth further than the measured one.
        FittedCable fit = Known
            .With("fit.free", "cable.bending_damping")
            .WithRecording(Noisy)
            .WithObjective((measured, model) => Math.Abs(TipSpread(model) / TipSpread(measured) - 0.9))
            .Fit();
        Check.Near(0.9, TipSpread(fit.Recordings[0].Modelled) / TipSpread(fit.Recordings[0].Measured), 0.001);
        Assert.InRange(0.009, fit.Parameters[0].Low, fit.Parameters[0].High);
        Assert.True(fit.Parameters[0].Value > 0.0095);
        fit.Save(At("out"));
        Assert.Equal("own", (string?)Json()["objective"]);
        Assert.Throws<FormatException>(() =>
            Rope.WithRecording(Noisy).WithObjective((_, _) => throw new FormatException()).Fit()
        );
    }

    [Fact]
    public void WorkCanBeCancelled()
    {
        using var cancellation = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Rope.WithRecording(Noisy).Fit(new Watcher(_ => cancellation.Cancel()), cancellation.Token)
        );
        Assert.ThrowsAny<OperationCanceledException>(() => Known.Simulate(cancellation.Token));
    }

    [Fact]
    public void ModesAndReductionsNeedNoFiles()
    {
        CableMode rod = new CableExperiment()
            .With("cable.length", 1)
            .With("cable.mass", 2)
            .With("cable.links", 1)
            .With("root.type", "pinned")
            .Modes()[0];
        Check.Near(Math.Sqrt(1.5 * 9.81) / Math.Tau, rod.Frequency, 1e-9);
        FittedCable reduced = Known.With("cable.links", 24).With("simulation.duration", 1.5).Reduce(12);
        Assert.Equal((12, true), (reduced.Model.Modes().Count, reduced.Recordings[1].IsCheck));
        Check.Below(0.005, reduced.MeanError);
    }

    [Fact]
    public void AnExperimentNeverChangesAndMistakesAreNamed()
    {
        Assert.Equal(31, Known.With("simulation.duration", 1).Simulate().Tracks.Rows);
        Assert.Equal(91, Known.With("cable.mass", 0.3).Simulate().Tracks.Rows);
        Check.Mentions(Assert.Throws<InputException>(() => Rope.With("cable.lenght", 2)).Message, "cable.length");
        Check.Mentions(
            Assert.Throws<InputException>(() => Known.With("cable.length", double.NaN).Modes()).Message,
            "With(\"cable.length\")",
            "NaN"
        );
        Check.Mentions(
            Assert.Throws<InputException>(() => Known.Without("cable.length").Modes()).Message,
            "With(\"cable.length\", ...)"
        );
        Check.Mentions(
            Assert.Throws<InputException>(() => Rope.WithRecording(Noisy).Without("recording").Fit()).Message,
            "WithRecording"
        );
        Assert.Throws<ArgumentException>(() => new MarkerTracks([1, 0], new double[2, 1, 2]));
        Assert.Throws<ArgumentException>(() => new MarkerTracks([0, 1], new double[3, 1, 2]));
        Noisy.Save(At("a.csv"));
        Check.Same(Noisy.X(0), MarkerTracks.Load(At("a.csv")).X(0), 1e-9);
    }

    private static MarkerTracks WithNoise(MarkerTracks tracks)
    {
        var random = new Random(1);
        double[,,] positions = tracks.ToArray();
        for (int i = 0; i < positions.Length; i++)
            positions[i / 24, i / 2 % 12, i % 2] += 0.0005 * random.Gaussian().X;
        return new MarkerTracks(tracks.Times, positions);
    }

    private sealed class Watcher(Action<FitProgress> watch) : IProgress<FitProgress>
    {
        public void Report(FitProgress value)
        {
            lock (watch)
                watch(value);
        }
    }
}
