using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Results;
using CableFit.Core.Statics;
using CableFit.Workflows;

namespace CableFit.Tests.Fitting;

/// <summary>Each way in which a fit saves work, against the long way.</summary>
public class ShortcutTests
{
    private static readonly Point Aside = new(0.8, 0, 0.6);

    public static TheoryData<string> PlanarRigs => ["rope", "friction", "span", "water"];

    [Theory]
    [InlineData("Robust")]
    [InlineData("Squares")]
    [InlineData("MeanDistance")]
    [InlineData("MidAndTip")]
    public void TheSlopeOfEachLossIsItsDerivative(string objective)
    {
        var (loss, random) = (new Loss(Enum.Parse<Objective>(objective), 0.01), new Random(1));
        for (int trial = 0; trial < 200; trial++)
        {
            Point Draw() => random.Gaussian() + random.Gaussian().X * Point.Out;
            var (error, along) = (Math.Pow(10, random.Between(-6, 0)) * Draw(), Draw().Unit);
            const double Step = 1e-8;
            Point plain = (loss.Residual(error + Step * along) - loss.Residual(error - Step * along)) / (2 * Step);
            Check.Below(1e-4 * plain.Length, plain.DistanceTo(loss.SlopeAt(error).Times(along)));
        }
    }

    [Theory]
    [MemberData(nameof(PlanarRigs))]
    public void ASwingInATurnedPlaneIsThatOfThePlanarKernel(string name)
    {
        Trial trial = InTurnedPlane(name);
        double[] times = Rigs.Times(1);
        var (flat, plane) = VerticalPlane.Flattened(trial)!.Value;
        Assert.Equal(2, flat.Rig.Dimensions);
        Tracks inSpace = trial.Exact(times);
        Check.Below(1e-6, plane.Turned(flat.Exact(times)).DistancesTo(inSpace).Max());
        Assert.True(inSpace.Travel(inSpace.Tip / 2) > 0.003);
    }

    [Fact]
    public void WhateverLeavesThePlaneKeepsASwingInSpace()
    {
        CableModel rope = Rigs.Rope with { Dimensions = 3, Root = RootType.Clamped };
        Start held = Turned(Rigs.RopeStart);
        Trial[] trials =
        [
            rope.From(held with { TipVelocity = new Point(-0.006, 0, 0.008) }),
            rope.With(Parameter.RootAngle, 0.001).From(held),
            rope.With(Parameter.RestCurvature, 0.001).From(held),
            (rope with { Ends = new Ends { Force = new Schedule([0.5], [Point.Out]) } }).From(held),
            (
                rope with
                {
                    Ends = new Ends { RootDrive = new Drive(Rigs.Path(1, time => time * time * Point.Out)) },
                }
            ).From(held),
        ];
        Assert.All(trials, trial => Assert.Null(VerticalPlane.Flattened(trial)));
    }

    [Fact]
    public void APoseThatIsFoundFromItsNeighbourIsTheSame()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 30; trial++)
        {
            var (rope, start) =
                trial == 0 ? (Rigs.PowerCable, Rigs.PowerCableStart) : Rigs.RandomRope(random, RootType.Clamped);
            double[] near = rope.From(start).Start.Angles;
            Start nudged = start with { Tip = start.Tip + 1e-4 * rope.Length * random.Gaussian() };
            Check.Same(rope.From(nudged).Start.Angles, rope.From(nudged with { Near = near }).Start.Angles, 1e-10);
        }
    }

    [Fact]
    public void RememberedResponsesOfAPathAreItsSimulatedOnesAndCostNoSimulation()
    {
        SmoothPath shaking = Rigs.Path(2, time => new Point(0.1 * Math.Pow(Math.Sin(2 * time), 3), 0));
        CableModel cable = Rigs.Cable(4, RootType.Clamped, 1, 0.2, 0.1, 0.02, 0.002) with
        {
            Markers = new MarkerLayout(3, [0, 0.5, 1]),
        };
        Tracks tracks = (cable with { Ends = new Ends { RootDrive = new Drive(shaking) } })
            .From(new Start(StartShape.Hanging))
            .Exact(Rigs.Times(2))
            .WithNoise(0.0005, new Random(1));
        var experiment = new Experiment("", cable with { FollowsRoot = true });
        var (guess, free) = FirstGuess.From(experiment, [Metres(tracks)]).Hypothesis;
        Dataset dataset = guess.Datasets[0];
        FollowedEnds ends = dataset.FollowedEnds.Correctable(dataset.Survey.MarkedLength);
        Estimate plain = guess with { Datasets = [dataset with { FollowedEnds = ends }] };

        (Dictionary<int, double[]> Columns, int Simulations) Slopes(Estimate estimate)
        {
            var context = new FitContext(experiment);
            var problem = FitProblem.About(context, estimate, free, new Scope(Objective.Robust, Periods: 0.5));
            ResidualBlock block = problem.Linearize(problem.Origin)![0];
            return (block.Unknowns.Zip(block.Derivatives).ToDictionary(), context.Evaluations);
        }
        var (simulated, remembered) = (
            Slopes(plain),
            Slopes(PathResponses.Completed(new FitContext(experiment), plain))
        );
        Assert.True(ends.Coordinates.Length > 20);
        Check.Below(simulated.Simulations - ends.Coordinates.Length, remembered.Simulations);
        Assert.Equal(simulated.Columns.Keys.Order(), remembered.Columns.Keys.Order());
        Assert.All(simulated.Columns, column => Check.Same(column.Value, remembered.Columns[column.Key], 0.002));
    }

    [Theory]
    [InlineData(0.008)]
    [InlineData(0.0005)]
    public void AFitStepsOverUndampedTwistAndStillHasTheMarkersRight(double twistStiffness)
    {
        Trial twisted = (Rigs.Cable(6, RootType.Clamped, 1, 0.2, 0, 0.01, 0.0005, markers: 6) with { Dimensions = 3 })
            .Span(FarEnd.Clamped, 0.6, 0, 0)
            .With(Parameter.Diameter, 0.004)
            .With(Parameter.TwistStiffness, twistStiffness)
            .From(
                new Start(StartShape.Plucked)
                {
                    Pluck = new Pluck(0.3, 0.5 * Point.Out),
                    Twist = 0.016 / twistStiffness,
                }
            );
        double[] times = Rigs.Times(0.75, 100);
        Motion followed = Simulator.Run(twisted, times, new SimulationOptions());
        Motion quick = Simulator.Run(twisted, times, new FitContext(new Experiment("", Rigs.Rope)).Simulation);
        Check.Below(followed.Steps / 20, quick.Steps);
        Check.Below(SimulationOptions.DefaultTolerance, quick.Markers.DistancesTo(followed.Markers).Max());
        Assert.True(followed.Markers.Travel(2) > 0.01);
    }

    [Fact]
    public void APlainRopeIsFinishedWithoutASimplexInAboutAThousandSimulations()
    {
        Tracks tracks = Rigs
            .Rope.From(Rigs.RopeStart, release: 0.51)
            .Exact(Rigs.Times(5))
            .WithNoise(0.001, new Random(1));
        var experiment = new Experiment("", Rigs.Rope.Unknown());
        var context = new FitContext(experiment) { Simulation = new SimulationOptions { Lanes = 4 } };
        FitResult result = FitWorkflow.Identify(context, [Metres(tracks)]);
        Check.Below(1500, result.Evaluations);
        Assert.DoesNotContain(result.History, step => step.Stage is Stage.NelderMead);

        // The simplex ends far nearer to the minimum than a tenth of a standard deviation.
        FitResult bySimplex = (experiment with { Fit = new FitSettings { Method = FitMethod.NelderMead } }).FitTo(
            Metres(tracks)
        );
        foreach (var (quick, slow) in result.Values.Zip(bySimplex.Values))
            Assert.Equal(slow.Value, quick.Value, 0.1 * (slow.High - slow.Low) / 4);
    }

    private static Recording Metres(Tracks tracks) => new(new RecordingSource("", ""), tracks, IsPicture: false);

    private static Start Turned(Start start) => start with { Tip = start.Tip.X * Aside + start.Tip.Y * Point.Up };

    private static Trial InTurnedPlane(string name)
    {
        CableModel rope = Rigs.Rope with { Dimensions = 3 };
        double azimuth = Math.Atan2(Aside.Z, Aside.X);
        return name switch
        {
            "rope" => rope.With(Parameter.LoadOffset, 0.1).From(Turned(Rigs.RopeStart)),
            "friction" => (Rigs.PowerCable with { Dimensions = 3 })
                .With(Parameter.RootAngle, 0.3)
                .With(Parameter.RootAzimuth, azimuth)
                .From(Turned(Rigs.PowerCableStart)),
            "span" => (Rigs.Cable(10, RootType.Pinned, 2, 0.15, 0, 0.03, 0.002) with { Dimensions = 3 })
                .Span(FarEnd.Pinned, 1.8 * Aside.X, 0.1, 1.8 * Aside.Z)
                .From(new Start(StartShape.Plucked) { Pluck = new Pluck(0.6, new Point(0, -3)) }),
            _ => (Rigs.Umbilical(8) with { Ends = Ends.Plain }).From(
                Turned(new Start(StartShape.Settled, new Point(10, -20)))
            ),
        };
    }
}
