using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Results;
using CableFit.Core.Uncertainty;
using CableFit.Workflows;

namespace CableFit.Tests.Fitting;

/// <summary>Fits of simulated tracks, whose true values are known.</summary>
public class FitTests
{
    private static readonly CableModel Clamped = Rigs.Cable(
        10,
        RootType.Clamped,
        0.6,
        0.8,
        0.1,
        0.15,
        0.004,
        markers: 2
    );
    private static readonly Start ClampedStart = new(StartShape.Settled, new Point(0.3, -0.48));
    private static readonly Tracks RopeTracks = Swing(Rigs.Rope, Rigs.RopeStart, duration: 5);

    [Theory]
    [InlineData("Auto", "Robust")]
    [InlineData("NelderMead", "Squares")]
    [InlineData("NelderMead", "MidAndTip")]
    [InlineData("LeastSquares", "MeanDistance")]
    [InlineData("LeastSquares", "MidAndTip")]
    public void EveryMethodAndObjectiveRecoversTheRope(string method, string objective)
    {
        FitResult result = Fit(
            Rigs.Rope.Unknown(),
            new FitSettings { Method = Enum.Parse<FitMethod>(method), Objective = Enum.Parse<Objective>(objective) },
            RopeTracks
        );
        Recovers(Rigs.Rope, result, 0.04);
        Assert.Equal(0.51, result.Recordings[0].Trial.StartTime, 0.001);
        Check.Below(0.001, result.Recordings[0].Start.Tip.DistanceTo(Rigs.RopeStart.Tip));
        Check.Near(0.001 * Math.Sqrt(Math.PI / 2), result.Error.Mean, 0.04);
    }

    [Theory]
    [InlineData(300, 1 / 300.0)]
    [InlineData(1 / 300.0, 300)]
    public void GuessesFarOffDoNoHarm(double stiffness, double damping) =>
        Recovers(
            Rigs.Rope,
            Fit(
                Rigs.Rope.With(Parameter.BendingStiffness, 0.014 * stiffness)
                    .With(Parameter.BendingDamping, 0.0087 * damping),
                new(),
                RopeTracks
            ),
            0.03
        );

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    public void RandomRigsAreRecoveredThroughAnUnknownCamera(int seed)
    {
        var random = new Random(seed);
        double length = random.Between(0.5, 3),
            mass = random.Between(0.1, 1),
            stiffness = 9.81 * mass * length * length * Math.Pow(10, random.Between(-3, -1));
        CableModel truth = Rigs.Cable(
            12,
            (RootType)(seed % 3),
            length,
            mass / length,
            mass,
            stiffness,
            0.02 * stiffness * Math.Sqrt(length),
            markers: seed % 2 == 0 ? 4 : 12
        );
        var start = new Start(StartShape.Settled, 0.92 * length * Point.Along(seed < 4 ? 0.7 : -0.5));
        var camera = new View(
            new Point(900, -40),
            900 / length,
            random.Between(-0.1, 0.1),
            true,
            new Tilt(0.01, -0.01, new Point(0.1, -0.05) / length)
        );
        Tracks pixels = Swing(
                truth,
                start,
                5 * Math.Sqrt(length),
                noise: 2e-4 * length,
                release: seed % 4 == 0 ? -1 : 0.4
            )
            .Map(camera.ToRecording);
        FitResult result = new Experiment("", truth.Unknown()).FitTo(
            new Recording(new RecordingSource("a", "a"), pixels, IsPicture: true)
        );
        Recovers(truth, result, 0.05);
        Check.Near(camera.Scale, result.Recordings[0].View.Scale, 0.002);
        Assert.Equal(camera.Roll, result.Recordings[0].View.Roll, 0.003);
    }

    [Fact]
    public void TwoMarkersInMidSwingAreEnough()
    {
        FitResult result = Fit(Clamped.Unknown(), new(), Swing(Clamped, ClampedStart, duration: 4, release: -0.37));
        Recovers(Clamped, result, 0.03);
        Assert.False(result.Recordings[0].Start.IsHeld);
    }

    [Fact]
    public void ACableThatAHandHeldInAnotherShapeIsStillFitted()
    {
        var gripped = new Start(
            StartShape.Angles,
            Given: ChainState.AtRest(Numbers.Generate(10, i => 0.7 * Math.Sin(Math.PI * (i + 0.5) / 10)))
        );
        Recovers(
            Clamped,
            Fit(
                Clamped.Unknown() with
                {
                    Markers = new(10),
                },
                new(),
                Swing(Clamped with { Markers = new(10) }, gripped, duration: 4, noise: 2e-4)
            ),
            0.03
        );
    }

    [Fact]
    public void OutliersAndGapsAreMarkedAndDoNotMoveTheAnswer()
    {
        var random = new Random(5);
        Tracks spoiled = RopeTracks.Map(point =>
            random.NextDouble() switch
            {
                < 0.1 => Point.Unseen,
                < 0.14 => point + 0.3 * random.Gaussian(),
                _ => point,
            }
        );
        FitResult result = Fit(Rigs.Rope.Unknown(), new(), spoiled);
        Recovers(Rigs.Rope, result, 0.03);
        Assert.All(
            spoiled
                .DistancesTo(RopeTracks)
                .Zip(result.Recordings[0].IsOutlier)
                .Where(point => point.First is 0 or > 0.02),
            point => Assert.Equal(point.First > 0, point.Second)
        );
    }

    [Fact]
    public void OtherPhysicalKeysCanBeFreeAcrossTwoRecordings()
    {
        CableModel truth = (Clamped with { Markers = new(5) })
            .With(Parameter.RestCurvature, 0.5, -1.5)
            .With(Parameter.Drag, 0.3)
            .With(Parameter.RootStiffness, 2);
        Parameter[] free =
        [
            Parameter.Length,
            Parameter.TipMass,
            Parameter.BendingStiffness,
            Parameter.BendingDamping,
            Parameter.Drag,
            Parameter.RestCurvature,
            Parameter.RootStiffness,
        ];
        FitResult result = Fit(
            free.Aggregate(truth, (model, key) => model.Without(key)),
            new FitSettings { Free = free },
            Swing(truth, ClampedStart, 4, noise: 1e-4),
            Swing(truth, ClampedStart with { Tip = new Point(-0.45, -0.3) }, 4, noise: 1e-4)
        );
        Recovers(truth, result, 0.03);
    }

    [Fact]
    public void APendulumsPeriodGivesItsLengthAndThePicturesScale()
    {
        CableModel truth = Rigs.Cable(1, RootType.Pinned, 0.73, 0, 0.2, 0, 0, markers: 1)
            .Unknown()
            .With(Parameter.RootDamping, 0.004);
        Tracks pixels = Swing(truth, new Start(StartShape.Straight, Point.Along(0.5)), 8, release: -0.3)
            .Map(new View(new Point(300, -200), 600, 0.03, true).ToRecording);
        var experiment = new Experiment("", truth.Without(Parameter.Length).Without(Parameter.RootDamping))
        {
            Fit = new() { Free = [Parameter.Length, Parameter.RootDamping] },
        };
        FitResult result = experiment.FitTo(new Recording(new RecordingSource("a", "a"), pixels, IsPicture: true));
        Recovers(truth, result, 0.02);
        Check.Near(600, result.Recordings[0].View.Scale, 0.01);
    }

    [Fact]
    public void ATautRopeGivesOnlyAnUpperBoundOnItsStiffness()
    {
        CableModel truth = (Rigs.Rope with { Root = RootType.Pinned }).With(Parameter.RootDamping, 0.02);
        FitResult result = Fit(
            truth.Without(Parameter.BendingStiffness),
            new() { Free = [Parameter.BendingStiffness, Parameter.RootDamping] },
            Swing(truth, new Start(StartShape.Straight, Point.Along(0.1)), 6)
        );
        FittedValue stiffness = result.Values[0];
        Assert.False(stiffness.IsDetermined);
        Assert.InRange(truth.Value(Parameter.BendingStiffness), stiffness.Low, stiffness.High);
        Assert.True(result.Values[1].IsDetermined);
        Check.Mentions(Verdict.Of(result).Headline, "cable.bending_stiffness is not determined");
        Check.Mentions(WarningOf(result, "not-determined").Remedy, "hardly bends");
    }

    [Fact]
    public void ValuesThatOnlyMatterAsRatiosAreNotDetermined()
    {
        Parameter[] free =
        [
            Parameter.MassPerLength,
            Parameter.TipMass,
            Parameter.BendingStiffness,
            Parameter.BendingDamping,
        ];
        Assert.All(Fit(Clamped, new() { Free = free }, Swing(Clamped, ClampedStart, 3)).Values, value =>
            Assert.False(value.IsDetermined)
        );
    }

    [Fact]
    public void AValueOnTheUsersBoundIsKeptThereAndSaysSo()
    {
        var bounds = new Dictionary<Parameter, Interval> { [Parameter.BendingStiffness] = new(0.02, 1) };
        FitResult result = Fit(Rigs.Rope.Unknown(), new() { Bounds = bounds }, RopeTracks);
        Assert.Equal(0.02, result.Values[0].Value, 1e-9);
        Check.Mentions(WarningOf(result, "not-determined").Remedy, "bound");
    }

    [Theory]
    [InlineData(1000, 1, "millimetres")]
    [InlineData(0.6, 1, "times as far apart")]
    [InlineData(1, 4, "slow motion")]
    public void AWrongScaleOrClockIsCalledOut(double scale, double slowing, string cause)
    {
        // One whole swing shows it, and a model that cannot match is slow to fit.
        Tracks swing = RopeTracks.Until(4).Thinned(60);
        var wrong = new Tracks(
            Array.ConvertAll(swing.Times, time => slowing * time),
            12,
            swing.Map(point => scale * point).Points
        );
        FitResult result = Fit(Rigs.Rope.Unknown(), new(), wrong);
        Check.Mentions(WarningOf(result, "poor-fit").Message, cause);
        Assert.Equal(Trust.None, Verdict.Of(result).Trust);
        Assert.All(result.Values, value => Assert.False(value.IsDetermined));
    }

    [Fact]
    public void RefiningFindsTheMaterialWhereACoarseModelWarns()
    {
        CableModel truth = Rigs.Cable(96, RootType.Pinned, 1, 0.2, 0.3, 0.002, 0.0004, markers: 6),
            coarse = truth.Unknown() with { LinkCount = 6 };
        Tracks tracks = Swing(truth, new Start(StartShape.Settled, new Point(0.45, -0.78)), 2.5, noise: 2e-4);
        Assert.True(Fit(coarse, new(), tracks).Has("coarse-model"));
        FitResult refined = new Experiment("", coarse) { RefinesLinks = true }.FitTo(Metres(tracks));
        Recovers(truth, refined, 0.05);
        Assert.False(refined.Has("coarse-model"));
    }

    [Fact]
    public void RefiningStopsWhenMoreLinksFitWorse()
    {
        FitResult result = new Experiment("", Rigs.Rope.Unknown()) { RefinesLinks = true }.FitTo(Metres(RopeTracks));
        Recovers(Rigs.Rope, result, 0.03);
        Assert.False(result.Has("coarse-model"));
    }

    [Fact]
    public void APredictionSeesOnlyTheFirstFifthOfItsRecording()
    {
        Tracks fitted = Swing(Clamped, ClampedStart, 3),
            other = Swing(Clamped, ClampedStart with { Tip = new Point(-0.4, -0.35) }, 4, release: -0.2);
        RecordingFit Predicted(Tracks tracks) =>
            new Experiment("", Clamped.Unknown()).FitTo(Metres(fitted), Metres(tracks, isCheck: true)).Recordings[1];
        RecordingFit honest = Predicted(other),
            misled = Predicted(
                other.Map((row, point) => other.Times[row] > 0.81 ? point with { X = 0.9 * point.X } : point)
            );
        Check.Below(0.002, honest.Error.Mean);
        Check.Below(1e-4, honest.Model.DistancesTo(misled.Model).Max());
    }

    [Fact]
    public void NeitherToleranceNorLaneWidthMovesTheValues()
    {
        FitResult Run(double tolerance, int lanes)
        {
            var context = new FitContext(new Experiment("", Rigs.Rope.Unknown()))
            {
                Simulation = new() { Tolerance = tolerance, Lanes = lanes },
            };
            return FitWorkflow.Identify(context, [Metres(RopeTracks)]);
        }
        FitResult usual = Run(1e-5, 8);
        Assert.All(new[] { Run(1e-6, 8), Run(1e-5, 2) }.SelectMany(other => usual.Values.Zip(other.Values)), pair =>
            Check.Near(pair.First.Value, pair.Second.Value, 0.002)
        );
    }

    [Fact]
    public void AnInterruptionKeepsTheBestSoFarAndClaimsNoInterval()
    {
        using var interruption = new CancellationTokenSource();
        void CancelAtFinish(Stage stage, double error)
        {
            if (stage is Stage.LeastSquares)
                interruption.Cancel();
        }
        var context = new FitContext(new Experiment("", Rigs.Rope.Unknown()), CancelAtFinish, interruption.Token);
        FitResult result = FitWorkflow.Identify(context, [Metres(RopeTracks)]);
        Assert.Equal(StopReason.Interrupted, result.Status);
        Check.Below(0.002, result.Error.Mean);
        Assert.All(result.Values, value => Assert.False(value.HasInterval || value.IsDetermined));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.2)]
    public void TheIntervalsHoldTheTruthInAbout95FitsOf100AndAreNoWiderThanThatNeeds(double memory)
    {
        Tracks exact = Swing(Clamped, ClampedStart, 4, noise: 0);
        FitResult[] fits = Numbers.Generate(100, seed =>
            Fit(Clamped.Unknown(), new(), exact.WithNoise(0.001, new Random(seed), memory))
        );
        foreach (var (index, parameter) in new FitSettings().Free.Index())
        {
            double truth = Clamped.Value(parameter);
            FittedValue[] values = Array.ConvertAll(fits, fit => fit.Values[index]);

            // Honest intervals hold it in fewer than 88 once in 700 such studies. Intervals of half the width hold it
            // in 67.
            Assert.InRange(values.Count(value => value.Low <= truth && truth <= value.High), 88, 100);
            double needed = 1.96 * Math.Sqrt(values.Average(value => Numbers.Square(value.Value - truth)));
            Assert.InRange(values.Average(value => (value.High - value.Low) / 2) / needed, 0.8, 1.4);
        }
    }

    [Fact]
    public void CorrelatedNoiseWidensTheIntervals()
    {
        Tracks exact = Swing(Clamped, ClampedStart, 4, noise: 0);
        double Width(double memory) =>
            Fit(Clamped.Unknown(), new(), exact.WithNoise(0.001, new Random(1), memory))
                .Values.Sum(value => Math.Log(value.High / value.Low));
        Check.Below(Width(0.15) / 1.4, Width(0));
    }

    private static Tracks Swing(
        CableModel model,
        Start start,
        double duration,
        double noise = 0.001,
        double release = 0.51
    ) => model.From(start, release).Exact(Rigs.Times(duration)).WithNoise(noise, new Random(7));

    private static Recording Metres(Tracks tracks, bool isCheck = false) =>
        new(new RecordingSource("a", "a") { Origin = default(Point), IsCheck = isCheck }, tracks, IsPicture: false);

    private static FitResult Fit(CableModel model, FitSettings settings, params Tracks[] recordings) =>
        new Experiment("", model) { Fit = settings }.FitTo(Array.ConvertAll(recordings, tracks => Metres(tracks)));

    private static void Recovers(CableModel truth, FitResult result, double share)
    {
        Assert.All(result.Values, value => Check.Near(truth.Values[value.Parameter][value.Index], value.Value, share));
        Assert.All(result.Values, value => Assert.True(value.IsDetermined));

        // One 95% interval in twenty misses. One that is twice as wide must hold the truth in every single fit.
        Assert.All(result.Values, value =>
            Assert.InRange(
                truth.Values[value.Parameter][value.Index],
                2 * value.Low - value.Value,
                2 * value.High - value.Value
            )
        );
        Assert.Equal(StopReason.Converged, result.Status);
        Assert.False(result.Has("poor-fit"));
    }

    private static Warning WarningOf(FitResult result, string code) =>
        Warnings.Of(result.Findings.Single(finding => finding.Code == code));
}
