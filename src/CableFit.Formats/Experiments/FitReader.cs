using CableFit.Core.Choice;
using CableFit.Core.Estimation;
using CableFit.Core.Observation;

namespace CableFit.Formats.Experiments;

/// <summary>Reads the [fit] table.</summary>
internal sealed class FitReader(Settings settings)
{
    // The user's own objective can come only from a program.
    private static readonly Objective[] Objectives = [.. Enum.GetValues<Objective>().Except([Objective.Own])];

    // Null if the choice is left to the fit.
    private Setting? Free =>
        settings[Keys.FitFree]?.Items() is [var only] && only.Is("auto") ? null : settings[Keys.FitFree];

    public static Parameter[] Listed(Setting? list) => [.. list?.Items().Select(ParameterOf).Distinct() ?? []];

    public FitSettings Read() =>
        new()
        {
            Free = Free is null ? new FitSettings().Free : Listed(Free),
            Entries = ListedEntries(),
            ChoosesTerms = Free is null,
            ChoosesRoot = Free is null && settings[Keys.RootType] is null,
            ChoosesLinks = Free is null && settings[Keys.CableLinks] is null,
            Bounds = Keys
                .Parameters.Where(parameter => BoundsOf(parameter) is not null)
                .ToDictionary(parameter => parameter, ReadBounds),
            Method = settings[Keys.FitMethod]?.Choice<FitMethod>() ?? FitMethod.Auto,
            Objective = settings[Keys.FitObjective]?.Choice(Objectives) ?? Objective.Robust,
        };

    /// <summary>
    /// Refuses free keys that could not change this model's motion. Of the default ones, it just leaves them out.
    /// </summary>
    public FitSettings Checked(FitSettings fit, CableModel shared, RecordingSource[] recordings, Purpose purpose)
    {
        if (fit.Free.Except(Parameter.All).FirstOrDefault() is { } ofMechanism)
            throw Free!.Refusal(
                $"names {ofMechanism.Key}, which is fitted only in a mechanism that carries no cable. Take it out."
            );
        SetUp[] fitted = [.. recordings.Where(one => !one.IsCheck).Select(one => one.SetUp)];
        if (purpose == Purpose.Reduce)
        {
            // A reduced model gets bending constants whatever described the fine one, and adds no terms of its own.
            shared = shared.Without(Parameter.JointStiffness, Parameter.JointDamping);
            fit = fit with { ChoosesTerms = false, ChoosesRoot = false, ChoosesLinks = false };
            fitted = [SetUp.Shared];
        }

        var models = new FittedModels(shared.Filled(fit.Free), fitted);
        if (Free is null)
            fit = fit with { Free = [.. fit.Free.Where(models.Share)] };
        if (purpose == Purpose.Fit && models.Share(Parameter.FarPlace) && !shared.Has(Parameter.FarPlace))
            fit = fit with { Free = [.. fit.Free.Union([Parameter.FarPlace])] };

        Parameter[] all = [.. fit.Free, .. fitted.SelectMany(setUp => setUp.Free)];
        if (all.Length == 0)
            throw Free?.Refusal("is empty. Name at least one key to fit.")
                ?? settings.Missing(
                    Keys.FitFree,
                    $": this model does not use the default ones, so name others such as {Keys.RootDamping}"
                );
        RequireEffect(fit, models, recordings);
        RequireOneMass(models);
        RequireFreeBounds(fit, shared, recordings);
        if (purpose == Purpose.Fit)
            Refusals.Within(Free?.Place ?? settings.Source, () => FreeValue.RequireFewEnough(all, shared));
        return fit;
    }

    /// <summary>
    /// Refuses the keys of a cable. Which of a mechanism's have an effect shows only when it is put together.
    /// </summary>
    public FitSettings CheckedForMechanism(FitSettings fit)
    {
        if (Free is null)
            return fit with { Free = [] };
        if (fit.Free.Count == 0)
            throw Free.Refusal("is empty. Name at least one key to fit.");
        if (fit.Free.Intersect(Parameter.All).FirstOrDefault(key => key != Parameter.Gravity) is { } ofCable)
            throw Free.Refusal(
                $"names {ofCable.Key}, which is a key of a cable. Name the mechanism's own, such as "
                    + $"{MechanismKeys.JointDamping}."
            );
        RequireFreeBounds(fit, fit.Free);
        return fit;
    }

    private static InputException WithoutEffect(Setting list, Parameter key, CableModel whole)
    {
        string problem = $"names {key.Key}, which has no effect here";
        if (whole.Lack(key) is not { } lack)
            return list.Refusal($"{problem}: no joint uses it, or joints.* or [[link]] replace it. Take it out.");
        string verb = lack is Prerequisite.FrictionMoment or Prerequisite.StickStiffness ? "free or give" : "give";
        return list.Refusal($"{problem}: it needs {ModelWords.Of(lack)}. Take it out, or {verb} that too.");
    }

    private static Parameter ParameterOf(Setting item)
    {
        if (
            (Keys.Parameters.FirstOrDefault(one => item.Is(one.Key)) ?? EntryNames.Parse(item.Typed)?.Parameter) is
            { } named
        )
            return named;
        if (item.Is("auto"))
            throw item.Refusal(
                $"can have \"auto\" only in {Keys.FitFree}, and only by itself. "
                    + $"List the keys, or leave the whole choice to the fit."
            );
        string nearest = Spelling.Nearest(item.Text(), Keys.Parameters.Select(parameter => parameter.Key));
        throw item.Refusal($"names \"{item.Value}\", which cannot be fitted. Did you mean {nearest}?");
    }

    // A key that is also named as a whole has all its values free.
    private Dictionary<Parameter, int[]> ListedEntries()
    {
        Dictionary<Parameter, int[]> entries = [];
        Setting[] items = Free?.Items() ?? [];
        foreach (Setting item in items)
        {
            if (EntryNames.Parse(item.Typed) is not var (parameter, indices))
                continue;
            string table = Keys.Of(parameter).Table;
            int ofArm = table == MechanismKeys.JointTable ? settings[MechanismKeys.ArmTable]?.Items().Length ?? 0 : 0;
            if (indices[0] >= parameter.Width * Math.Max(ofArm, settings.Entries(table)))
                throw item.Refusal(
                    Invariant(
                        $"names {item.Typed}, but the experiment has {settings.Entries(table)} {Keys.HeaderOf(table)} "
                            + $"tables. They count from 1."
                    )
                );
            if (!items.Any(other => other.Is(parameter.Key)))
                entries[parameter] = [.. indices.Union(entries.GetValueOrDefault(parameter, [])).Order()];
        }
        return entries;
    }

    private Setting? BoundsOf(Parameter parameter) => settings[Keys.BoundsPrefix + parameter.Key];

    private Interval ReadBounds(Parameter parameter)
    {
        double Bound(Setting item) => item.Is("inf") ? double.PositiveInfinity : item.AnyNumber(parameter.Unit);
        Setting setting = BoundsOf(parameter)!;
        bool isSigned = parameter.Sign == Sign.Any;
        if (
            Array.ConvertAll(setting.Items(), Bound) is [double low, double high]
            && low < high
            && (low >= 0 || isSigned)
        )
            return new Interval(low, high);
        throw setting.Refusal(
            $"must be [low, high] in {parameter.Unit}, with low below high{(isSigned ? "" : " and not negative")}."
        );
    }

    private void RequireEffect(FitSettings fit, FittedModels models, RecordingSource[] recordings)
    {
        if (fit.Free.FirstOrDefault(key => !models.Share(key)) is { } unused)
        {
            if (models.SetUps.FirstOrDefault(setUp => !setUp.Replaces(unused)) is { } sharing)
                throw WithoutEffect(Free!, unused, models.Of(sharing));
            throw Free!.Refusal($"names {unused.Key}, but every fitted recording has its own. Take it out.");
        }
        foreach (var (entry, setUp) in recordings.Select(recording => (recording.Entry, recording.SetUp)))
        {
            if (setUp.Free.FirstOrDefault(key => key.IsPerEntry) is { } shared)
                throw settings[Keys.RecordingFree, entry]!.Refusal(
                    $"names {shared.Key}, which is the same for all recordings. Move it to {Keys.FitFree}."
                );
            if (setUp.Free.FirstOrDefault(key => !models.Of(setUp).Uses(key)) is { } own)
                throw WithoutEffect(settings[Keys.RecordingFree, entry]!, own, models.Of(setUp));
        }
    }

    private void RequireOneMass(FittedModels models)
    {
        if (
            !models
                .SetUps.Select(models.Of)
                .Any(whole => whole.Has(Parameter.Mass) && whole.Has(Parameter.MassPerLength))
        )
            return;
        Setting list = Free ?? settings.All.First(one => one.Setting.Key == Keys.RecordingFree).Setting;
        throw list.Refusal(
            "would give the cable both a mass and a mass_per_length. Free the one that the experiment has."
        );
    }

    private void RequireFreeBounds(FitSettings fit, CableModel shared, RecordingSource[] recordings)
    {
        IEnumerable<Parameter> own = recordings.SelectMany(recording => recording.SetUp.Free);
        IEnumerable<Parameter> ofTerms = Term
            .All.SelectMany(term => term.Parameters)
            .Where(key => fit.ChoosesTerms && !shared.Has(key));
        RequireFreeBounds(fit, [.. fit.Free, .. own, .. ofTerms]);
    }

    private void RequireFreeBounds(FitSettings fit, IEnumerable<Parameter> free)
    {
        if (fit.Bounds.Keys.Except(free).FirstOrDefault() is { } fixedKey)
            throw BoundsOf(fixedKey)!
                .Refusal($"bounds a key that is not free. Add {fixedKey.Key} to {Keys.FitFree}, or remove the bound.");
    }

    /// <summary>The models of the fitted recordings, with some value for each free key.</summary>
    private sealed record FittedModels(CableModel Shared, SetUp[] SetUps)
    {
        public CableModel Of(SetUp setUp) => setUp.Applied(Shared).Filled(setUp.Free);

        /// <summary>Whether the shared value of a key has an effect in any of them.</summary>
        public bool Share(Parameter key) => SetUps.Any(setUp => !setUp.Replaces(key) && Of(setUp).Uses(key));
    }
}
