using CableFit.Core.Vibration;

namespace CableFit.Tests.Model;

/// <summary>The geared, elastic drive of Pereira (1999), with her figures as they were recomputed.</summary>
public class ElasticDriveTests : Scratch
{
    private const double Ratio = 80;

    // Her root has no joint of its own, so the first is as good as rigid.
    private static readonly CableModel Lumped = Geared(
            new CableModel(4, RootType.Hub, null)
            {
                RigidLinks = [.. new[] { 1, 3, 3, 1 }.Select(eighths => PointMass(eighths * 1.61 / 8))],
            }
        )
        .With(Parameter.TipMass, 6.1)
        .With(Parameter.Gravity, 0)
        .With(Parameter.JointStiffness, 1e18, 3 * 77 / 1.61, 3 * 77 / 1.61, 3 * 77 / 1.61)
        .With(Parameter.JointDamping, 0, 0.0128, 0.0128, 0.0128);

    [Fact]
    public void TheContinuousBeamsFrequenciesAreThePublishedOnes()
    {
        double[] exact = new ExactBeam(Beam.Of(Geared(Rigs.Beam(60)))!).Frequencies(5);
        Assert.All(new[] { 0, 17.299215, 50.027991, 144.41331, 298.07735 }.Zip(exact), pair =>
            Check.Near(pair.First, Math.Tau * pair.Second, 5e-8)
        );
        ArmResponse arm = ModalStudy
            .Of(Geared(Rigs.Beam(60)), 0, new() { Element = BeamElement.Quintic, Elements = 12 })
            .Arm!;
        double[] stuck = [2.8323493, 44.672590, 142.92833];
        Assert.All(stuck.Zip(arm.RotorStuck!), pair => Check.Near(pair.First, Math.Tau * pair.Second, 5e-8));
    }

    [Fact]
    public void TheLumpedBeamsPolesAreThePublishedOnes()
    {
        var poles = ModalStudy.Of(Lumped, 0).Arm!.Poles.Where(pole => pole.Imaginary >= 0).ToArray();
        Check.Same([0, -0.1424717, -2.688075, -0.7051838, -2.324823, -7.566853], poles.Select(pole => pole.Real), 1e-6);
        Check.Same([0, 0, 17.314923, 54.033047, 237.37610, 973.03837], poles.Select(pole => pole.Imaginary), 1e-5);
        ArmResponse stiff = ModalStudy.Of(Lumped.With(Parameter.CouplingStiffness, 360000), 0).Arm!;
        Assert.Equal(9116.444, stiff.Poles.Max(pole => pole.Imaginary), 1e-3);
    }

    [Fact]
    public void APulseTurnsTheRotorAsPublishedAndFrictionThenHoldsIt()
    {
        // So small that the motion is linear.
        const double Small = 1e-3;
        Point torque = Small * 20 / Ratio * Point.Out;
        CableModel pulsed = Lumped.With(Parameter.RootFriction, Small * 0.056) with
        {
            Ends = new Ends { Torque = new([0, 0.05, 0.1], [torque, -1 * torque, default]) },
        };
        ChainState[] states = Simulator
            .Run(
                pulsed.From(new Start(StartShape.Hanging)),
                [0.05, 0.1, 1],
                new() { KeepStates = true, Tolerance = 1e-14 }
            )
            .States!;
        Check.Same([0.0393074, 0.0200816, 0.0028097], states.Select(state => state.Angles[0] / Small), 1e-7);
        Assert.Equal(0, states[^1].Rates[0] / Small, 1e-6);
    }

    [Fact]
    public void TheInputOfTheStateSpaceIsTheMotorsTorque()
    {
        double rigid = Beam.Of(Rigs.Beam(20))!.Inertia;
        Response slow = ModalStudy.Of(Geared(Rigs.Beam(20)).Without(Parameter.RootDamping), 0).Arm!.Bode[0];
        Check.Near(-Ratio / (rigid * slow.Rate * slow.Rate), slow.Hub.Real, 0.05);
    }

    [Fact]
    public void ADriveIsFoundFromItsBeamsMotion()
    {
        Succeeds("simulate", Dataset("drive"));
        string tracks = Write("swing.csv", Table("out/tracks.csv").WithNoise(2e-4, new Random(3)));
        Succeeds("fit", Dataset("drive"), "--set", $"recording.file={tracks}", "--root-coupling-stiffness", "1500");
        Check.Near(600, Fitted(Parameter.CouplingStiffness), 0.03);
        Check.Near(0.056, Fitted(Parameter.RootFriction), 0.03);
        Check.Near(0.0004, Fitted(Parameter.RootDamping), 0.1);
    }

    [Fact]
    public void AKeyOfTheDriveNeedsAHub()
    {
        Refuses(["modes", Dataset("rope"), "--root-gear-ratio", "80"], "root.gear_ratio", "\"hub\"");
        Refuses(["modes", Dataset("hub"), "--root-coupling-damping", "1"], "root.coupling_stiffness");
    }

    private static Link PointMass(double length) => new(length, 1.35 * length, length / 2, 0);

    private static CableModel Geared(CableModel beam) =>
        beam.With(Parameter.GearRatio, Ratio)
            .With(Parameter.RootInertia, 5.87e-5)
            .With(Parameter.RootDamping, 0.0004)
            .With(Parameter.RootFriction, 0.056)
            .With(Parameter.CouplingStiffness, 3400);
}
