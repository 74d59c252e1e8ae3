using CableFit.Core.Statics;
using CableFit.Formats.Output;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Tests.Model;

public class DynamicsTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 8)];

    internal static Rig SteelChain(int links) =>
        new(
            [.. Enumerable.Repeat(new Link(1, 15.3172277, 0.5, 1.27882896), links)],
            new Joint[links],
            0,
            9.80665,
            0,
            [links]
        );

    // Pacheco (2006): steel rods released from the horizontal.
    [Theory]
    [InlineData(1, -14.7030829)]
    [InlineData(2, -12.6034893, 4.1932933)]
    [InlineData(3, -12.4425401, 3.3876413, -1.1270985)]
    [InlineData(10, -12.4300706, 3.3252235, -0.8895453)]
    public void SteelChainHasThePublishedReleaseAccelerations(int links, params double[] expected) =>
        Check.Same(
            expected,
            Accelerations(SteelChain(links), ChainState.AtRest([.. Enumerable.Repeat(Math.PI / 2, links)]))
                .Take(expected.Length),
            2e-7
        );

    // After Coutinho (2019), whose angles are relative and begin at +x.
    [Fact]
    public void DenseEquationsGiveThePublishedTermsOfTwoRods()
    {
        var rig = new Rig([Link.Rod(1, 1), Link.Rod(1, 1)], new Joint[2], 0, 9.81, 0, []);
        var state = new ChainState([2 * Math.PI / 3, Math.PI], [1, 3]);
        var toAbsolute = Matrix<double>.Build.DenseOfRowArrays([1, 0], [1, 1]);
        Check.Same(
            [2.1666667, 0.5833333, 0.5833333, 0.3333333],
            (toAbsolute.Transpose() * DenseEquations.Mass(rig, state.Angles) * toAbsolute).Enumerate(),
            1e-7
        );
        Check.Same([-3.4641016, 0.4330127], toAbsolute.Transpose() * DenseEquations.Centripetal(rig, state), 1e-7);
        Check.Same([12.7435638, 0], toAbsolute.Transpose() * DenseEquations.Gravity(rig, state.Angles), 1e-7);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void KernelAgreesWithTheDenseEquations(int seed)
    {
        var random = new Random(seed);
        Rig rig = Rigs.RandomRig(random, 1 + 3 * seed);
        ChainState state = Rigs.RandomState(random, rig.Count, size: 20);
        Check.Below(1e-8, Imbalance(rig, state, Accelerations(rig, state)));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ImplicitStageSolvesTheDenseEquationsInThreeNewtonSteps(int seed)
    {
        const double G = 0.004;
        var random = new Random(seed);
        Rig rig = Rigs.RandomRig(random, 2 + seed) with { Drag = 0 };
        ChainState state = Rigs.RandomState(random, rig.Count);
        double[] alpha = Accelerations(rig, state, G, 3);
        var moved = new ChainState(
            [.. state.Angles.Zip(alpha, (angle, a) => angle + G * G * a)],
            [.. state.Rates.Zip(alpha, (rate, a) => rate + G * a)]
        );
        Check.Below(1e-9, Imbalance(rig, moved, alpha));
    }

    [Fact]
    public void TableausMeetTheOrderConditions() => Assert.All(new[] { Tableau.Explicit, Tableau.Implicit }, method =>
        {
            static double[] OfRates(StageWeight[] weights) => Array.ConvertAll(weights, weight => weight.Rate);
            double[][] rows =
            [
                [0],
                .. method.EarlierWeights[1..].Select(row => (double[])[.. OfRates(row), method.Diagonal]),
            ];
            double[] b = rows[^1],
                c = method.Nodes;
            double[] Times(double[] values) => Array.ConvertAll(rows, row => Numbers.Dot(row, values));
            double[] Power(int power) => Array.ConvertAll(c, node => Math.Pow(node, power));
            Check.Same(
                Enumerable.Range(1, method.Order).Select(k => 1.0 / k),
                Enumerable.Range(0, method.Order).Select(k => Numbers.Dot(b, Power(k))),
                1e-12
            );
            Check.Same(
                [1 / 6.0, 1 / 12.0, 1 / 24.0, 1 / 8.0],
                new[] { Times(c), Times(Power(2)), Times(Times(c)), [.. c.Zip(Times(c), (x, y) => x * y)] }.Select(
                    tree => Numbers.Dot(b, tree)
                ),
                1e-12
            );
            Check.Same(
                [0, 0, 0],
                Enumerable.Range(0, 3).Select(k => Numbers.Dot(OfRates(method.ErrorWeights), Power(k))),
                1e-12
            );
        });

    [Fact]
    public void WidePendulumReturnsAfterItsEllipticPeriod()
    {
        const double Amplitude = 2.5;
        double period =
            4
            * Math.Sqrt(1.5 / 9.81)
            * Integrate.GaussLegendre(
                phi => 1 / Math.Sqrt(1 - Numbers.Square(Math.Sin(Amplitude / 2) * Math.Sin(phi))),
                0,
                Math.PI / 2
            );
        Trial trial = Rigs.Cable(1, RootType.Pinned, 1.5, 0, 2, 0, 0, markers: 1)
            .From(new Start(StartShape.Straight, Point.Along(Amplitude)));
        Tracks tracks = Simulator.Run(trial, [0.25 * period, 2.5 * period, 5 * period], new()).Markers;
        Check.Same(
            [0, 0, 0],
            tracks.Points.Zip([0, -Amplitude, Amplitude], (point, angle) => point.DistanceTo(1.5 * Point.Along(angle))),
            1e-5
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void EnergyIsConservedWithoutDamping(bool isImplicit)
    {
        var random = new Random(3);
        Rig rig = Rigs.RandomRig(random, 6, isLossy: false);
        var options = new SimulationOptions
        {
            KeepStates = true,
            Tolerance = 1e-7,
            Method = isImplicit ? Tableau.Implicit : Tableau.Explicit,
        };
        ChainState[] states = Simulator
            .Run(new Trial(rig, Rigs.RandomState(random, 6)), Rigs.Times(5), options)
            .States!;
        Assert.All(states, state => Assert.Equal(Energy(rig, states[0]), Energy(rig, state), 1e-4));
    }

    [Fact]
    public void LossesAddUpToTheEnergyThatDisappears()
    {
        Trial trial = Rigs.Rope.With(Parameter.Drag, 0.05).From(Rigs.RopeStart);
        ChainState last = Simulator.Run(trial, [3], new() { KeepStates = true }).States![0];
        EnergyFlow loss = ForceHistory.Of(trial, [3], new()).Flow;
        Check.Near(Energy(trial.Rig, trial.Start) - Energy(trial.Rig, last), loss.Lost, 1e-3);
        Assert.All(new[] { loss.Root, loss.Joints, loss.Drag }, part => Assert.InRange(part / loss.Lost, 0.1, 0.8));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(8)]
    public void EveryLaneWidthGivesEachTrialItsOwnMotion(int lanes)
    {
        Trial[] trials = Numbers.Generate(9, i =>
            Rigs.Rope.With(Parameter.BendingStiffness, 0.01 * (1 + i))
                .With(Parameter.Drag, 0.02 * i)
                .From(Rigs.RopeStart, release: 0.013 * i)
        );
        Motion?[] motions = Simulator.Run(trials, Rigs.Times(2), new() { Lanes = lanes });
        Assert.All(trials.Zip(motions), pair =>
            Check.Below(1e-5, pair.Second!.Markers.DistancesTo(pair.First.Exact(Rigs.Times(2))).Max())
        );
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1e6, 1)]
    [InlineData(1, 0)]
    [InlineData(1, 1e6)]
    [InlineData(1e6, 1e6)]
    [InlineData(1e3, 1e-3)]
    public void ExtremeValuesTakeBoundedTimeAndCanBeFollowed(double stiffnessFactor, double dampingFactor)
    {
        const int MostSteps = 40_000;
        Trial usual = Rigs.Rope.From(Rigs.RopeStart);
        Trial extreme = Rigs
            .Rope.With(Parameter.BendingStiffness, 0.014 * stiffnessFactor)
            .With(Parameter.BendingDamping, 0.0087 * dampingFactor)
            .From(Rigs.RopeStart);
        Motion?[] motions = Simulator.Run([extreme, usual], Rigs.Times(0.5), new() { MostSteps = MostSteps });
        Check.Below(1e-4, motions[1]!.Markers.DistancesTo(usual.Exact(Rigs.Times(0.5))).Max());
        Check.Below(2 * MostSteps, motions[1]!.Steps);

        // The stiffest of these is chaotic, so its accuracy is the checked run's to ensure.
        Motion followed = CheckedRun.Of(extreme, Rigs.Times(0.5), new()).Motion;
        Check.Below(
            1e-4,
            followed
                .Markers.DistancesTo(Simulator.Run(extreme, Rigs.Times(0.5), new() { Tolerance = 1e-10 }).Markers)
                .Max()
        );
    }

    [Fact]
    public void ALaneThatIsNotANumberIsDroppedAlone()
    {
        Trial usual = Rigs.Rope.From(Rigs.RopeStart);
        Motion?[] motions = Simulator.Run(
            [usual with { Rig = usual.Rig with { TipMass = double.NaN } }, usual],
            Rigs.Times(1),
            new()
        );
        Assert.Null(motions[0]);
        Check.Below(1e-5, motions[1]!.Markers.DistancesTo(usual.Exact(Rigs.Times(1))).Max());
    }

    [Fact]
    public void FineModelsTakeNoMoreStepsThanCoarseOnes()
    {
        int Steps(int links) =>
            Simulator.Run((Rigs.FineRope with { LinkCount = links }).From(Rigs.RopeStart), Rigs.Times(1), new()).Steps;
        Check.Below(1.5 * Steps(30), Steps(300));
    }

    [Fact]
    public void AStepAllocatesNothing()
    {
        Trial trial = Rigs.Rope.With(Parameter.Drag, 0.1).From(Rigs.RopeStart);
        var stepper = new Stepper<Lanes1>(new PlanarKernel<Lanes1>([trial]), [true]);
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int step = 0; step < 50; step++)
            {
                stepper.Attempt(step % 2 == 0 ? Tableau.Implicit : Tableau.Explicit, 1e-4, 1e-5);
                stepper.Accept(stepper.Now + 1e-4);
            }
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
        Allocated();
        Assert.Equal(0, Allocated());
    }

    [SkippableTheory]
    [InlineData("rope")]
    [InlineData("rod")]
    [InlineData("unequal")]
    [InlineData("pendulum")]
    public void ExportedModelMovesTheSameInMujoco(string rig)
    {
        Skip.IfNot(Mujoco.IsInstalled, "MuJoCo is not installed.");
        var random = new Random(1);
        Trial trial = rig switch
        {
            "rope" => Rigs.Rope.From(Rigs.RopeStart),
            "rod" => (Rigs.Rod with { LinkCount = 7, Root = RootType.Clamped })
                .With(Parameter.RestCurvature, 0.1, -0.2)
                .From(Rigs.RodStart),
            "unequal" => new Trial(Rigs.RandomRig(random, 4) with { Drag = 0 }, Rigs.RandomState(random, 4)),
            _ => Rigs.Cable(1, RootType.Pinned, 1, 0, 0.15, 0, 0, markers: 1)
                .From(new Start(StartShape.Straight, new Point(1, -1))),
        };
        Tracks ours = Simulator.Run(trial, Rigs.Times(3), new()).Markers;
        using var peer = new Mujoco(Mjcf.Write("a <name> & more", trial), 1 / 30.0);
        Check.Below(
            1e-4,
            ours.DistancesTo(
                    new Tracks(ours.Times, ours.Markers, [.. peer.Rows().Take(ours.Rows).SelectMany(row => row)])
                )
                .Max()
        );
    }

    [SkippableTheory]
    [InlineData(90, 1)]
    [InlineData(120, 2)]
    [InlineData(400, 5)]
    public void MujocoLoadsAnExportOfManyLinks(int links, int files)
    {
        Skip.IfNot(Mujoco.IsInstalled, "MuJoCo is not installed.");
        DirectoryInfo folder = Directory.CreateTempSubdirectory("cablefit-test");
        Trial trial = Rigs.Cable(links, RootType.Pinned, 1, 0.1, 0, 0.01, 0, markers: 1)
            .From(new Start(StartShape.Straight, new Point(0.6, -0.8)));
        foreach (var (name, text) in Mjcf.Files("long", trial))
            File.WriteAllText(Path.Combine(folder.FullName, name), text);
        Assert.Equal(files, folder.GetFiles().Length);
        Point last = Mujoco.StartOf(Path.Combine(folder.FullName, "model.xml"), Invariant($"link{links}"));
        folder.Delete(recursive: true);
        Check.Below(1e-9, last.DistanceTo((1 - trial.Rig.Links[^1].Length) * new Point(0.6, -0.8)));
    }

    private static double[] Accelerations(Rig rig, ChainState state, double g = 0, int steps = 1)
    {
        var kernel = new PlanarKernel<Lanes1>([new Trial(rig, state)]);
        var alpha = new Lanes1[rig.Count];
        for (int step = 0; step < steps; step++)
            kernel.Improve(
                Array.ConvertAll(state.Angles, Lanes1.All),
                Array.ConvertAll(state.Rates, Lanes1.All),
                alpha,
                g
            );
        return Array.ConvertAll(alpha, lanes => LaneMath.Each(ref lanes)[0]);
    }

    // The largest torque left over in the dense equations, with drag by virtual work.
    private static double Imbalance(Rig rig, ChainState state, double[] alpha)
    {
        var build = Vector<double>.Build;
        double turned = 0;
        Vector<double> rest = build.Dense(Array.ConvertAll(rig.Joints, joint => turned += joint.RestAngle)),
            rates = build.Dense(state.Rates);
        Vector<double> torques =
            DenseEquations.Mass(rig, state.Angles) * build.Dense(alpha)
            + DenseEquations.Damping(rig) * rates
            + DenseEquations.Stiffness(rig) * (build.Dense(state.Angles) - rest)
            + DenseEquations.Centripetal(rig, state)
            + DenseEquations.Gravity(rig, state.Angles);
        for (int link = 0; link < rig.Count; link++)
        {
            Vector<double> levers = build.Dense(rig.Count, i => (
                    i < link ? 1
                    : i == link ? 0.5
                    : 0
                )
                * rig.Links[i].Length
                * Math.Cos(state.Angles[i] - state.Angles[link]));
            torques += rig.Drag * rig.Links[link].Length * Math.Abs(levers * rates) * (levers * rates) * levers;
        }
        return torques.AbsoluteMaximum() / (1 + DenseEquations.Centripetal(rig, state).AbsoluteMaximum());
    }

    private static double Energy(Rig rig, ChainState state)
    {
        Vector<double> rates = Vector<double>.Build.Dense(state.Rates);
        return rates * (DenseEquations.Mass(rig, state.Angles) * rates) / 2
            + Equilibrium.PotentialEnergy(rig, state.Angles);
    }
}
