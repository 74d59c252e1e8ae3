using CableFit.Core.Vibration;

namespace CableFit.Tests.Model;

/// <summary>
/// What changes with a swing's amplitude: its frequency and decay, its loop, and the linear model that stands in for
/// it.
/// </summary>
public class AmplitudeTests : Scratch
{
    private static readonly CableModel Straight = Rigs.PowerCable.Without(Parameter.RestCurvature);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void ADampedSineHasItsOwnFrequencyAndRatioInEverySwing(int seed)
    {
        var random = new Random(seed);
        var (frequency, ratio, direction) = (
            random.Between(0.7, 2),
            random.Between(0.01, 0.04),
            Point.Along(random.Between(0, 6))
        );
        double decay = Math.Tau * frequency * ratio / Math.Sqrt(1 - ratio * ratio);
        double[] times = Rigs.Times(6, 60);
        Point[] path = Array.ConvertAll(times, t =>
            random.NextDouble() < 0.05
                ? Point.Unseen
                : new Point(1, -2)
                    + 0.2 * Math.Exp(-decay * t) * Math.Cos(Math.Tau * frequency * t) * direction
                    + 1e-4 * random.Gaussian()
        );
        Cycle[] cycles = Decay.Of(times, path, 1.05 / frequency, 1e-4);
        Assert.InRange(cycles.Length, 12 * frequency - 6, 12 * frequency);
        Assert.All(cycles, cycle => Check.Near(frequency, cycle.Frequency, 0.003));
        Assert.All(cycles, cycle => Check.Near(ratio, cycle.DampingRatio, 0.05));

        // The first cycle's middle stroke runs from the second turning point to the third.
        Check.Near(0.2 * Math.Exp(-decay * 1.25 / frequency), cycles[0].Amplitude, 0.02);
    }

    [Fact]
    public void NoiseAndStillnessHaveNoSwings()
    {
        var random = new Random(1);
        double[] times = Rigs.Times(6);
        Assert.Empty(Decay.Of(times, Array.ConvertAll(times, _ => 1e-3 * random.Gaussian()), 1, 1e-3));
        Assert.Empty(Decay.Of(times, Array.ConvertAll(times, _ => Point.Up), 1, 0));
        Assert.Empty(Decay.Of(times, Array.ConvertAll(times, _ => Point.Unseen), 1, 0));
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(2)]
    [InlineData(40)]
    public void TheEquivalentSpringAndDamperAreTheHarmonicsOfDahlsLoop(double slips)
    {
        const int Steps = 200_000,
            Cycles = 30;
        var joint = new Joint(1, 0) { FrictionMoment = 0.5, StickStiffness = 8 };
        double amplitude = slips / joint.SlipPerRadian;
        var (friction, inStep, area) = (0.0, 0.0, 0.0);
        for (int step = 0; step < Cycles * Steps; step++)
        {
            double phase = Math.Tau * (step + 0.5) / Steps,
                change = amplitude * Math.Cos(phase) * Math.Tau / Steps,
                rise = 8 * (1 - Math.Sign(change) * friction / 0.5) * change,
                middle = step >= (Cycles - 1) * Steps ? friction + rise / 2 : 0;
            (friction, inStep, area) = (
                friction + rise,
                inStep + 2 * middle * Math.Sin(phase) / Steps,
                area + middle * change
            );
        }
        Check.Near(inStep / amplitude, LinearEquivalent.Spring(joint, amplitude), 1e-3);
        Check.Near(
            area / (Math.PI * 3 * amplitude * amplitude),
            LinearEquivalent.Damper(joint, amplitude, rate: 3),
            2e-3
        );
    }

    [Fact]
    public void TheEquivalentModelSwingsAsTheCableWithFrictionDoesAtThatAmplitude()
    {
        CableModel model = Straight
            .With(Parameter.FrictionMoment, 0.01)
            .With(Parameter.StickStiffness, 0.3)
            .With(Parameter.BendingDamping, 0.001);
        double[] times = Rigs.Times(10, 100);
        Tracks tracks = model.From(new Start(StartShape.Settled, 0.598 * Point.Along(0.12))).Exact(times);
        Cycle[] cycles = Decay.Of(times, tracks.Path(tracks.Tip), 1.1, 0);
        Modes modes = Modes.Of(model.ToRig());
        Check.Below(cycles[^1].Frequency / 1.05, cycles[0].Frequency);
        foreach (Cycle cycle in cycles)
        {
            LinearEquivalent linear = LinearEquivalent.Of(modes, model, cycle.Amplitude);
            Check.Near(cycle.Frequency, linear.Frequency, 0.015);
            Check.Near(cycle.DampingRatio, linear.DampingRatio, 0.15);

            // A uniform cable with those two constants comes close.
            Mode uniform = Modes
                .Of(
                    model
                        .With(Parameter.BendingStiffness, linear.BendingStiffness)
                        .With(Parameter.BendingDamping, linear.BendingDamping)
                        .ToRig()
                )
                .All[0];
            Check.Near(linear.Frequency, uniform.Frequency, 0.015);
            Check.Near(linear.DampingRatio, uniform.DampingRatio, 0.1);
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void TheLoopRunsBetweenTheTwoSlippingLines(int dimensions)
    {
        CableModel model = Straight.With(Parameter.BendingDamping, 1e-5) with { Dimensions = dimensions };
        BendingLoop loop = BendingLoop.Of(model.From(Rigs.PowerCableStart), model, Rigs.Times(2, 200), new())!;
        double[] frictions = [.. loop.Moments.Zip(loop.Curvatures, (moment, curvature) => moment - 0.14 * curvature)];
        Check.Near(0.06, frictions.Max(), 0.01);
        Check.Near(-0.06, frictions.Min(), 0.01);
        Assert.True(loop.DoesSlip);
        Assert.Equal(0.05, loop.Place, 1e-12);
    }

    [Fact]
    public void TheLibraryAndTheCommandGiveTheStuckAndTheSlippingFrequencies()
    {
        string file = Write(
            "cable.toml",
            """
            cable.length = 0.6
            cable.mass = 0.5
            cable.bending_stiffness = 0.14
            cable.bending_damping = 0.006
            cable.friction_moment = 0.06
            cable.stick_stiffness = 1.2
            root.type = 'clamped'
            markers.count = 2
            """
        );
        CableExperiment cable = CableExperiment.Load(file),
            smooth = cable.Without("cable.friction_moment").Without("cable.stick_stiffness");
        double slipping = smooth.Modes()[0].Frequency,
            stuck = smooth.With("cable.bending_stiffness", 1.34).Modes()[0].Frequency;
        Check.Same([slipping, stuck], [cable.Modes()[0].Frequency, cable.Modes()[0].StuckFrequency], 1e-9);
        Check.Near(stuck, cable.LinearAt(1e-6).Frequency, 1e-3);
        Check.Near(1.34, cable.LinearAt(1e-6).BendingStiffness, 1e-3);
        Assert.Equal((0.14, 0.006), (smooth.LinearAt(0.1).BendingStiffness, smooth.LinearAt(0.1).BendingDamping));
        Assert.Throws<ArgumentOutOfRangeException>(() => cable.LinearAt(0));
        Check.Mentions(Succeeds("modes", file).Output, "slipping (Hz)", "stuck (Hz)");
        Check.Near(stuck, (double)Json("out/modes.json")["stuck_frequencies"]![0]!, 1e-9);
    }

    [Fact]
    public void AReductionKeepsTheFriction()
    {
        string file = Write(
            "fine.toml",
            """
            cable.length = 0.6
            cable.mass = 0.5
            cable.links = 30
            cable.bending_stiffness = 0.14
            cable.bending_damping = 0.006
            cable.friction_moment = 0.06
            cable.stick_stiffness = 1.2
            root.type = 'clamped'
            markers.count = 3
            start.tip = [0.25, -0.53]
            simulation.duration = 3
            """
        );
        Succeeds("reduce", file, "--links", "6");
        Check.Below(0.002, (double)Json()["reduction"]!["check_error"]!["mean"]!);
        double Lost(string sink) => (double)Json()["recordings"]![0]!["energy_lost"]![sink]!;
        Check.Below(Lost("friction"), Lost("joints"));
        Succeeds(
            "reduce",
            file,
            "--links",
            "6",
            "--free",
            "cable.bending_stiffness,cable.bending_damping,cable.friction_moment,cable.stick_stiffness"
        );
        Check.Near(0.06, Fitted(Parameter.FrictionMoment), 0.1);
    }
}
