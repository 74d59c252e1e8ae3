using CableFit.Core.Assessment;
using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Results;
using CableFit.Formats;

namespace CableFit.Tests.Fitting;

/// <summary>Simulated cables whose experiments have the mistakes that people make.</summary>
public class SlipTests
{
    // A stiff cable in a picture, which twelve links fit to its noise with a length that is 10% too great.
    private const int HiddenLengthSeed = 500;

    private static readonly CableModel Rope = Rigs.Rope;
    private static readonly View Camera = new(new Point(950, 50), 380, 0.02, IsPicture: true);
    private static readonly FitSettings Choosing = new()
    {
        ChoosesTerms = true,
        ChoosesRoot = true,
        ChoosesLinks = true,
    };

    [Theory]
    [InlineData("Length", 1.02, true)]
    [InlineData("Length", 0.9, true)]
    [InlineData("Length", 1.1, false)]
    [InlineData("TipMass", 1.3, true)]
    [InlineData("TipMass", 0, true)]
    [InlineData("MassPerLength", 1000, true)]
    public void AWrongNumberIsNamedWithTheRightOneAndTheStiffnessDoesNotAbsorbIt(
        string name,
        double factor,
        bool isPicture
    )
    {
        Parameter key = Parameter.All.Single(parameter => parameter.ToString() == name);
        FitResult result = Fit(Rope.With(key, factor * Rope.Value(key)), Film(Rope, isPicture));

        StatedNumber number = Assert.Single(result.Findings.OfType<InputDisagrees.Value>()).Number;
        Assert.Equal(key, number.Given.Parameter);
        Check.Near(Rope.Value(key), number.Used.Value, key == Parameter.Length ? 2e-4 : 0.005);
        Check.Mentions(Message(result, "input-disagrees"), key.Key, ValueWords.Used(number));
        Check.Near(Rope.Value(key), Units.Parse(Suggested(result)[0][key.Key]!, key.Unit), 0.005);
        HasTheRopesValues(result, Trust.Limited);
    }

    [Fact]
    public void ANumberWithinItsStatedUncertaintyIsCorrectedWithoutAWarning()
    {
        var loose = new StatedUncertainty(
            new Dictionary<Parameter, HalfWidth> { [Parameter.Length] = new(0.08, IsShare: false) }
        );
        FitResult result = new Experiment("", Rope.Unknown().With(Parameter.Length, 2.63))
        {
            Uncertainty = loose,
        }.FitTo(Film(Rope));
        Check.Near(2.585, result.Model.Length, 2e-4);
        Assert.Empty(result.Findings);
        HasTheRopesValues(result, Trust.Good);
    }

    [Fact]
    public void AWrongRootIsKeptButNotGreenAndTheRightOneIsNamed()
    {
        FitResult result = Fit(Rope with { Root = RootType.Pinned }, Film(Rope), new FitSettings());
        var root = Assert.Single(result.Findings.OfType<InputDisagrees.Root>());
        Assert.Equal((RootType.Pinned, "root.type=joint"), (result.Model.Root, root.Better.Change.Name));
        Assert.Equal("joint", Suggested(result)[0][Keys.RootType]);
        Check.Near(Rope.Value(Parameter.BendingDamping), root.Better.Values[1].Value, 0.01);
        Assert.Equal(Trust.Limited, Verdict.Of(result).Trust);
    }

    [Fact]
    public void ASmallMisfitThatAKnownChangeRemovesIsNotGreenAndTheChangeIsNamedWithItsValues()
    {
        FitResult result = Fit(Rope, Film(Rope.With(Parameter.Drag, 0.01)), new FitSettings());
        Check.Below(0.015, result.Error.Mean / result.WorstFitted.Travel);
        Assert.Equal(Trust.Limited, Verdict.Of(result).Trust);
        Check.Mentions(Message(result, "poor-fit"), "With drag", "cable.drag 0.010", "cable.bending_damping 0.0087");
        Assert.Equal("cable.bending_stiffness, cable.bending_damping, cable.drag", Suggested(result)[0][Keys.FitFree]);
        Assert.InRange(
            Rope.Value(Parameter.BendingDamping),
            0.99 * result.Values[1].TotalLow,
            result.Values[1].TotalHigh
        );
    }

    [Fact]
    public void AWrongFrameRateIsFoundByTrying()
    {
        Recording right = Film(Rope, isPicture: false);
        var slow = new Tracks(Array.ConvertAll(right.Tracks.Times, time => 1.2 * time), 12, right.Tracks.Points);
        Cause cause = Cause.BestOf(Fit(Rope, right with { Tracks = slow }, new FitSettings()))[0];
        Check.Near(1.2, cause.Slowdown!.Value, 0.002);
        Check.Near(Rope.Value(Parameter.BendingDamping), cause.Values[1].Value, 0.03);
    }

    [Fact]
    public void SlowMotionInPixelsIsNotTakenForAnotherLength()
    {
        Recording right = Film(Rope);
        var slow = new Tracks(Array.ConvertAll(right.Tracks.Times, time => 2 * time), 12, right.Tracks.Points);
        FitResult result = Fit(
            Rope,
            right with
            {
                Tracks = slow,
                Source = right.Source with { Rate = 15 },
            },
            new FitSettings()
        );
        Assert.Equal("30", Suggested(result)[0]["recording[1].rate"]);
        Assert.Equal(
            (Trust.None, false),
            (Verdict.Of(result).Trust, result.Stated.Any(number => number.Given.IsOverruled))
        );
        Check.Mentions(Message(result, "poor-fit"), "slow motion", "slowed about 2");
    }

    [Fact]
    public void AConstantOffsetDoesNotTurnAGoodMatchRed()
    {
        CableModel rod = Rigs.Cable(10, RootType.Clamped, 0.6, 0.3, 0, 0.5, 0.003, markers: 5);
        Tracks tracks = rod.From(new Start(StartShape.Settled, 0.5997 * Point.Along(0.03)), 0.2)
            .Exact(Rigs.Times(2, 60))
            .WithNoise(5e-5, new Random(1));
        Point[] beside = Numbers.Generate(tracks.Points.Length, i =>
            tracks.Points[i] + new Point(i % 5 % 2 == 0 ? 0.004 : -0.004, 0)
        );
        FitResult result = Fit(
            rod,
            new Recording(new RecordingSource("a", "a"), tracks.With(beside), IsPicture: false),
            new FitSettings()
        );
        Assert.InRange(result.Error.Mean / result.WorstFitted.Travel, 0.25, 2);
        Assert.Equal(Trust.Limited, Verdict.Of(result).Trust);
        Check.Near(0.5, result.Values[0].Value, 0.02);
    }

    [Theory]
    [InlineData(0.01, Trust.Good)]
    [InlineData(0.1, Trust.Limited)]
    public void AnOriginThatIsOffIsFound(double miss, Trust trust)
    {
        Recording recording = Film(Rope, isPicture: false);
        FitResult result = Fit(
            Rope,
            recording with
            {
                Source = recording.Source with { Origin = new Point(0.6 * miss, 0.8 * miss) },
            }
        );
        Check.Below(5e-4, result.Recordings[0].View.Origin.Length);
        HasTheRopesValues(result, trust);
    }

    [Theory]
    [InlineData("uneven", true)]
    [InlineData("uneven", false)]
    [InlineData("anywhere", true)]
    [InlineData("on the root", true)]
    [InlineData("on the root", false)]
    [InlineData("first out of view", true)]
    [InlineData("first out of view", false)]
    public void MarkersThatAreOnlyCountedAreFoundWhereTheyAre(string how, bool isPicture)
    {
        var random = new Random(2);
        double[] even = Rope.Markers!.Distances(Rope.Length);
        double[] at = how switch
        {
            "uneven" => [.. even[..^1].Select(place => place + random.Between(-0.016, 0.016)), even[^1] - 0.01],
            "anywhere" => [0.4, 0.62, 1.2, 1.6, 2.3, 2.585],
            "on the root" => [0, .. even],
            _ => even[1..],
        };
        CableModel stated = Rope with { Markers = new(at.Length), LinkCount = MarkerLayout.UsualLinks(at.Length) };
        FitResult result = Fit(stated, Film(Rope with { Markers = new(at.Length, at) }, isPicture));
        Check.Same(at, result.Model.ToRig().Markers, isPicture ? 0.011 : 0.001);
        HasTheRopesValues(result, Trust.Good);
    }

    // Three markers in a picture, which hides their offsets; and three in metres, which pass for another length.
    [Theory]
    [InlineData(14)]
    [InlineData(32)]
    public void AFewMarkersThatWereTapedByEyeAreFoundAndNoNumberIsBlamed(int seed)
    {
        var trial = LabTrial.Of(seed, isTapedByEye: true);
        FitResult result = trial.Fit();
        Assert.Equal((Trust.Good, false), (Verdict.Of(result).Trust, trial.IsMissedBy(result)));
        Check.Near(trial.Truth.Value(Parameter.BendingStiffness), result.MainValues[0].Value, 0.03);
    }

    [Fact]
    public void LinksThatOnlyMadeUpForAWrongRootAreTakenBack()
    {
        CableModel stated = Rigs.Cable(12, RootType.Joint, 1.5, 0.12, 0.3, 0.02, 0.002, markers: 6);
        double[] at = [0.2395, 0.5024, 0.7495, 0.9953, 1.2487, 1.5];
        CableModel chain = stated with { Root = RootType.Pinned, Markers = new(at.Length, at) };
        FitResult result = Fit(stated, FilmWideSwing(chain.With(Parameter.RootDamping, 0.02)));
        Assert.Equal((RootType.Pinned, 12), (result.Model.Root, result.Model.LinkCount));
        Check.Near(0.002, result.MainValues[1].Value, 0.02);
    }

    // It takes about 5,400 simulations, and 14,500 if a whole model is chosen for a first marker out of view.
    [Fact]
    public void AWrongLengthThatExplainsAllLeavesNoOtherReadingToPursue()
    {
        CableModel rope = Rigs.Cable(12, RootType.Joint, 1.8, 0.09, 0.6, 0.006, 0.003, markers: 12);
        FitResult result = Fit(rope.With(Parameter.Length, 1.98), FilmWideSwing(rope));
        Check.Near(1.8, result.Model.Length, 2e-4);
        Check.Below(9000, result.Evaluations);
    }

    [Fact]
    public void ATermIsSoughtAtTheSizeOfTheCorrectedMass()
    {
        CableModel rod = Rigs.Cable(12, RootType.Clamped, 0.7, 0.3, 0.05, 0.12, 0.0012, markers: 4);
        FitResult result = Fit(rod.With(Parameter.TipMass, 50), FilmWideSwing(rod.With(Parameter.Drag, 0.03)));
        Check.Near(0.05, result.Model.Value(Parameter.TipMass), 0.05);
        Check.Near(0.03, result.Model.Value(Parameter.Drag), 0.1);
    }

    [Theory]
    [InlineData(0.3, 30)]
    [InlineData(30, 40)]
    public void AFirstMarkerBesideAClampIsNotTakenForTheRoot(double stiffness, int markers)
    {
        CableModel rod = Rigs.Cable(40, RootType.Clamped, 1, 0.3, 0, stiffness, 0.002 * stiffness, markers);
        Tracks tracks = rod.From(new Start(StartShape.Settled, 0.99 * Point.Along(0.2))).Exact(Rigs.Times(2, 100));
        Assert.All([0, 1e-4, 1e-3], noise =>
            Assert.False(MarkerSpacing.StartsOnRoot(tracks.WithNoise(noise, new Random(1))))
        );
    }

    [Fact]
    public void NoSlipOfRandomLabCablesGivesAGreenResultThatMisses()
    {
        // A stiff cable's length does not show in a picture, and is the one slip that can pass.
        int[] seeds = [.. Enumerable.Range(0, 100).Where(LabTrial.IsQuick)];
        foreach (var (slip, seed) in Enum.GetValues<Slip>()[1..].Zip(seeds))
        {
            var trial = LabTrial.Of(seed, slip);
            FitResult result = trial.Fit();
            bool isOwnedUp = slip == Slip.LengthTenPercentOff && Assumptions.Of(result).Contains(Assumption.Length);
            Assert.True(
                Verdict.Of(result).Trust != Trust.Good || !trial.IsMissedBy(result) || isOwnedUp,
                slip.ToString()
            );
        }
    }

    // A pinned rope that looks clamped if it is too long, a stiff cable that needs more links as well, and one whose
    // friction makes the slopes promise a check of its length to 0.2%.
    [Theory]
    [InlineData(18, 0.002)]
    [InlineData(172, 0.05)]
    [InlineData(263, 0.05)]
    public void AWrongLengthIsFoundBehindAnotherChange(int seed, double tolerance)
    {
        var trial = LabTrial.Of(seed, Slip.LengthTenPercentOff);
        FitResult result = trial.Fit();
        Assert.True(result.Has(FindingCodes.InputDisagrees));
        Assert.Equal(trial.Truth.Root, result.Model.Root);
        Check.Near(trial.Truth.Length, result.Model.Length, tolerance);
    }

    [Fact]
    public void TooFewLinksDoNotHideAStiffCablesWrongLength()
    {
        var trial = LabTrial.Of(HiddenLengthSeed, Slip.LengthTenPercentOff);
        FitResult result = trial.Fit();
        Assert.True(result.Has(FindingCodes.InputDisagrees));
        Check.Near(trial.Truth.Length, result.Model.Length, 0.03);
        Assert.Equal(Trust.Good, Verdict.Of(LabTrial.Of(HiddenLengthSeed).Fit()).Trust);
    }

    [Fact]
    public void WithGivenLinksAHiddenLengthIsNamedAndNotTaken()
    {
        var trial = LabTrial.Of(HiddenLengthSeed, Slip.LengthTenPercentOff);
        FitSettings settings = trial.Experiment.Fit with { ChoosesLinks = false };
        FitResult result = (trial.Experiment with { Fit = settings, HasUsualLinks = false }).FitTo(trial.Recording);
        Assert.Equal(trial.Experiment.Model.LinkCount, result.Model.LinkCount);
        Check.Near(trial.Experiment.Model.Length, result.Model.Length, 0.005);
        Check.Near(trial.Truth.Length, result.Findings.OfType<InputDisagrees.Length>().Single().Better, 0.03);
        Check.Mentions(Verdict.Of(result).Detail, "cable.length", "with 24 links");
        Assert.Equal(Trust.Limited, Verdict.Of(result).Trust);
    }

    // The slopes promise 2.9% for this stiff cable with friction.
    [Fact]
    public void ALengthIsNotCalledCheckedIfAFarOneFitsAsWell() =>
        Assert.Contains(Assumption.Length, Assumptions.Of(LabTrial.Of(901, Slip.LengthTenPercentOff).Fit()));

    private static Dictionary<string, string?>[] Suggested(FitResult result) =>
        [.. result.Findings.SelectMany(new Suggestions(result).For)];

    private static Recording Film(CableModel truth, bool isPicture = true)
    {
        Tracks tracks = truth.From(Rigs.RopeStart, release: 0.51).Exact(Rigs.Times(6)).WithNoise(5e-4, new Random(4));
        return new Recording(
            new RecordingSource("a", "a"),
            isPicture ? tracks.Map(Camera.ToRecording) : tracks,
            isPicture
        );
    }

    private static Recording FilmWideSwing(CableModel truth)
    {
        var start = new Start(StartShape.Settled, 0.95 * truth.Length * Point.Along(0.55));
        var camera = Camera with { Scale = 900 / truth.Length };
        Tracks tracks = truth.From(start, release: 0.55).Exact(Rigs.Times(8));
        Tracks pixels = tracks.WithNoise(2.5e-4 * truth.Length, new Random(4)).Map(camera.ToRecording);
        return new Recording(new RecordingSource("a", "a"), pixels, IsPicture: true);
    }

    private static FitResult Fit(CableModel stated, Recording recording, FitSettings? settings = null) =>
        new Experiment("", stated.Unknown()) { Fit = settings ?? Choosing, HasUsualLinks = settings is null }.FitTo(
            recording
        );

    private static string Message(FitResult result, string code) =>
        Warnings.Of(result.Findings.Single(finding => finding.Code == code)).Message;

    private static void HasTheRopesValues(FitResult result, Trust trust)
    {
        Assert.Equal(
            [Parameter.BendingStiffness, Parameter.BendingDamping],
            result.Values.Select(value => value.Parameter)
        );
        Assert.All(result.Values, value => Check.Near(Rope.Value(value.Parameter), value.Value, 0.02));
        Assert.Equal(trust, Verdict.Of(result).Trust);
    }
}
