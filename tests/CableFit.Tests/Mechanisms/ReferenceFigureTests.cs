using CableFit.Mechanisms.Dynamics;
using static CableFit.Tests.Support.Machines;

namespace CableFit.Tests.Mechanisms;

/// <summary>
/// The mechanisms of Pacheco (2006) and Coutinho (2019), with figures that were computed in two other ways.
/// </summary>
public class ReferenceFigureTests : Scratch
{
    [Fact]
    public void ADrivenSliderCrankHasThePublishedKinematicsAndLoads()
    {
        CableMotion motion = Experiment(SliderCrank(onCrank: "drive = '10 t'")).Simulate();
        Assert.Equal(0.5690416, motion.Tracks.X(1)[0], 1e-7);
        Check.Same([-2.101325, -6.026714], [motion.Joints["v3"][0], motion.Joints["a3"][0]], 1e-6);
        Check.Same(
            [7.162890, -39.10686, 8.797165],
            Row(motion.Forces, 0, "joint1_effort", "joint1_fx", "joint1_fy"),
            5e-6
        );
        Check.Below(1e-6, motion.Forces["energy_residual"].Max(Math.Abs));
    }

    [Fact]
    public void AReleasedSliderCrankMovesAsPublishedAndHasThreeRedundantConstraints()
    {
        CableExperiment experiment = Experiment(SliderCrank());
        Assert.Equal((1, 3), (experiment.Mechanism().Mobility, experiment.Mechanism().RedundantConstraints));
        var joints = experiment.Simulate().Joints;
        Assert.Equal(-6.503999, joints["a1"][0], 1e-6);
        Check.Same([-0.7143503, -4.131457], joints["q1"][1..3].Select(turn => Math.PI / 3 + turn), 1e-6);
        Check.Same([-7.397151, -1.242609], joints["v1"][1..3], 1e-6);
    }

    [Fact]
    public void TheSphericalDoublePendulumMovesAsPublished()
    {
        double mass = 7801 * Math.PI * 0.025 * 0.025;
        var (along, across) = (mass * 0.025 * 0.025 / 2, mass * (3 * 0.025 * 0.025 + 1) / 12);
        CableMotion motion = Experiment(
                Header
                    + Body("upper", mass, new Point(0.5, 0), along, across, across)
                    + Body("lower", mass, new Point(1, 0, 0.5), across, across, along)
                    + Joint("spherical", "ground", "upper", default, Point.Up)
                    + Joint("spherical", "upper", "lower", new Point(1, 0), Point.Up)
                    + Mark("lower", new Point(1, 0, 1))
            )
            .Simulate();
        double[] Tip(int row) => [motion.Tracks.X(0)[row], motion.Tracks.Y(0)[row], motion.Tracks.Z(0)[row]];
        Check.Same([1.1255021, -1.3784423, 0.4994598], Tip(1), 1e-7);
        Check.Same([-1.3929151, -1.1744389, -0.4024676], Tip(2), 1e-7);
        Check.Same([0.6495939, -1.1335335, -0.2867468], Tip(4), 1e-7);
        Check.Same([0, 42.960424, 0], Row(motion.Forces, 0, "joint1_fx", "joint1_fy", "joint1_fz"), 1e-6);
        Check.Below(1e-6, motion.Forces["energy"].Max(Math.Abs));
    }

    [Fact]
    public void ComputedTorqueLeavesTheErrorOfItsOwnLinearEquation()
    {
        CableMotion motion = CableExperiment.Load(Dataset("arm")).With("simulation.tolerance", 1e-10).Simulate();
        string[] efforts = ["joint1_effort", "joint2_effort", "joint3_effort"];
        Check.Same([22.569649, 97.870647, 26.471707], Row(motion.Forces, 0, efforts), 1e-6);
        Check.Same([-1.029068, 61.191220, 14.521958], Row(motion.Forces, 50, efforts), 1e-6);
        Check.Same(
            [20.301806, 23.685440, 6.767269],
            Row(motion.Joints, 50, "q1", "q2", "q3").Select(double.RadiansToDegrees),
            1e-6
        );
        double root = Math.Sqrt(15);
        double Exact(double t) =>
            35
            * (
                1 - Math.Exp(-1.3158 * t) - 1.3158 / (2 * root) * (Math.Exp((root - 5) * t) - Math.Exp((-root - 5) * t))
            );
        Check.Same(motion.Joints["t"].Select(Exact), motion.Joints["q2"].Select(double.RadiansToDegrees), 1e-9);
    }

    [Fact]
    public void TheSpatialArmHasThePublishedTermsAndAJacobianThatIsItsPositionsSlope()
    {
        RigidMechanism arm = Experiment(SpatialArm).Mechanism();
        double[] q = [0.3, -0.6, 0.25];
        double[] rates = [1, -2, 0.5];
        Check.Same(
            [0.8563187, 0.03801483, -0.2853956, 0.03801483, 0.5714816, 0.4865797, -0.2853956, 0.4865797, 1],
            arm.MassMatrix(q).Cast<double>(),
            1e-7
        );
        Check.Same([-0.6001089, -0.5445289, -1.0265845], arm.VelocityTerms(q, rates), 1e-7);
        Check.Same([0, 10.291741, 7.009417], arm.GravityTerms(q), 1e-6);
        Check.Same(
            [0.8563187 - 0.6001089, 0.03801483 - 0.5445289 + 10.291741, -0.2853956 - 1.0265845 + 7.009417],
            arm.JointEfforts(q, rates, [1, 0, 0]),
            1e-6
        );

        double[,] jacobian = arm.Jacobian(^1, q);
        foreach (int joint in Enumerable.Range(0, 3))
        {
            double[] At(double shift) => arm.Position(^1, q.Select((value, i) => i == joint ? value + shift : value));
            Check.Same(
                At(1e-6).Zip(At(-1e-6), (above, below) => (above - below) / 2e-6),
                Numbers.Generate(3, row => jacobian[row, joint]),
                1e-8
            );
        }
        Check.Same(
            [0, 1, 0, 0, 0, 0],
            [.. Numbers.Generate(3, row => jacobian[3 + row, 0]), .. Numbers.Generate(3, row => jacobian[3 + row, 2])],
            1e-12
        );
        Assert.Throws<ArgumentException>(() => arm.GravityTerms([1, 2]));
        Assert.Throws<InvalidOperationException>(() => Experiment(SliderCrank()).Mechanism().GravityTerms([1]));
    }

    [Fact]
    public void TheFiveBarsMotorsHaveThePublishedRatesAndTorquesForItsTipsMotion()
    {
        CableMotion motion = CableExperiment
            .Load(Dataset("five-bar"))
            .With("point.path", "0.05 + 0.5 t + t^2 / 2, 0.3 - 0.2 t + t^2")
            .With("simulation.duration", 0.05)
            .Simulate();
        Check.Same([-1.7825067, -2.6622616], Row(motion.Joints, 0, "v1", "v2"), 1e-7);
        Check.Same([-1.1005095, 1.2225182], Row(motion.Forces, 0, "joint1_effort", "joint2_effort"), 1e-7);
        var joints = Parse(File.ReadAllText(Dataset("five-bar"))).Joints;
        Check.Same(
            [2.1933529, 0.5220237],
            Numbers
                .Generate(2, i => (joints[i + 2].At - joints[i].At).Angle - Math.PI / 2)
                .Select(angle => (angle + Math.Tau) % Math.Tau),
            1e-7
        );
        Assert.Equal(0.3 - 0.01 + 0.0025, motion.Tracks.Y(0)[^1], 1e-7);
    }

    [Fact]
    public void ALoopOfThirtyBodiesHasTwentyEightFreedomsAndDoesNotDrift()
    {
        static Point Corner(int i) => new(Math.Cos(Math.PI * i / 30), -0.3 * Math.Sin(Math.PI * i / 30));
        static string Name(int i) => i is < 0 or 30 ? "ground" : Invariant($"b{i}");
        string text =
            string.Concat(Numbers.Generate(30, i => Rod(Name(i), 1, Corner(i), Corner(i + 1))))
            + string.Concat(Numbers.Generate(31, i => Hinge(Name(i - 1), Name(i), Corner(i))));
        MechanismMotion motion = Parse(text).Run(Rigs.Times(1, 10), tolerance: 1e-5);
        Assert.Equal((28, 3), (motion.Assembly.Mobility, motion.Assembly.Redundant));
        Check.Below(1e-7, motion.Forces.Max(row => row.Loads.Gap));
        Check.Below(1e-4, motion.Forces.Max(row => Math.Abs(motion.EnergyResidual(row.Loads))));
    }

    private static IEnumerable<double> Row(
        IReadOnlyDictionary<string, double[]> table,
        int row,
        params string[] names
    ) => names.Select(name => table[name][row]);

    private CableExperiment Experiment(string text) =>
        CableExperiment.Load(Write("machine.toml", text + "[simulation]\nduration = 2\nrate = 2\ntolerance = 1e-8\n"));
}
