using System.Numerics;
using CableFit.Core.Vibration;
using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Tests.Model;

/// <summary>The beam on a hub of Pereira (1999).</summary>
public class HubTests : Scratch
{
    private static readonly CableModel Lumped = new CableModel(4, RootType.Joint, null)
    {
        RigidLinks =
        [
            new(0.20125, 0.2716875, 0.100625, 0.37568),
            new(0.60375, 0.8150625, 0.301875, 0),
            new(0.60375, 0.8150625, 0.301875, 0),
            new(0.20125, 0.2716875, 0.100625, 0),
        ],
    }
        .With(Parameter.TipMass, 6.1)
        .With(Parameter.Gravity, 0)
        .With(Parameter.JointStiffness, 0, 143.4782609, 143.4782609, 143.4782609)
        .With(Parameter.JointDamping, 2.56, 0.0128, 0.0128, 0.0128);

    [Theory]
    [InlineData(true, new[] { 0, 17.50942551, 51.67320678, 148.3671856 })]
    [InlineData(false, new[] { 2.893025904, 45.85852155, 146.5896770 })]
    public void TheExactFrequenciesAreThePublishedOnesAndTheChainsAreNearThem(bool isFree, double[] rates)
    {
        CableModel beam = isFree
            ? Rigs.Beam(60)
            : Rigs.Beam(60).Without(Parameter.RootInertia) with
            {
                Root = RootType.Clamped,
            };
        ModalStudy study = ModalStudy.Of(beam, 0);
        Check.Same(rates, study.Exact[..rates.Length].Select(frequency => Math.Tau * frequency), 2e-7);
        Assert.All(rates.Zip(study.Modes.All), pair => Check.Near(pair.First, Math.Tau * pair.Second.Frequency, 2e-3));
    }

    [Theory]
    [InlineData(1, -0.04889500876)]
    [InlineData(10, 0.008898342157)]
    [InlineData(30, -0.002917738692)]
    public void TheHubAnswersATorqueAsTheExactBeamDoes(double rate, double angle) =>
        Check.Near(angle, Plant.Of(Modes.Of(Rigs.Beam(100).ToRig())).At(rate).Hub.Real, 2e-3);

    [Fact]
    public void ThePolesAndZerosOfTheLumpedBeamAreThePublishedOnes()
    {
        static IEnumerable<double> Upper(Complex[] roots) =>
            roots.Where(root => root.Imaginary >= 0).SelectMany(root => new[] { root.Real, root.Imaginary });
        ArmResponse arm = ModalStudy.Of(Lumped, 0).Arm!;
        Check.Same(
            [
                0,
                0,
                -0.1424569331,
                0,
                -2.6479401481,
                17.5597056488,
                -0.7460859292,
                55.6480895052,
                -2.8440289010,
                250.0298160449,
            ],
            Upper(arm.Poles),
            1e-6
        );
        Check.Same(
            [-0.0003622452, 2.8497345268, -0.1153284121, 50.8475584447, -2.7439003885, 248.0051253912],
            Upper(arm.HubZeros),
            1e-6
        );

        // The tip's zeros are where its transfer function vanishes, and some lie to the right.
        Complex TipAt(Complex s) =>
            (
                arm.Whole.C.ToComplex()
                * (s * CreateMatrix.DenseIdentity<Complex>(8) - arm.Whole.A.ToComplex()).Solve(arm.Whole.B.ToComplex())
            )[1, 0];
        Assert.All(arm.TipZeros.Where(zero => zero.Magnitude < 1000), zero =>
            Check.Below(1e-5, TipAt(zero).Magnitude / TipAt(1.1 * zero).Magnitude)
        );
        Assert.Contains(arm.TipZeros, zero => zero.Real > 1);
        Assert.All(arm.Bode.Zip(arm.CutBode), pair =>
            Check.Below(1e-6, (pair.First.Tip / pair.Second.Tip - 1).Magnitude)
        );
        Check.Below(1e-9, (TipAt(new Complex(0, arm.Bode[200].Rate)) / arm.Bode[200].Tip - 1).Magnitude);
    }

    [Fact]
    public void APulseTurnsTheLumpedBeamsHubAsPublished()
    {
        const double Small = 1e-3;
        CableModel pulsed = Lumped with
        {
            Ends = new Ends { Torque = new([0, 0.2, 0.4], [8 * Small * Point.Out, -8 * Small * Point.Out, default]) },
        };
        ChainState[] states = Simulator
            .Run(
                pulsed.From(new Start(StartShape.Hanging)),
                [0.2, 0.4, 1],
                new() { KeepStates = true, Tolerance = 1e-10 }
            )
            .States!;
        Check.Same([0.089631522, -0.11102124, 0.025685851], states.Select(state => state.Angles[0] / Small), 1e-6);
    }

    [Theory]
    [InlineData(0.4, 0)]
    [InlineData(1.5, 1.5)]
    public void DryFrictionHoldsAHubOrBrakesItAndThenHoldsIt(double torque, double turn)
    {
        // A rigid arm of unit inertia: 1 s at 1 rad/s², then 2 s at −0.5 rad/s².
        CableModel arm = Rigs.Cable(1, RootType.Pinned, 1, 0, 1, 0, 0)
            .With(Parameter.Gravity, 0)
            .With(Parameter.RootFriction, 0.5);
        arm = arm with { Ends = new Ends { Torque = new([0, 1], [torque * Point.Out, default]) } };
        Assert.Equal(turn, arm.From(new Start(StartShape.Hanging)).Exact([50])[0, 11].Angle, 1e-5);
    }

    [Fact]
    public void ModesWritesAllThatAControllerNeeds()
    {
        Check.Mentions(
            Succeeds("modes", Path.Combine(Checkout.Root, "datasets", "hub.toml"), "--modes-keep", "3").Output,
            "exact beam",
            "2.7867",
            "zeros, torque to tip"
        );
        Assert.Equal(
            (6, 26),
            (
                File.ReadAllLines(At("out/modal-model/A.csv")).Length,
                File.ReadAllLines(At("out/state-space/B.csv")).Length
            )
        );
        Assert.Equal(26, Json("out/modes.json")["poles"]!.AsArray().Count);
        Assert.True(
            File.Exists(At("out/figures/bode-tip-phase.svg"))
                && Column("out/bode.csv", "hub_magnitude").All(double.IsPositive)
        );
    }
}
