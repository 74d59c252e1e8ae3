using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Results;
using CableFit.Core.Uncertainty;

namespace CableFit.Tests.Fitting;

/// <summary>
/// Total intervals, against dimensional analysis, refits and simulated cables whose values are known.
/// </summary>
public class BudgetTests : Scratch
{
    private static readonly CableModel Rod = Rigs.Cable(10, RootType.Clamped, 0.6, 0.3, 0, 0.5, 0.003, markers: 5);
    private static readonly Start RodStart = new(StartShape.Settled, 0.58 * Point.Along(0.4));
    private static readonly View Camera = new(new Point(600, 40), 1200, 0.01, IsPicture: true);

    private static readonly StatedUncertainty Exact = Known(
        (Parameter.Length, 0),
        (Parameter.MassPerLength, 0),
        (Parameter.TipMass, 0)
    );

    [Fact]
    public void AnErrorOfTheOnlyMassPassesStraightIntoStiffnessAndDamping()
    {
        FitResult result = Fit(Rod, Known((Parameter.Length, 0), (Parameter.MassPerLength, 0.03)));
        Assert.All(result.Values, value => Check.Near(0.03, PartOf(value, Parameter.MassPerLength), 0.01));
        Assert.All(result.Values, value => Check.Below(0.01, value.High / value.Value - 1));
    }

    [Fact]
    public void ScalesThatReadOnePercentHighGiveOnePercentTooMuchDamping()
    {
        FitResult result = Fit(
            Rigs.Rope.With(Parameter.LoadOffset, 0),
            StatedUncertainty.Usual,
            Rigs.RopeStart,
            duration: 5
        );
        Check.Near(0.01, Math.Log(result.Values[1].TotalHigh / result.Values[1].Value), 0.02);
    }

    [Fact]
    public void WithoutGravityAPercentOfLengthIsFourPercentOfStiffness()
    {
        FitResult result = Fit(Rod.With(Parameter.Gravity, 0), Known((Parameter.Length, 0.01)));
        Assert.All(result.Values, value => Check.Near(0.04, PartOf(value, Parameter.Length), 0.01));
        Check.Mentions(AssumptionWords.Of(result), "the length is 0.600 m", "slow motion");
        Check.Mentions(BudgetWords.Advice(result)!, "measure the length");
    }

    [Fact]
    public void EachStatedNumbersPartIsWhatAnErrorOfItsHalfWidthDoesToARefit()
    {
        CableModel truth = Rod.With(Parameter.TipMass, 0.1).With(Parameter.LoadOffset, 0);
        Recording recording = Film(truth);
        FitResult FitOf(CableModel stated) => new Experiment("", stated.Unknown()).FitTo(recording);
        FitResult result = FitOf(truth);
        foreach (StatedValue given in result.Stated.Select(number => number.Given))
        {
            FitResult moved = FitOf(truth.With(given.Parameter, given.Stated + given.HalfWidth));
            double shift = Math.Abs(Math.Log(moved.Values[0].Value / result.Values[0].Value));
            Assert.Equal(shift, PartOf(result.Values[0], given.Parameter), 0.1 * shift + 1e-4);
        }
        Assert.Equal(3, result.Stated.Count);
    }

    [Fact]
    public void ExactNumbersStayAsTheyAreAndLeaveOnlyTheNoise()
    {
        FitResult result = Fit(Rigs.Rope.With(Parameter.LoadOffset, 0), Exact, Rigs.RopeStart, duration: 5);
        Assert.Empty(result.Stated);
        Assert.Equal(Rigs.Rope.Length, result.Model.Length);
        Assert.All(result.Values, value =>
            Check.Same([value.Low, value.High], [value.TotalLow, value.TotalHigh], 1e-12)
        );
    }

    [Fact]
    public void ALoadThatMayLieBeyondTheTipWidensTheIntervalTowardsTheTruth()
    {
        CableModel truth = (Rod with { Markers = new(3) })
            .With(Parameter.TipMass, 0.4)
            .With(Parameter.LoadOffset, 0.03);
        FitResult result = new Experiment("", truth.Unknown().Without(Parameter.LoadOffset)).FitTo(
            Film(truth, noise: 3e-3)
        );
        FittedValue stiffness = result.Values[0];
        Check.Below(0.5, stiffness.High);
        Assert.InRange(0.5, stiffness.TotalLow, stiffness.TotalHigh);
        Check.Mentions(BudgetWords.Advice(result)!, "load.offset");
    }

    [Fact]
    public void TheMaterialComesFirstAndTheReleasedFieldsKeepTheirLinks()
    {
        CableModel truth = Rigs.Cable(160, RootType.Clamped, 1, 0.2, 0, 0.008, 0.0003, markers: 5);
        Write(
            "swing.csv",
            truth
                .From(new Start(StartShape.Settled, new Point(0.4, -0.85)), 0.3)
                .Exact(Rigs.Times(4))
                .WithNoise(1e-3, new Random(1))
        );
        string[] flags =
        [
            "--length",
            "1",
            "--mass",
            "0.2",
            "--root-type",
            "clamped",
            "--free",
            "cable.bending_stiffness,cable.bending_damping",
        ];
        Outcome outcome = Succeeds(["fit", At("swing.csv"), .. flags]);

        FitSummary stored = FitSummary.Load(At("out"));
        var (ofModel, ofMaterial) = (stored.Parameters[0], stored.Material[0]);
        Assert.Equal(10, stored.Links);
        Assert.Equal(10, File.ReadAllLines(At("out/stiffness.csv")).Length);
        Check.Near(0.008, ofMaterial.Value, 0.02);
        Check.Below(Math.Abs(ofModel.Value - 0.008) / 3, Math.Abs(ofMaterial.Value - 0.008));
        Assert.All([ofModel, ofMaterial], value => Assert.InRange(0.008, value.TotalLow, value.TotalHigh));
        Assert.Equal("cable.links", ofModel.Budget.MaxBy(part => part.Value).Key);
        Assert.Equal(1, ofModel.Budget.Values.Sum(), 1e-9);
        Check.Mentions(outcome.Output, "the material's values", ofMaterial.ToString().Split(' ')[1]);
        Check.Mentions(File.ReadAllText(At("out/report.html")), "Uncertainty budget", "Assumed, and not checked");

        Succeeds(["fit", At("swing.csv"), .. flags, "--links", "10"]);
        Assert.Empty(FitSummary.Load(At("out")).Material);
    }

    [Theory]
    [InlineData(0.0086813, 0.00006, "0.00868", "0.00862 to 0.00874")]
    [InlineData(0.0086813, 0.00002, "0.008681", "0.008661 to 0.008701")]
    [InlineData(628.3, 150, "630", "480 to 780")]
    [InlineData(0.0098, 0.0005, "0.0098", "0.0093 to 0.0103")]
    public void NoMoreDigitsAreShownThanTheTotalIntervalSupports(
        double value,
        double halfWidth,
        string shown,
        string range
    )
    {
        var fitted = new FittedValue(Parameter.BendingStiffness, 0, value, value, value, false, false)
        {
            TotalLow = value - halfWidth,
            TotalHigh = value + halfWidth,
        };
        Assert.Equal((shown, range), (Quantity.Number(value, ValueWords.Digits(fitted)), ValueWords.Range(fitted)));
    }

    [Theory]
    [InlineData(0.01001, 0.00999, "±1.0%")]
    [InlineData(0.0131, 0.0112, "−1.3 +1.1%")]
    [InlineData(0.0067, 0, "−0.67%")]
    public void ALineOfTheBudgetHasTwoDigitsAndOnlyTheSidesThatDiffer(double down, double up, string shown) =>
        Assert.Equal(
            shown,
            BudgetWords.Reach(new Contribution(new Source.Noise(), down, up), Parameter.BendingStiffness)
        );

    // The first rigs of the study in benchmarks/ that have no friction, which takes long to fit.
    [Fact]
    public void TheTotalIntervalsOfRandomLabCablesHoldTheirTrueValues()
    {
        LabTrial[] trials =
        [
            .. Enumerable.Range(0, 100).Where(LabTrial.IsQuick).Take(12).Select(seed => LabTrial.Of(seed)),
        ];
        FittedValue[][] shown = Array.ConvertAll(trials, trial => trial.Fit().MainValues[..2]);

        // Honest intervals miss in more than three of twelve such fits once in a hundred studies.
        Check.Below(3, trials.Zip(shown).Count(pair => !pair.Second.All(pair.First.IsHeldBy)));
        Check.Below(
            0.05,
            shown.SelectMany(values => values).Select(value => Math.Log(value.TotalHigh / value.TotalLow) / 2).Median()
        );
    }

    private static StatedUncertainty Known(params (Parameter Key, double Share)[] shares) =>
        new(shares.ToDictionary(one => one.Key, one => new HalfWidth(one.Share, IsShare: true)));

    private static double PartOf(FittedValue value, Parameter stated) =>
        value.Budget.Single(part => part.Source == new Source.Stated(stated)).Size;

    private static Recording Film(CableModel truth, Start? start = null, double duration = 2, double noise = 2e-4)
    {
        Tracks tracks = truth
            .From(start ?? RodStart, release: 0.21)
            .Exact(Rigs.Times(duration, 60))
            .WithNoise(noise, new Random(3));
        return new Recording(new RecordingSource("a", "a"), tracks.Map(Camera.ToRecording), IsPicture: true);
    }

    private static FitResult Fit(
        CableModel truth,
        StatedUncertainty uncertainty,
        Start? start = null,
        double duration = 2
    ) => new Experiment("", truth.Unknown()) { Uncertainty = uncertainty }.FitTo(Film(truth, start, duration));
}
