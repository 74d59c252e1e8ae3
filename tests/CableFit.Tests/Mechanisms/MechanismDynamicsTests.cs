using CableFit.Mechanisms.Dynamics;
using CableFit.Mechanisms.Parts;
using static CableFit.Tests.Support.Machines;

namespace CableFit.Tests.Mechanisms;

/// <summary>Against MuJoCo, against the cable's chain, and against exact solutions.</summary>
public class MechanismDynamicsTests : Scratch
{
    private const string Weightless = "[environment]\ngravity = 0\n";

    private static readonly string[] Types =
    [
        "revolute",
        "prismatic",
        "cylindrical",
        "spherical",
        "universal",
        "planar",
        "fixed",
        "free",
    ];

    [SkippableFact]
    public void RandomOpenChainsMoveAsInMujoco()
    {
        Skip.IfNot(Mujoco.IsInstalled, "MuJoCo is not installed.");
        foreach (int seed in Enumerable.Range(0, Types.Length))
        {
            Mechanism chain = Parse(RandomChain(seed));
            Tracks ours = chain.Run(Rigs.Times(0.5)).Points;
            using var peer = new Mujoco(Mjcf(chain), 1 / 30.0, 300);
            Check.Below(
                1e-6,
                ours.DistancesTo(ours.With([.. peer.Rows().Take(ours.Rows).SelectMany(row => row)])).Max()
            );
        }
    }

    [Fact]
    public void TheOrderOfTheJointsChangesNothingAndEnergyIsAccountedFor()
    {
        foreach (int seed in Enumerable.Range(0, Types.Length))
        {
            // A joint from the last body to the ground closes a loop, and holds nothing.
            string chain = RandomChain(seed) + Joint("free", "b2", "ground", default, Point.Up);
            Mechanism mechanism = Parse(chain);
            Mechanism reversed = mechanism with
            {
                Joints = [.. Enumerable.Reverse(mechanism.Joints)],
                Values = mechanism.Values.SetItems(
                    MechanismParameter.OfJoints.Select(key =>
                        KeyValuePair.Create(key, Enumerable.Reverse(mechanism.Values[key]).ToArray())
                    )
                ),
            };
            MechanismMotion[] motions =
            [
                .. new[] { Parse(RandomChain(seed)), mechanism, reversed }.Select(one => one.Run(Rigs.Times(0.4, 10))),
            ];
            Assert.All(motions, motion =>
            {
                Check.Below(1e-7, motions[0].Points.DistancesTo(motion.Points).Max());
                Check.Below(1e-6, motion.Forces.Max(row => Math.Abs(motion.EnergyResidual(row.Loads))));
            });
            var (open, closed) = (motions[0].Forces[^1].Loads.Joints, motions[2].Forces[^1].Loads.Joints);
            Check.Below(
                1e-5,
                Enumerable
                    .Range(0, 3)
                    .Max(i =>
                        open[i].Force.DistanceTo(closed[3 - i].Force) + open[i].Moment.DistanceTo(closed[3 - i].Moment)
                    )
            );
        }
    }

    [Fact]
    public void HingedRodsMoveAndPullAsTheCablesChainDoes()
    {
        var random = new Random(4);
        Rig rig = Rigs.RandomRig(random, 4) with { Drag = 0, TipMass = 0 };
        ChainState state = Rigs.RandomState(random, 4);
        rig = rig with { Markers = Link.FarEnds(rig.Links) };
        Point[] nodes = rig.Nodes(state.Angles);
        string LinkAndJoint(int i)
        {
            var (link, joint) = (rig.Links[i], rig.Joints[i]);
            string constants = Invariant(
                $"stiffness = {joint.Stiffness}\ndamping = {joint.Damping}\nrest_angle = "
                    + $"{-rig.Bend(state.Angles, i)}\nrate = {Rig.Across(state.Rates, i)}"
            );
            return Body(
                    Invariant($"b{i}"),
                    link.Mass,
                    nodes[i] + link.Center * Point.Along(state.Angles[i]),
                    link.Inertia
                )
                + Hinge(i == 0 ? "ground" : Invariant($"b{i - 1}"), Invariant($"b{i}"), nodes[i], constants)
                + Mark(Invariant($"b{i}"), nodes[i + 1]);
        }
        double[] times = Rigs.Times(1);
        MechanismMotion motion = Parse(
                Invariant($"[environment]\ngravity = {rig.Gravity}\n")
                    + string.Concat(Numbers.Generate(4, LinkAndJoint))
            )
            .Run(times);
        var trial = new Trial(rig, state);
        Check.Below(1e-7, trial.Exact(times).DistancesTo(motion.Points).Max());
        ForceRow last = ForceHistory.Of(trial, times, new() { Tolerance = 1e-9 }).Rows[^1];
        JointReaction root = motion.Forces[^1].Loads.Joints[0];
        Check.Below(1e-5, (last.Root + root.Force).Length + (last.RootMoment + root.Moment).Length);
    }

    [Fact]
    public void APointMassOnABallJointIsAConicalPendulum()
    {
        var bob = new Point(0.6, -0.8);
        double rate = Math.Sqrt(9.81 / 0.8);
        string text =
            Body("bob", 2, bob, 0)
            + Joint("spherical", "bob", "ground", default, Point.Up, Invariant($"rate = [0, {-rate}, 0]"));
        Tracks tracks = Parse(text).Run([0, 5]).Points;
        Check.Below(
            1e-6,
            tracks[1, 0].DistanceTo(new Point(0.6 * Math.Cos(5 * rate), -0.8, -0.6 * Math.Sin(5 * rate)))
        );
    }

    [Theory]
    [InlineData("", 10)]
    [InlineData("damping = 1e7", 0)]
    public void AMassOnASpringSwingsExactlyAndAStiffDamperCostsFewSteps(string more, double rate)
    {
        string text =
            Weightless
            + Body("block", 2, new Point(1, 0), 0)
            + Joint("prismatic", "ground", "block", new Point(1, 0), new Point(1, 0))
            + $"[[spring]]\nbodies = ['ground', 'block']\nfrom = [0, 0]\nto = [1, 0]\nstiffness = 200\n"
            + $"length = 0.9\n{more}\n";
        MechanismMotion motion = Parse(text).Run([0, 2], tolerance: 1e-7);
        Assert.Equal(
            0.9 + 0.1 * (rate > 0 ? Math.Cos(2 * rate) : Math.Exp(-2 * 200 / 1e7)),
            motion.Points[1, 0].X,
            1e-7
        );
        Check.Below(3000, MechanismRun.Finished(motion.Trial, [2], motion.Options).Motions()[0]!.Steps);
    }

    [Theory]
    [InlineData(0.4, 0)]
    [InlineData(1.5, 1.5)]
    public void DryFrictionHoldsABlockOrBrakesItAndThenHoldsIt(double push, double travel)
    {
        string keys = Invariant($"slide_friction = 0.5\neffort = [[0, {push}], [1, 0]]");
        string text =
            Weightless
            + Body("block", 1, default, 0)
            + Joint("prismatic", "ground", "block", default, new Point(1, 0), keys);
        Assert.Equal(travel, Parse(text).Run([0, 50], tolerance: 1e-8).Points[1, 0].X, 1e-6);
    }

    [Fact]
    public void FrictionInEveryJointOfADrivenLoopCostsTheDriveItsPower()
    {
        double Effort(string more) =>
            Parse(
                    SliderCrank(
                        "drive = '10 t'\n" + more,
                        more.Replace("friction", "slide_friction", StringComparison.Ordinal)
                    )
                )
                .Run([0])
                .Forces[0]
                .Loads.Joints[0]
                .Effort;
        Assert.Equal(2 + 2 * 0.2101325, Effort("friction = 2") - Effort(""), 1e-6);
    }

    [Fact]
    public void PidControlFollowsItsLinearEquationAndKeepsToItsLimit()
    {
        // With these gains the error has a triple root at −2.
        string Wheel(string more) =>
            Weightless
            + Body("wheel", 1, default, 0.5)
            + Hinge("ground", "wheel", default, "control = 'pid'\ntarget = 1\ngains = [6, 4, 3]\n" + more);
        Assert.All(Parse(Wheel("")).Run(Rigs.Times(3, 5)).Forces, row =>
            Assert.Equal(
                1 - (1 + 2 * row.Time - 4 * row.Time * row.Time) * Math.Exp(-2 * row.Time),
                row.Loads.State.Coordinates[0],
                1e-7
            )
        );
        Reactions limited = Parse(Wheel("limit = 0.1")).Run([0, 1]).Forces[1].Loads;
        Check.Same([0.1, 0.1], [limited.Joints[0].Effort, limited.State.Coordinates[0]], 1e-8);
    }

    [Fact]
    public void ComputedTorqueSteersALoopAlongItsPointsPathWithTheIdealMotorsTorques()
    {
        CableExperiment ideal = CableExperiment.Load(Dataset("five-bar")).With("simulation.tolerance", 1e-8);
        CableExperiment steered = Enumerable
            .Range(1, 2)
            .Aggregate(ideal, (one, joint) =>
                one.With(Invariant($"joint[{joint}].control"), "computed-torque")
                    .With(Invariant($"joint[{joint}].gains"), [100, 0, 20])
            );
        CableMotion motion = steered.Simulate();
        Check.Same(ideal.Simulate().Forces["joint2_effort"], motion.Forces["joint2_effort"], 1e-6);
        Check.Same([0.3 + 0.05 * Math.Sin(Math.Tau * 0.103515625)], [motion.Tracks.Y(0)[50]], 1e-7);
    }

    [Fact]
    public void APointOnAPathIsPushedByTheForceThatItsMassNeeds()
    {
        string text =
            Body("ball", 2, default, 0.1)
            + Joint("free", "ground", "ball", default, Point.Up)
            + Mark("ball", default)
            + "path = ['t^2', 0, 'sin(t)']\n";
        Point force = Parse(text).Run([0, 1]).Forces[1].Loads.Guides[0];
        Check.Below(1e-9, force.DistanceTo(2 * new Point(2, 9.81, -Math.Sin(1))));
    }

    [Fact]
    public void AnEffortMayReadTheJointsAndTheSprings()
    {
        string Block(string keys) =>
            Body("block", 2, new Point(1, 0), 0)
            + Joint("prismatic", "ground", "block", new Point(1, 0), new Point(1, -1), keys)
            + "[[spring]]\nbodies = ['ground', 'block']\nfrom = [0, 0]\nto = [1, 0]\n";
        Tracks given = Parse(Block("slide_stiffness = 30\nslide_damping = 2") + "stiffness = 50\ndamping = 3")
            .Run(Rigs.Times(1))
            .Points;
        Tracks written = Parse(Block("effort = '-30 q1 - 2 v1'") + "pull = '50 (d1 - 1) + 3 w1'")
            .Run(Rigs.Times(1))
            .Points;
        Check.Below(1e-8, given.DistancesTo(written).Max());
    }

    [Fact]
    public void AStartIsAssembledOnTheBranchThatWasGiven()
    {
        Tracks tracks = Parse(SliderCrank(onCrank: "start = '480 deg'")).Run([0]).Points;
        Check.Below(1e-9, tracks[0, 0].DistanceTo(new Point(-0.2, 0)) + tracks[0, 1].DistanceTo(new Point(0.3, 0)));
    }

    [Fact]
    public void ACableOnAMechanismMovesAsOnAPathOfItsPoint()
    {
        Succeeds("simulate", Dataset("slider-crank"), "--duration", "2");
        static Point Slider(double t)
        {
            Point pin = 0.08 * Point.Along(Math.PI + 6 * (t - 0.5 * (1 - Math.Exp(-2 * t))));
            return new Point(pin.X + Math.Sqrt(0.36 + 0.0064 - pin.Y * pin.Y), 0);
        }
        CableModel rope = Rigs.Cable(12, RootType.Joint, 1.2, 0.14, 0.05, 0.014, 0.004, markers: 6) with
        {
            Ends = new Ends { RootDrive = new Drive(Rigs.Path(2, Slider)) },
        };
        Tracks carried = Table("out/tracks.csv");
        Check.Below(2e-5, rope.From(new Start(StartShape.Hanging)).Exact(carried.Times).DistancesTo(carried).Max());
        Assert.Equal(Slider(2).X, Column("out/mechanism/tracks.csv", "x1")[^1], 1e-6);
    }

    // Three bodies, with each type of joint in turn among them.
    private static string RandomChain(int seed)
    {
        var random = new Random(seed);
        Point Place() => 0.3 * new Point(random.Between(-1, 1), random.Between(-1, 1), random.Between(-1, 1));
        string Part(int i)
        {
            string type = Types[(seed + 3 * i) % Types.Length];
            string turning = type is "prismatic" or "fixed" ? "" : "stiffness = 2\ndamping = 0.05\n";
            string sliding = type is "prismatic" or "cylindrical" or "planar" or "free"
                ? "slide_stiffness = 60\nslide_damping = 1\n"
                : "";
            double[] tensor =
            [
                .. Numbers.Generate(3, _ => random.Between(0.03, 0.04)),
                .. Numbers.Generate(3, _ => random.Between(-0.003, 0.003)),
            ];
            return Body(Invariant($"b{i}"), random.Between(0.5, 2), Place(), tensor)
                + Joint(
                    type,
                    i == 0 ? "ground" : Invariant($"b{i - 1}"),
                    Invariant($"b{i}"),
                    Place(),
                    Place(),
                    turning + sliding
                )
                + Mark(Invariant($"b{i}"), Place());
        }
        return string.Concat(Numbers.Generate(3, Part));
    }
}
