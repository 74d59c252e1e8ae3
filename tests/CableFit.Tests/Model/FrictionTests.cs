using CableFit.Core.Observation;
using CableFit.Core.Vibration;
using CableFit.Formats.Output;
using CableFit.Formats.Tables;

namespace CableFit.Tests.Model;

/// <summary>Friction within the cable, a load beyond the tip, and a permanent bend in space.</summary>
public class FrictionTests
{
    private static readonly CableModel Cable = Rigs.PowerCable;

    private static readonly Start Held = Rigs.PowerCableStart;

    private static readonly SimulationOptions Tight = new() { Tolerance = 1e-8 };

    // One weightless link of unit length, whose joint has k = 2, s = 30 and f = 0.3.
    private static readonly CableModel Lever = Rigs.Cable(1, RootType.Joint, 1, 3, 0, 2, 0, markers: 1)
        .With(Parameter.Gravity, 0)
        .With(Parameter.FrictionMoment, 0.3)
        .With(Parameter.StickStiffness, 30);

    [Fact]
    public void OneSteadyBendLeavesTheExactMomentAndTakesTheExactWork()
    {
        var trial = new Trial(Lever.ToRig(), new ChainState([0], [1]));
        ChainState[] states = Simulator.Run(trial, Rigs.Times(0.8, 100), Tight with { KeepStates = true }).States!;
        Assert.All(states.TakeWhile(state => state.Rates[0] > 0), state =>
        {
            double bend = state.Angles[0],
                friction = 0.3 * (1 - Math.Exp(-100 * bend));
            Assert.Equal(friction, state.Frictions![0].Z, 1e-5);
            Assert.Equal(0.5, Numbers.Square(state.Rates[0]) / 2 + bend * bend + 0.3 * bend - friction / 100, 1e-6);
        });
    }

    [Fact]
    public void VeryStiffStickingIsCoulombsFrictionWhichTakesTheSameFromEachHalfSwing()
    {
        var trial = new Trial(Lever.With(Parameter.StickStiffness, 3e5).ToRig(), ChainState.AtRest([1]));
        double half = Math.PI / Math.Sqrt(2);
        Tracks tracks = Simulator.Run(trial, [half, 2 * half, 3 * half, 10 * half], new()).Markers;
        Check.Same([-0.7, 0.4, -0.1, -0.1], tracks.Points.Select(point => point.Angle), 1e-3);
    }

    [Theory]
    [InlineData("from-angles")]
    [InlineData("held")]
    public void TheMotionIsThatOfASeparateDenseSimulator(string name)
    {
        string folder = Path.Combine(Checkout.Root, "tests", "CableFit.Tests", "Model", "Simulated");
        Tracks truth = TracksReader
            .ReadRaw(new RecordingSource("", Path.Combine(folder, name + ".csv")))
            .Positions.ToTracks();
        CableModel model = (Cable with { Markers = new MarkerLayout(4) })
            .With(Parameter.LoadOffset, 0.05)
            .With(Parameter.LoadInertia, 0.00015);
        double[] angles = [0.05, 0.1273, 0.2045, 0.2818, 0.3591, 0.4364, 0.5136, 0.5909, 0.6682, 0.7455, 0.8227, 0.9];
        Start start = name == "held" ? Held : new Start(StartShape.Angles, Given: ChainState.AtRest(angles));
        Check.Below(1e-5, Simulator.Run(model.From(start), Rigs.Times(4, 10), new()).Markers.DistancesTo(truth).Max());
    }

    [Theory]
    [InlineData(0.0, false)]
    [InlineData(2.0, false)]
    [InlineData(-1.0, true)]
    public void InAnyPlaneTheLawInSpaceIsThePlanarOne(double azimuth, bool canTwist)
    {
        Point Turned(Point point) => new(point.X * Math.Cos(azimuth), point.Y, point.X * Math.Sin(azimuth));
        CableModel planar = Cable
                .With(Parameter.RootAngle, 0.3)
                .With(Parameter.LoadOffset, 0.05)
                .With(Parameter.LoadInertia, 1e-4),
            spatial = (planar with { Dimensions = 3 }).With(Parameter.RootAzimuth, azimuth);
        spatial = canTwist ? Twisting(spatial) : spatial;
        Tracks expected = planar.From(Held).Exact(Rigs.Times(1.5)).Map(Turned);
        Check.Below(
            2e-6,
            expected.DistancesTo(spatial.From(Held with { Tip = Turned(Held.Tip) }).Exact(Rigs.Times(1.5))).Max()
        );
    }

    // A hand that lets go changes only the force on the tip, so a pin in its place keeps the cable still.
    [Theory]
    [InlineData(2, false, 0.0)]
    [InlineData(2, false, 0.8)]
    [InlineData(3, false, 0.0)]
    [InlineData(3, true, 0.0)]
    public void AHeldCableIsAtRestWithTheFrictionThatItHasBuiltUp(int dimensions, bool canTwist, double current)
    {
        CableModel model = (Cable with { Dimensions = dimensions, Current = new([0], [new Point(current, 0)]) }).With(
            Parameter.Drag,
            2
        );
        Point tip = dimensions == 2 ? Held.Tip : new Point(0.1, -0.52, 0.22);
        Trial held = (canTwist ? Twisting(model) : model).From(Held with { Tip = tip });
        Assert.Contains(held.Start.Frictions!, moment => moment.Length > 0.05);
        Trial pinned = held with
        {
            Rig = held.Rig with
            {
                Ends = new Ends { Far = FarEnd.Pinned },
                FarPlace = tip,
            },
        };
        Check.Below(1e-7, Drift(pinned));
    }

    [Fact]
    public void APluckedSpanIsAtRestUnderItsPluckAndAHangingOneHasNoFriction()
    {
        CableModel span = Cable.With(Parameter.RootAngle, 1).Span(FarEnd.Clamped, 0.5, 0);
        var pluck = new Pluck(0.2, new Point(1, -6));
        Trial plucked = span.From(new Start(StartShape.Plucked) { Pluck = pluck });
        Assert.Contains(plucked.Start.Frictions!, moment => moment.Length > 0.03);
        Check.Below(1e-7, Drift(plucked with { Rig = plucked.Rig with { Pluck = pluck } }));
        Assert.Null(span.From(new Start(StartShape.Hanging)).Start.Frictions);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ACurledCableThatIsPulledOutOfItsPlaneRestsAndHasTheModesOfItsSmallMotions(bool canTwist)
    {
        CableModel model = Frictionless(Cable) with
        {
            Dimensions = 3,
            LinkCount = 6,
            Ends = new Ends { Force = Schedule.Always(Point.Out) },
        };
        model = model.With(Parameter.BendingDamping, 0) with { Markers = new MarkerLayout(6) };
        Modes modes = Modes.Of((canTwist ? Twisting(model).With(Parameter.TwistDamping, 0) : model).ToRig());
        Check.Below(1e-7, Drift(new Trial(modes.Rig, modes.Linear.State)));
        Assert.All(modes.All[..3], mode => IsASmallMotion(modes, mode, 2e-3));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void TheSmallestMotionsHaveTheStuckFrequencies(int dimensions)
    {
        CableModel model = (Cable with { Dimensions = dimensions, LinkCount = 6, Markers = new MarkerLayout(6) }).With(
            Parameter.BendingDamping,
            0
        );
        Modes slipping = Modes.Of(model.With(Parameter.LoadOffset, 0.05).ToRig()),
            stuck = slipping.Stuck()!;
        Assert.All(stuck.All[..2], mode => IsASmallMotion(stuck, mode, 5e-3));
        Check.Same(
            Modes.Of(Frictionless(model).With(Parameter.LoadOffset, 0.05).ToRig()).All.Select(mode => mode.Frequency),
            slipping.All.Select(mode => mode.Frequency),
            1e-9
        );
    }

    [Fact]
    public void ALoadBeyondTheTipMakesACompoundPendulum()
    {
        CableModel rod = Rigs.Cable(1, RootType.Pinned, 0.5, 0.4, 2, 0, 0, markers: 1)
            .With(Parameter.LoadOffset, 0.2)
            .With(Parameter.LoadInertia, 0.03);
        double rate = Math.Sqrt(9.81 * (0.2 * 0.25 + 2 * 0.7) / (0.2 * 0.25 / 3 + 2 * 0.49 + 0.03));
        Check.Near(rate, Math.Tau * Modes.Of(rod.ToRig()).All[0].Frequency, 1e-10);
        Assert.Equal(
            0.0005 * Math.Cos(3 * rate),
            rod.From(new Start(StartShape.Straight, new Point(0.0005, -0.5))).Exact([3])[0, 0].X,
            1e-8
        );
    }

    [Fact]
    public void ManyLinksWithALargeLoadHaveTheContinuousBeamsFrequencies()
    {
        CableModel beam = Rigs.Cable(200, RootType.Clamped, 1, 1, 0.8, 3, 0)
            .With(Parameter.Gravity, 0)
            .With(Parameter.LoadOffset, 0.15)
            .With(Parameter.LoadInertia, 0.01);
        Assert.All(new ExactBeam(Beam.Of(beam)!).Frequencies(3).Zip(Modes.Of(beam.ToRig()).All), pair =>
            Check.Near(pair.First, pair.Second.Frequency, 0.01)
        );
    }

    [SkippableTheory]
    [InlineData(2)]
    [InlineData(3)]
    public void MujocoMovesTheExportedBendAndLoadAsWeDo(int dimensions)
    {
        Skip.IfNot(Mujoco.IsInstalled, "MuJoCo is not installed.");
        CableModel model = (Frictionless(Cable) with { LinkCount = 4, Dimensions = dimensions })
            .With(Parameter.LoadOffset, 0.05)
            .With(Parameter.LoadInertia, 0.001);
        Trial trial = model.From(Held);
        Tracks ours = trial.Exact(Rigs.Times(1));
        using var peer = new Mujoco(Mjcf.Write("cable", trial), 1 / 30.0, 2000);
        Check.Below(1e-5, ours.DistancesTo(ours.With([.. peer.Rows().Take(ours.Rows).SelectMany(row => row)])).Max());
    }

    [Fact]
    public void TheExportGivesFrictionAsFrictionlossAndSaysSo()
    {
        string model = Mjcf.Write("cable", Cable.From(Held));
        Assert.Equal(12, model.Split("frictionloss=\"0.06\"").Length - 1);
        Check.Mentions(model, "the nearest that MuJoCo has");
    }

    private static CableModel Frictionless(CableModel model) =>
        model.Without(Parameter.FrictionMoment).Without(Parameter.StickStiffness);

    private static CableModel Twisting(CableModel model) =>
        model.With(Parameter.Diameter, 0.03).With(Parameter.TwistStiffness, 0.1).With(Parameter.TwistDamping, 0.002);

    private static double Drift(Trial trial)
    {
        Tracks tracks = trial.Exact([0, 0.3]);
        return Enumerable.Range(0, tracks.Markers).Max(marker => tracks[1, marker].DistanceTo(tracks[0, marker]));
    }

    // Set moving in one mode, the cable is farthest out after a quarter of a period, and back at rest after half.
    private static void IsASmallMotion(Modes modes, Mode mode, double share)
    {
        const double Speed = 1e-5;
        Rig rig = modes.Rig;
        Point[] movements = modes.Movements(mode),
            directionRates = Numbers.Generate(rig.Count, i =>
                Speed / rig.Links[i].Length * (movements[i + 1] - movements[i])
            );
        ChainState state = rig.StateOf(rig.Directions(modes.Pose), directionRates) with
        {
            Twists = modes.Linear.State.Twists,
            Spins = rig.HasTwist ? Array.ConvertAll(mode.Angles[rig.AngleCount..], turn => Speed * turn) : null,
        };
        double[] times = [0, 0.25 / mode.Frequency, 0.5 / mode.Frequency];
        Tracks tracks = Simulator.Run(new Trial(rig, state), times, new() { Tolerance = 1e-10 }).Markers;
        double Moved(int row) =>
            Enumerable.Range(0, tracks.Markers).Max(marker => tracks[row, marker].DistanceTo(tracks[0, marker]));
        Check.Near(Speed / (Math.Tau * mode.Frequency), Moved(1), share);
        Check.Below(share * Moved(1), Moved(2));
    }
}
