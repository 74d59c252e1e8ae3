using CableFit.Core.Assessment;
using CableFit.Core.Choice;
using CableFit.Core.Observation;
using CableFit.Core.Results;
using CableFit.Core.Uncertainty;
using Suggestion = System.Collections.Generic.Dictionary<string, string?>;

namespace CableFit.Presentation;

/// <summary>
/// The changes to an experiment that a warning suggests. Each is some keys with their values as they would be typed,
/// or null to remove one. One recording's key is named as after --set.
/// </summary>
internal sealed class Suggestions(FitResult result)
{
    // A value from a quick fit, and a time to the millisecond for a quarter of an hour.
    private const int RoughDigits = 4,
        TimeDigits = 6;

    // A slowdown is measured to a few percent, and a camera slows by a whole factor.
    private const double SlowdownTolerance = 0.06;

    private RecordingSource[] Sources => field ??= Array.ConvertAll(result.Wholes, whole => whole.Recording.Source);

    public Suggestion[] For(Finding finding) =>
        finding switch
        {
            // Its values are not the experiment's, which is the fine model.
            _ when result.Reduction is not null => [],
            InputDisagrees.Value(var number, var cable) => ForValue(number, cable),
            InputDisagrees.Root(_, _, var better) => For(better, (RecordingFit)result.WorstFitted),
            InputDisagrees.Length(var stated, var better, _) =>
            [
                Restated(Parameter.Length, stated, Typed(better, RoughDigits)),
            ],
            InputDisagrees.Origin(var name, _) => [Set(Of(Named(name), Keys.RecordingOrigin), null)],
            ImplausibleInput odd => For(odd),
            PoorMatch match => For(match),
            CoarseModel coarse => For(coarse.Cause),
            NotConverged => FromHere(),
            RecordingSplit split => [.. split.Used.Select(part => Trim(Having(split), part))],
            DoubtfulTracking doubtful =>
            [
                .. doubtful.Doubts.OfType<Doubt.MoreMarkers>().Select(more => Count(Having(doubtful), more.Found)),
            ],
            RateIgnored =>
            [
                new()
                {
                    [Of(Having(finding), Keys.RecordingRate)] = null,
                    [Of(Having(finding), Keys.RecordingTimes)] = null,
                },
            ],
            AssumedPixels => [Units(Having(finding), "px")],
            OutOfPlane => [Set(Keys.EnvironmentDimensions, "3")],
            _ => [],
        };

    private static Suggestion Set(string key, string? text) => new() { [key] = text };

    private static string Typed(double value, int digits) => Invariant($"{Rounded(value, digits)}");

    private string Of(int entry, Key key) => key.InRecording(Sources[entry].Entry);

    private Suggestion Trim(int entry, Interval part) =>
        new()
        {
            [Of(entry, Keys.RecordingFrom)] = Typed(part.Low, TimeDigits),
            [Of(entry, Keys.RecordingTo)] = Typed(part.High, TimeDigits),
        };

    // A recording that was split is fitted as several.
    private int EntryOf(RecordingFit fit) =>
        Array.FindIndex(result.Wholes, whole => whole.Parts.Any(part => ReferenceEquals(part, fit)));

    private int Named(string? name) => EntryOf(FitNamed(name));

    private RecordingFit FitNamed(string? name) =>
        result.Recordings.FirstOrDefault(fit => fit.Name == name) ?? result.Recordings[0];

    private int Having(Finding finding) =>
        EntryOf(result.Recordings.First(fit => fit.Recording.Findings.Contains(finding)));

    private Suggestion Count(int entry, int markers) =>
        Set(Sources.Length > 1 ? Of(entry, Keys.MarkersCount) : Keys.MarkersCount, Invariant($"{markers}"));

    private Suggestion Units(int entry, string length) =>
        Set(Of(entry, Keys.RecordingUnits), Sources[entry].TimeUnit is { } time ? $"{time}, {length}" : length);

    // The key is a recording's own if that is where the value was given.
    private Suggestion Restated(Parameter key, double stated, string? text)
    {
        int[] owners =
        [
            .. Enumerable
                .Range(0, Sources.Length)
                .Where(entry => Sources[entry].SetUp.Values.GetValueOrDefault(key)?[0] == stated),
        ];
        return owners.Length == 0
            ? Set(key.Key, text)
            : owners.ToDictionary(entry => Of(entry, Keys.Of(key)), _ => text);
    }

    private Suggestion InUnit(Parameter key, double stated, string unit) =>
        Restated(key, stated, Invariant($"{stated:G6} {unit}"));

    private Suggestion[] For(ImplausibleInput odd) =>
        odd switch
        {
            ImplausibleInput.HeavyLoad(var load, _) => [InUnit(Parameter.TipMass, load, "g")],
            ImplausibleInput.HeavyCable(var key, var mass, _) => [InUnit(key, mass, InputWarnings.GramsOf(key))],
            ImplausibleInput.LongForItsPeriod(var length, _, var (unit, _)) =>
            [
                InUnit(Parameter.Length, length, MisfitWarnings.Symbol(unit)),
            ],
            ImplausibleInput.LargePart(var key, var metres) => [InUnit(key, metres, "mm")],
            ImplausibleInput.Angle(var key, var radians) => [InUnit(key, radians, "deg")],
            ImplausibleInput.Gravity(var gravity) => [Restated(Parameter.Gravity, gravity, null)],
            _ => [],
        };

    private Suggestion[] ForValue(StatedNumber number, CableModel cable)
    {
        var (given, used) = (number.Given, number.Used);
        Parameter key = given.Parameter;
        if (InputWarnings.LooksLikeGrams(number))
            return [InUnit(key, given.Stated, InputWarnings.GramsOf(key))];

        // The number then comes from the motion, and is not known as well as one from a tape or a scale.
        string text = string.Join(", ", cable.Values[key].Select(value => Typed(value, ValueWords.Digits(used))));
        RecordingFit? owner = Array.Find(result.Recordings, fit => fit.Dataset.Index == given.Owner);
        Suggestion taken = Set(owner is null ? key.Key : Of(EntryOf(owner), Keys.Of(key)), text);
        double halfWidth = (used.High - used.Low) / 2;
        if (given.Owner is null && halfWidth > given.HalfWidth)
            taken[Keys.UncertaintyPrefix + key.Key] = Typed(halfWidth, 2);
        if (key != Parameter.TipMass || given.Stated == 0 || result.HasSetUps)
            return [taken];

        // Only the ratio of the masses shows.
        Parameter mass = cable.Has(Parameter.Mass) ? Parameter.Mass : Parameter.MassPerLength;
        return [taken, Set(mass.Key, Typed(cable.Value(mass) * given.Stated / used.Value, 3))];
    }

    private Suggestion[] For(PoorMatch match)
    {
        RecordingFit fit = FitNamed(match.Recording);
        double length = result.AsStated(fit).Length;
        return match.Symptoms[0] switch
        {
            HeldFarEnd =>
            [
                new()
                {
                    [Keys.FarEndType] = Name(FarEnd.Pinned),
                    [Keys.CableTipMass] = null,
                    [Keys.UncertaintyPrefix + Keys.CableTipMass] = null,
                    [Keys.LoadOffset] = null,
                },
            ],
            WrongSpacing { TracksUnit: { } unit } => [Units(EntryOf(fit), MisfitWarnings.Symbol(unit))],
            WrongSpacing { LengthUnit: { } unit } => [InUnit(Parameter.Length, length, MisfitWarnings.Symbol(unit))],
            WrongPeriod { Slowdown: { } slowdown } => TrueRate(fit, slowdown),
            _ =>
            [
                .. match
                    .Symptoms.OfType<LargeError>()
                    .SelectMany(error => error.Causes)
                    .SelectMany(cause => For(cause, fit)),
            ],
        };
    }

    private Suggestion[] For(Cause cause, RecordingFit fit) =>
        cause.Change switch
        {
            OtherClock => TrueRate(fit, cause.Slowdown!.Value),
            OtherRoot root => [Root(root.Type)],
            ClampedRoot => [Root(RootType.Clamped)],
            PinnedRoot => [Root(RootType.Pinned)],
            MoreLinks => [Set(Keys.CableLinks, "auto")],
            OtherOrigin => [Set(Of(EntryOf(fit), Keys.RecordingOrigin), null)],
            OtherValue { Overruled: { Parameter.IsList: false } given } =>
            [
                Restated(given.Parameter, given.Stated, Typed(cause.Values[0].Value, RoughDigits)),
            ],

            // That one is to be measured.
            AddedTerm { Term: not LoadOffset and var term } => [Freeing(term.Parameters)],
            _ => [],
        };

    private Suggestion[] For(CoarseCause cause) =>
        cause switch
        {
            CoarseCause.UnsettledByRefining => [],
            CoarseCause.JointRoot =>
            [
                new(Root(RootType.Pinned)) { [Keys.CableLinks] = "auto" },
                new(Root(RootType.Clamped)) { [Keys.CableLinks] = "auto" },
            ],
            _ => [Set(Keys.CableLinks, "auto")],
        };

    // A pin needs a damping of its own, which a fit that chooses its terms adds by itself.
    private Suggestion Root(RootType type) =>
        type == RootType.Pinned && !result.Experiment.Fit.ChoosesTerms
            ? new(Freeing([Parameter.RootDamping])) { [Keys.RootType] = Name(type) }
            : Set(Keys.RootType, Name(type));

    private Suggestion Freeing(IEnumerable<Parameter> more)
    {
        IEnumerable<Parameter> free = result
            .Values.Where(value => value.Owner is null)
            .Select(value => value.Parameter);
        Suggestion listed = Set(Keys.FitFree, string.Join(", ", free.Union(more).Select(key => key.Key)));

        // With a list, the fit no longer chooses the root.
        if (result.Experiment.Fit.ChoosesRoot)
            listed[Keys.RootType] = Name(result.Model.Root);
        return listed;
    }

    private Suggestion[] TrueRate(RecordingFit fit, double slowdown)
    {
        RecordingSource source = Sources[EntryOf(fit)];
        double whole = Math.Round(slowdown);
        bool isWhole = whole > 1 && Math.Abs(whole / slowdown - 1) < SlowdownTolerance;
        string rate = Typed((isWhole ? whole : slowdown) / fit.Measured.Interval, isWhole ? RoughDigits : 3);
        if (source.Rate is not null)
            return [Set(Of(EntryOf(fit), Keys.RecordingRate), rate)];
        if (source.CaptureRate is not null)
            return [Set(Of(EntryOf(fit), Keys.RecordingCaptureRate), rate)];
        return fit.Recording.Footage is null || source.TimesPath is not null ? [] : [Set(Keys.CameraCaptureRate, rate)];
    }

    // As first guesses. A value for any other term would fix that term.
    private Suggestion[] FromHere()
    {
        FittedValue[] guesses = Array.FindAll(result.Values, value =>
            value.Owner is null
            && (value.Parameter == Parameter.BendingStiffness || value.Parameter == Parameter.BendingDamping)
        );
        return guesses.Length == 0
            ? []
            : [guesses.ToDictionary(value => value.Key, string? (value) => Typed(value.Value, RoughDigits))];
    }
}
