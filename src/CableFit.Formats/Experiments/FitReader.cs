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
            ChoosesTerms = Free is null,
            ChoosesRoot = Free is null && settings[Keys.RootType] is null,
            ChoosesLinks = Free is null && settings[Keys.CableLinks] is null,
            Bounds = Parameter
                .All.Where(parameter => BoundsOf(parameter) is not null)
                .ToDictionary(parameter => parameter, ReadBounds),
            Method = settings[Keys.FitMethod]?.Choice<FitMethod>() ?? FitMethod.Auto,
            Objective = settings[Keys.FitObjective]?.Choice(Objectives) ?? Objective.Robust,
        };

    /// <summary>
    /// Refuses free keys that could not change this model's motion. Of the default ones, it just leaves them out.
    /// </summary>
    public FitSettings Checked(FitSettings fit, CableModel shared, RecordingSource[] recordings, Purpose purpose)
    {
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
        if (Parameter.All.FirstOrDefault(parameter => item.Is(parameter.Key)) is { } named)
            return named;
        if (item.Is("auto"))
            throw item.Refusal(
                $"can have \"auto\" only in {Keys.FitFree}, and only by itself. "
                    + $"List the keys, or leave the whole choice to the fit."
            );
        string nearest = Spelling.Nearest(item.Text(), Parameter.All.Select(parameter => parameter.Key));
        throw item.Refusal($"names \"{item.Value}\", which cannot be fitted. Did you mean {nearest}?");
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
        foreach (var (entry, setUp) in recordings.Select(recording => recording.SetUp).Index())
        {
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
        if (fit.Bounds.Keys.Except([.. fit.Free, .. own, .. ofTerms]).FirstOrDefault() is { } fixedKey)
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
