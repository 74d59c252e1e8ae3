using CableFit.Core.Choice;
using CableFit.Core.Fitting;

namespace CableFit.Formats.Experiments;

/// <summary>Reads the [fit] table.</summary>
internal sealed class FitReader(Settings settings)
{
    // Null if the choice is left to the fit.
    private Setting? Free =>
        settings["fit.free"] is { } given && !(given.Items() is [var only] && only.Is("auto")) ? given : null;

    public FitSettings Read() =>
        new()
        {
            Free = Free is null ? new FitSettings().Free : Listed(Free),
            ChoosesTerms = Free is null,
            ChoosesRoot = Free is null && settings["root.type"] is null,
            ChoosesLinks = Free is null && settings["cable.links"] is null,
            Bounds = Parameter
                .All.Where(parameter => settings[Keys.BoundsPrefix + parameter.Key] is not null)
                .ToDictionary(
                    parameter => parameter,
                    parameter => Bounds(settings[Keys.BoundsPrefix + parameter.Key]!, parameter)
                ),
            Method = settings["fit.method"]?.Choice<FitMethod>() ?? FitMethod.Auto,
            Objective = settings["fit.objective"]
                ?.Choice(Objective.Robust, Objective.Squares, Objective.MeanDistance, Objective.MidAndTip)
                ?? Objective.Robust,
        };

    public static Parameter[] Listed(Setting? list) => [.. list?.Items().Select(ParameterOf).Distinct() ?? []];

    /// <summary>Refuses free keys that could not change this model's motion. Of the default ones, it just leaves them out.</summary>
    public FitSettings Checked(FitSettings fit, CableModel shared, RecordingSource[] recordings, Purpose purpose)
    {
        // A reduced model gets bending constants whatever described the fine one, and is not free to add terms of its own.
        if (purpose == Purpose.Reduce)
        {
            shared = shared.Without(Parameter.JointStiffness).Without(Parameter.JointDamping);
            fit = fit with { ChoosesTerms = false, ChoosesRoot = false, ChoosesLinks = false };
        }
        SetUp[] fitted =
            purpose == Purpose.Reduce
                ? [SetUp.Shared]
                : [.. recordings.Where(one => !one.IsCheck).Select(one => one.SetUp)];
        IReadOnlyList<Parameter> listed = fit.Free;
        CableModel Whole(SetUp setUp) => setUp.Applied(shared.Filled(listed)).Filled(setUp.Free);
        bool IsShared(Parameter key, SetUp setUp) => !setUp.Replaces(key) && Whole(setUp).Uses(key);
        bool IsUsed(Parameter key) => fitted.Any(setUp => IsShared(key, setUp));
        if (Free is null)
            fit = fit with { Free = [.. fit.Free.Where(IsUsed)] };
        if (
            purpose == Purpose.Fit
            && fitted.Any(setUp => IsShared(Parameter.FarPlace, setUp))
            && !shared.Has(Parameter.FarPlace)
        )
            fit = fit with { Free = [.. fit.Free.Union([Parameter.FarPlace])] };
        if (fit.Free.Count == 0 && fitted.All(setUp => setUp.Free.Count == 0))
            throw Free?.Refusal("is empty. Name at least one key to identify.")
                ?? settings.Missing(
                    "fit.free",
                    ": this model does not use the default ones, so name others such as root.damping"
                );
        if (fit.Free.FirstOrDefault(key => !IsUsed(key)) is { } idle)
        {
            throw fitted.FirstOrDefault(setUp => !setUp.Replaces(idle)) is { } sharing
                ? Idle(Free!, idle, Whole(sharing))
                : Free!.Refusal($"names {idle.Key}, but every fitted recording has its own. Take it out.");
        }
        foreach (var (entry, setUp) in recordings.Select(recording => recording.SetUp).Index())
        {
            if (setUp.Free.FirstOrDefault(key => !Whole(setUp).Uses(key)) is { } own)
                throw Idle(settings[Keys.OwnFree, entry]!, own, Whole(setUp));
        }
        if (fitted.Select(Whole).Any(whole => whole.Has(Parameter.Mass) && whole.Has(Parameter.MassPerLength)))
            throw (Free ?? settings.All.First(one => one.Setting.Key == Keys.OwnFree).Setting).Refusal(
                "would give the cable both a mass and a mass_per_length. Free the one that the experiment gives."
            );
        RequireFreeBounds(fit, shared, recordings);
        if (purpose == Purpose.Fit)
        {
            IEnumerable<Parameter> all = fit.Free.Concat(fitted.SelectMany(setUp => setUp.Free));
            InputException.Within(Free?.Place ?? settings.Source, () => FreeValue.RequireFewEnough(all, shared));
        }
        return fit;
    }

    private static InputException Idle(Setting list, Parameter key, CableModel whole) =>
        list.Refusal(
            $"names {key.Key}, which has no effect here: "
                + (
                    whole.Lack(key) is { } lack
                        ? $"it needs {lack}. Take it out, or {(key == Parameter.FrictionMoment || key == Parameter.StickStiffness ? "free or give" : "give")} that too."
                        : "no joint uses it, or joints.* or [[link]] replace it. Take it out."
                )
        );

    private void RequireFreeBounds(FitSettings fit, CableModel shared, RecordingSource[] recordings)
    {
        IEnumerable<Parameter> mayBeFree = fit
            .Free.Concat(recordings.SelectMany(recording => recording.SetUp.Free))
            .Concat(Changes.TermKeys.Where(key => fit.ChoosesTerms && !shared.Has(key)));
        if (fit.Bounds.Keys.Except(mayBeFree).FirstOrDefault() is { } fixedKey)
            throw settings[Keys.BoundsPrefix + fixedKey.Key]!.Refusal(
                $"bounds a key that is not free. Add {fixedKey.Key} to fit.free, or remove the bound."
            );
    }

    private static Parameter ParameterOf(Setting item) =>
        Parameter.All.FirstOrDefault(parameter => item.Is(parameter.Key))
        ?? throw item.Refusal(
            item.Is("auto")
                ? "can have \"auto\" only in fit.free, and only by itself. List the keys, or leave the whole choice to the fit."
                : $"names \"{item.Value}\", which cannot be fitted. Did you mean {Keys.Nearest(item.Text(), Parameter.All.Select(parameter => parameter.Key))}?"
        );

    private static Interval Bounds(Setting setting, Parameter parameter) =>
        Array.ConvertAll(setting.Items(), item =>
            item.Is("inf") ? double.PositiveInfinity : item.AnyNumber(parameter.Unit)
        )
            is [double low, double high]
        && low < high
        && (low >= 0 || parameter.Sign == Sign.Any)
            ? new Interval(low, high)
            : throw setting.Refusal(
                $"must be [low, high] in {parameter.Unit}, with low below high{(parameter.Sign == Sign.Any ? "" : " and not negative")}."
            );
}
