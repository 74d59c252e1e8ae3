using CableFit.Core.Estimation;

namespace CableFit.Core.Choice;

/// <summary>
/// A stated number is not a little off, but plainly wrong. This gives the priors their heavy tails.
/// </summary>
/// <param name="stated">With its prior. A load that was not stated is one of 0.</param>
/// <param name="range">What it could be instead.</param>
internal sealed class OtherValue(StatedValue stated, Interval range) : Change
{
    /// <summary>Grams that were taken for kilograms.</summary>
    public const double GramsInKilogram = 1000;

    // A length that seems further off than this is more likely slow motion or another unit, which have their own
    // checks.
    private const double LengthFactor = 1.5;

    // Any other number may be this many times too large or too small, which is halfway to a slip of grams.
    private const double UsualFactor = 30;

    // Nobody weighs a cable or a load in fractions of a gram.
    private const double LeastGrams = 1;

    // For a number with a sign: fifty times the error of its measuring.
    private const double SignedReach = 50;

    // Each end of a line moves its length by as much, and the ratio of its masses by up to about ten times that.
    private const double LengthPerEndDoubt = 2,
        MassPerEndDoubt = 20;

    // Of the cable's mass: loads that may have been forgotten, from a lump of tape to a weight.
    private static readonly double[] ForgottenLoads = [0.02, 0.1, 0.4, 1.5];
    private static readonly Interval PossibleLoads = new(1e-4, 100);

    private static readonly Parameter[] OftenWrong = [Parameter.Length, Parameter.TipMass, Parameter.FarPlace];

    public StatedValue Overruled => stated with { FreeWithin = range };

    // A wrong length or unit spoils the timing, and every other change would try to make up for that.
    public override Turn Turn => IsMass(stated) && !IsInGrams ? Turn.Usual : Turn.First;

    /// <summary>Whether it is a mass that is about a thousand times too large.</summary>
    public bool IsInGrams { get; private init; }

    public bool IsForgotten => stated.HalfWidth == 0;

    /// <summary>The one for the length that the recordings share; null if there is none, or it is made.</summary>
    public static OtherValue? OfLength(IEnumerable<Change> changes, Hypothesis hypothesis) =>
        changes
            .OfType<OtherValue>()
            .FirstOrDefault(one => one.Overruled.Identity == (Parameter.Length, 0, null) && !one.IsIn(hypothesis));

    public static IEnumerable<OtherValue> For(FirstGuess guess)
    {
        Hypothesis first = guess.Hypothesis;
        StatedValue[] all = StatedValue.AllOf(first, guess.Experiment.Uncertainty);
        bool hasLoad = all.Any(value => value.Parameter == Parameter.TipMass);
        foreach (StatedValue value in all)
        {
            // Only the ratio of the two masses shows in a motion. The load takes the blame for it, unless one is in
            // grams.
            if (!hasLoad || value.Parameter.Alternative is null)
                yield return new OtherValue(value, RangeOf(value));
            if (hasLoad && IsMass(value) && value.Stated >= LeastGrams)
                yield return new OtherValue(value, About(value.Stated / GramsInKilogram, UsualFactor))
                {
                    IsInGrams = true,
                };
        }

        CableModel cable = first.Estimate.FirstModel;
        bool IsBare(Dataset dataset) =>
            dataset.Takes(Parameter.TipMass, null) && dataset.ModelOf(first.Model).Value(Parameter.TipMass) == 0;
        if (
            !hasLoad
            && first.Datasets.All(IsBare)
            && !cable.Ends.IsHeld
            && !guess.Experiment.Uncertainty.IsExact(Parameter.TipMass)
        )
        {
            var loads = new Interval(PossibleLoads.Low * cable.CableMass, PossibleLoads.High * cable.CableMass);
            yield return new OtherValue(new StatedValue(Parameter.TipMass, 0, Stated: 0, HalfWidth: 0), loads);
        }
    }

    public override bool IsBold(Hypothesis made) => true;

    // Shifted markers no longer measure the length, and a small error is then more likely the root's or the links'.
    public override bool IsPutOff(Candidate current) =>
        stated.Parameter == Parameter.Length && current.Hypothesis.HasShiftedMarkers && current.Residuals.AreSmall;

    public override bool IsIn(Hypothesis hypothesis) =>
        hypothesis.Overruled.Any(value => value.Identity == stated.Identity && value.FreeWithin == range);

    public override IEnumerable<Hypothesis> Made(Hypothesis hypothesis, ResidualStatistics residuals)
    {
        // With two masses overruled, nothing might be left to set the scale of them all.
        if (IsMass(stated) && hypothesis.Overruled.Any(IsMass))
            return [];
        if (IsForgotten)
            return ForgottenLoads.Select(share =>
                WithMass(hypothesis, Overruled, share * hypothesis.Estimate.FirstModel.CableMass)
            );

        // The slopes say little about a value that is far away, or beside a misfit that it causes itself.
        bool mayBeFar = IsInGrams
            ? !residuals.AreOnlyNoise
            : residuals.AreMisfit && OftenWrong.Contains(stated.Parameter);
        if (!mayBeFar && !(residuals.Promises.OfOverruling(stated) > Promises.WorthTrying))
            return [];
        return
        [
            IsInGrams
                ? WithMass(hypothesis, Overruled, stated.Stated / GramsInKilogram)
                : hypothesis.With(Overruled, stated.ValueIn(hypothesis.Estimate)),
        ];
    }

    public override bool StandsIn(FitContext context, Hypothesis fitted) =>
        HasRunAway(fitted) || IsWithinEndDoubt(fitted);

    public override Hypothesis Undone(Hypothesis hypothesis)
    {
        if (!IsForgotten)
            return IsMass(stated)
                ? WithMass(hypothesis, stated, stated.Stated)
                : hypothesis.With(stated, stated.Stated);
        StatedValue[] others = Array.FindAll(hypothesis.Estimate.Stated, value => value.Identity != stated.Identity);
        return new Hypothesis(
            hypothesis.Estimate with
            {
                Stated = others,
                Model = hypothesis.Model.With(Parameter.TipMass, 0),
            },
            hypothesis.Free
        );
    }

    private static bool IsMass(StatedValue value) =>
        value.Parameter == Parameter.TipMass || value.Parameter.Alternative is not null;

    private static Interval RangeOf(StatedValue value)
    {
        double given = value.Stated;
        if (!value.Parameter.IsLogarithmic || given == 0)
            return new Interval(given - SignedReach * value.HalfWidth, given + SignedReach * value.HalfWidth);
        return About(given, value.Parameter == Parameter.Length ? LengthFactor : UsualFactor);
    }

    private static Interval About(double middle, double factor) => new(middle / factor, middle * factor);

    // Then the motion calls for no value that the number could have, and the fault lies elsewhere.
    private bool HasRunAway(Hypothesis fitted)
    {
        double coordinate = Overruled.Read(fitted.Estimate);
        return coordinate > Overruled.Axis.High - Minimizing.LeastStep
            || coordinate < Overruled.Axis.Low + Minimizing.LeastStep;
    }

    // A bare cable's ends may be misjudged in every frame alike. That looks like another length, and leaves no error.
    private bool IsWithinEndDoubt(Hypothesis fitted)
    {
        double doubt = fitted.Datasets.Max(dataset => dataset.Recording.EndDoubt / dataset.Survey.MarkedLength);
        if (doubt == 0 || stated.Stated <= 0)
            return false;
        double allowed = stated.CoordinateWidth + doubt * (IsMass(stated) ? MassPerEndDoubt : LengthPerEndDoubt);
        return Math.Abs(Overruled.Read(fitted.Estimate)) < allowed;
    }

    // The springs and dampers change with the inertia, so that the swing keeps its time.
    private static Hypothesis WithMass(Hypothesis hypothesis, StatedValue mass, double value)
    {
        Hypothesis changed = hypothesis.With(mass, value);
        double Inertia(Hypothesis one) => one.Datasets.Sum(dataset => InertiaOf(dataset.ModelOf(one.Model)));
        double factor = Inertia(changed) / Inertia(hypothesis);

        CableModel model = changed.Model;
        foreach (FreeValue free in changed.Free.Where(free => free is { Owner: null, Parameter.ScalesWithMass: true }))
            model = free.Write(model, free.Axis.Clamp(free.ToCoordinate(factor * free.ValueIn(changed.Estimate))));
        return changed.With(model);
    }

    // About the root, over the length squared.
    private static double InertiaOf(CableModel model) => model.CableMass / 3 + model.Value(Parameter.TipMass);
}
