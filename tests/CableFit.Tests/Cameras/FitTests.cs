using CableFit.Core.Assessment;
using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Results;
using CableFit.Core.Uncertainty;

namespace CableFit.Tests.Cameras;

/// <summary>Whole fits in the pixels of simulated phones.</summary>
public class FitTests
{
    // A first guess of a held cable with no push once bent the cameras to suit it, and the fit was lost.
    [Fact]
    public void ACirclingRopeIsMeasuredThroughUnknownLensesAndRollingShutters()
    {
        var swing = FilmedSwing.Random(seed: 104, push: 1, 90).With(phone => phone with { Seconds = 4 });
        FitResult result = Fitted(swing, swing.Joined(hasLenses: false), tracksWithin: 0.0015);
        Assert.Empty(result.Findings);
        foreach (var (i, (_, camera, _)) in result.Recordings[0].Cameras.Index())
        {
            Phone phone = swing.Phones[i];
            Check.Below(0.04, camera.Position.DistanceTo(phone.Position));
            Check.Near(phone.Focal, camera.Focal, 0.015);
            Assert.Equal(swing.OffsetOf(i), camera.Offset, 0.001);
            Assert.Equal(phone.Readout, camera.Readout, 0.002);
        }

        // With noise of 0.15 pixels in each coordinate.
        Assert.All(result.Recordings[0].Cameras, own =>
            Check.Near(0.15 * TrackNoise.MeanDistance, own.Error.Mean, 0.06)
        );
    }

    [Fact]
    public void UnknownLensesWidenTheIntervals()
    {
        var swing = FilmedSwing.Random(seed: 2, push: 0, 50);

        // The stiffness's variance as the slopes give it. An interval's own estimate of the noise would scatter by
        // more.
        double Variance(bool hasLenses)
        {
            var context = new FitContext(swing.Experiment);
            var (estimate, free) = Search.Explore(
                context,
                FirstGuess.From(swing.Experiment, [swing.Joined(hasLenses)]).Hypothesis
            );
            var problem = FitProblem.About(context, estimate, free, new Scope(Objective.Squares));
            var inverse = Curvature.Invert(
                ResidualBlock.NormalEquations(problem.Linearize(problem.Origin)!, problem.Axes.Length).Curvature
            );
            return inverse[0, 0];
        }
        Check.Below(Variance(hasLenses: false), Variance(hasLenses: true));
    }

    [Fact]
    public void PointsThatOneCameraAloneSeesCountAndAreInTheTracks()
    {
        var swing = FilmedSwing.Random(seed: 3, push: 0, 70);
        Recording second = swing.ClipOf(1);
        Tracks half = second.Tracks.Until(3);
        half = half.With([.. half.Points.Select((point, i) => i % half.Markers == 2 ? Point.Unseen : point)]);
        FitResult result = Fitted(
            swing,
            swing.Join(swing.ClipOf(0), second with { Tracks = half }),
            tracksWithin: 0.002
        );

        RecordingFit fit = result.Recordings[0];
        Assert.All(fit.Measured.From(1).Points, point => Assert.True(point.IsSeen));
        int counted = fit.Cameras.Sum(own => own.Distances.Count(distance => !double.IsNaN(distance)));
        Assert.Equal(counted, fit.Dataset.Compared.Points.Count(point => point.IsSeen), tolerance: 12.0);
        Assert.Equal(5, fit.Dataset.Compared.Times[^1], tolerance: 0.05);
    }

    [Fact]
    public void ABareRopeIsFittedByItsLineInEachPicture()
    {
        var swing = FilmedSwing.Random(seed: 4, push: 0, -60).WithoutMarkers();
        Fitted(swing, swing.Join(swing.LineOf(0, hasLens: true), swing.LineOf(1, hasLens: true)), tracksWithin: 0.003);
    }

    // The first phone is not square to either rig, so x is the rig's own.
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ARigWithADirectionOfItsOwnKeepsIt(bool isSpan)
    {
        CableModel cable = isSpan
            ? Rigs.Cable(8, RootType.Pinned, 1.2, 0.15, 0, 0.01, 0.0008, markers: 8).Span(FarEnd.Pinned, 1.05, 0.05, 0)
            : Rigs.Cable(6, RootType.Clamped, 1.2, 0.15, 0.1, 1.2, 0.02, markers: 6)
                .With(Parameter.RootAngle, Math.PI / 2);
        Start start = isSpan
            ? new(StartShape.Plucked) { Pluck = new Pluck(0.35, default), PluckedBy = new Point(-0.03, 0.02, 0.12) }
            : new(StartShape.Settled, new Point(0.9, -0.65));
        var random = new Random(5);
        Phone At(double degrees) =>
            Phone.Random(random, degrees, new Point(0.55, -0.2), 1.2) with
            {
                Seconds = 3,
                Rate = 50,
                Readout = 0.01,
            };
        var swing = new FilmedSwing(cable with { Dimensions = 3 }, start, [At(25), At(-35)]);
        Fitted(swing, swing.Joined(), tracksWithin: 0.003);
    }

    [Fact]
    public void APermanentBendIsFoundWhereverItPoints()
    {
        CableModel bent = Rigs.Cable(4, RootType.Clamped, 1.2, 0.15, 0.1, 0.5, 0.01, markers: 4)
            .With(Parameter.RestCurvature, 0.8)
            .With(Parameter.RootAzimuth, 1) with
        {
            Dimensions = 3,
        };
        FilmedSwing swing = FilmedSwing.Random(seed: 11, push: 0, 70).With(phone => phone with { Seconds = 3 }) with
        {
            Cable = bent,
            Start = new Start(StartShape.Settled, new Point(-0.4, -1.08, 0.1)),
        };
        FilmedSwing stated = swing with
        {
            Cable = bent.Without(Parameter.RestCurvature).Without(Parameter.RootAzimuth),
        };
        FitResult result = (stated.Experiment with { Fit = new FitSettings { ChoosesTerms = true } }).FitTo(
            stated.Join(swing.ClipOf(0), swing.ClipOf(1))
        );

        // The same bend has the other sign half a turn further on.
        Check.Below(0.03, Math.Abs(Math.IEEERemainder(result.Model.Value(Parameter.RootAzimuth) - 1, Math.PI)));
        Check.Near(0.5, result.Model.Value(Parameter.BendingStiffness), 0.03);
    }

    [Fact]
    public void ARootThatIsShakenFollowsItsMarker()
    {
        var drive = new Drive(
            Rigs.Path(6, time => 0.06 * new Point(1 - Math.Cos(4 * time), 0, Math.Pow(Math.Sin(1.3 * time), 2)))
        );
        CableModel rope = FilmedSwing.SmallRope with { LinkCount = 4, Markers = new(5, [0, 0.3, 0.6, 0.9, 1.2]) };
        var swing = FilmedSwing
            .Random(seed: 6, push: 0, 70)
            .With(phone => phone with { Begins = phone.Begins + 1.3, Seconds = 3 }) with
        {
            Cable = rope with { Ends = new Ends { RootDrive = drive } },
            Start = new Start(StartShape.Hanging),
        };
        FilmedSwing stated = swing with { Cable = rope with { FollowsRoot = true } };
        FitResult result = stated.Experiment.FitTo(
            stated.Join(swing.ClipOf(0, noise: 0.05), swing.ClipOf(1, noise: 0.05))
        );
        RequireCovered(swing, result);
        Check.Below(0.002, result.Error.Mean);
    }

    [Fact]
    public void ASecondSwingIsPredictedAndAnObjectiveOfOnesOwnSeesTracksInSpace()
    {
        var (swing, other) = (FilmedSwing.Random(seed: 7, push: 0, 60), FilmedSwing.Random(seed: 8, push: 0, -80));
        Recording check = other.Joined();
        check = check with { Source = check.Source with { Name = "check", IsCheck = true } };
        static double Misfit(Tracks measured, Tracks model) =>
            measured.Dimensions == 3 ? ErrorSummary.Of(measured.DistancesTo(model)).Rms : double.NaN;
        Experiment experiment = swing.Experiment with
        {
            Fit = new FitSettings { Objective = Objective.Own, Own = Misfit },
        };
        FitResult result = experiment.FitTo(swing.Joined(), check);
        RequireCovered(swing, result);
        Check.Below(0.01, result.Recordings[1].Error.Mean);
    }

    [Theory]
    [InlineData(0.0, false)]
    [InlineData(0.03, false)]
    [InlineData(-0.3, true)]
    public void OneCameraEstimatesHowFarASwingLeavesItsPlane(double push, bool matters)
    {
        var swing = FilmedSwing.Random(seed: 9, push: 0).With(phone => phone with { Seconds = 7, Readout = 0 }) with
        {
            Start = new Start(StartShape.Settled, new Point(0.5, -1.02)) { TipVelocity = push * Point.Out },
        };
        FitResult result = new Experiment("", swing.Cable.Unknown() with { Dimensions = 2 }).FitTo(swing.ClipOf(0));
        double depth = swing.Truth().Points.Max(point => Math.Abs(point.Z));
        Assert.InRange(result.DepthOf(result.Recordings[0]) ?? 0, depth / 2.5, 2.5 * depth);
        Assert.Equal(matters, result.Has("second-camera"));
        Assert.Equal(push != 0, result.Values[0].Budget.Any(part => part.Source is Source.OutOfPlane));
        RequireCovered(swing, result);
    }

    [Fact]
    public void OneCameraSeesThatASpanSwingsTowardsIt()
    {
        CableModel span = Rigs.Cable(8, RootType.Pinned, 1.2, 0.15, 0, 0.01, 0.0008, markers: 8);
        var start = new Start(StartShape.Plucked)
        {
            Pluck = new Pluck(0.35, default),
            PluckedBy = new Point(-0.06, 0.02, 0.03),
        };
        Phone phone = Phone.Random(new Random(5), 0, new Point(0.55, -0.2), 1.2) with
        {
            Seconds = 4,
            Rate = 50,
            Readout = 0,
        };
        var swing = new FilmedSwing(span.Span(FarEnd.Pinned, 1.05, 0.05, 0) with { Dimensions = 3 }, start, [phone]);
        FitResult result = new Experiment("", span.Span(FarEnd.Pinned, 1.05, 0.05).Unknown()).FitTo(swing.ClipOf(0));
        double depth = swing.Truth().Points.Max(point => Math.Abs(point.Z));
        Assert.InRange(result.DepthOf(result.Recordings[0]) ?? 0, depth / 2.5, 2.5 * depth);
    }

    [Fact]
    public void APartOfASwingUsesOnlyItsOwnFramesOfEachCamera()
    {
        var swing = FilmedSwing.Random(seed: 10, push: 0, 60);
        FitResult result = swing.Experiment.FitTo(swing.Joined().Part(new Interval(double.NegativeInfinity, 3.5)));
        RequireCovered(swing, result);
        CameraFit second = result.Recordings[0].Cameras[1];
        double last = second.Model.Times.Where((_, row) => second.Model[row, 0].IsSeen).Last();
        Assert.InRange(last + swing.OffsetOf(1), 3.45, 3.501);
    }

    private static FitResult Fitted(FilmedSwing swing, Recording joined, double tracksWithin)
    {
        FitResult result = swing.Experiment.FitTo(joined);
        Assert.Equal(Grounds.Sound, Judgement.Of(result).Grounds);
        RequireCovered(swing, result);
        Tracks measured = result.Recordings[0].Measured;
        Check.Below(tracksWithin, ErrorSummary.Of(measured.DistancesTo(swing.Truth(measured.Times))).Mean);
        return result;
    }

    private static void RequireCovered(FilmedSwing swing, FitResult result) =>
        Assert.All(result.Values, value =>
            Assert.InRange(swing.Cable.Value(value.Parameter), value.TotalLow, value.TotalHigh)
        );
}
