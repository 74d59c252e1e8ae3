using CableFit.Core.Fitting;

namespace CableFit.Formats.Experiments;

/// <summary>Reads the [fit] table.</summary>
internal sealed class FitReader(Settings settings)
{
    private Setting? Free => settings["fit.free"];

    public FitSettings Read() =>
        new()
        {
            Free = Free?.Items().Select(ParameterOf).Distinct().ToArray() ?? new FitSettings().Free,
            Bounds = Parameter
                .All.Where(parameter => settings[Keys.BoundsPrefix + parameter.Key] is not null)
                .ToDictionary(parameter => parameter, parameter => Bounds(settings[Keys.BoundsPrefix + parameter.Key]!, parameter)),
            Method = settings["fit.method"]?.Choice<FitMethod>() ?? FitMethod.Auto,
            Objective = settings["fit.objective"]?.Choice(Objective.Robust, Objective.Squares, Objective.MeanDistance, Objective.MidAndTip)
                ?? Objective.Robust,
        };

    /// <summary>Refuses free keys that could not change this model's motion. Of the default ones, it just leaves them out.</summary>
    public FitSettings Checked(FitSettings fit, CableModel model, Purpose purpose)
    {
        // A reduced model gets bending constants whatever described the fine one.
        CableModel given = purpose == Purpose.Reduce ? model.Without(Parameter.JointStiffness).Without(Parameter.JointDamping) : model;
        CableModel whole = fit.Free.Aggregate(given, (filled, parameter) => filled.With(parameter, 1));
        if (Free is null)
            fit = fit with { Free = [.. fit.Free.Where(whole.Uses)] };
        if (purpose == Purpose.Fit && model.Uses(Parameter.FarPlace) && !model.Has(Parameter.FarPlace))
            fit = fit with { Free = [.. fit.Free.Union([Parameter.FarPlace])] };
        if (fit.Free.Count == 0)
            throw Free?.Refusal("is empty. Name at least one key to identify.")
                ?? settings.Missing("fit.free", ": this model does not use the default ones, so name others such as root.damping");
        if (fit.Free.FirstOrDefault(parameter => !whole.Uses(parameter)) is { } idle)
            throw Free!.Refusal(
                $"names {idle.Key}, which has no effect here: {(whole.Lack(idle) is { } lack ? $"it needs {lack}" : "no joint uses it, or joints.* or [[link]] replace it")}. Take it out."
            );
        if (whole.Has(Parameter.Mass) && whole.Has(Parameter.MassPerLength))
            throw Free!.Refusal("would give the cable both a mass and a mass_per_length. Free the one that the experiment gives.");
        if (fit.Bounds.Keys.FirstOrDefault(parameter => !fit.Free.Contains(parameter)) is { } fixedKey)
            throw settings[Keys.BoundsPrefix + fixedKey.Key]!.Refusal(
                $"bounds a key that is not free. Add {fixedKey.Key} to fit.free, or remove the bound."
            );
        if (purpose == Purpose.Fit)
            InputException.Within(Free?.Place ?? settings.Source, () => FreeValue.RequireFewEnough(fit, model));
        return fit;
    }

    private static Parameter ParameterOf(Setting item) =>
        Parameter.All.FirstOrDefault(parameter => item.Is(parameter.Key))
        ?? throw item.Refusal(
            $"names \"{item.Value}\", which cannot be fitted. Did you mean {Keys.Nearest(item.Text(), Parameter.All.Select(parameter => parameter.Key))}?"
        );

    private static Interval Bounds(Setting setting, Parameter parameter) =>
        Array.ConvertAll(setting.Items(), item => item.Is("inf") ? double.PositiveInfinity : item.AnyNumber(parameter.Unit))
            is [double low, double high]
        && low < high
        && (low >= 0 || parameter.Sign == Sign.Any)
            ? new Interval(low, high)
            : throw setting.Refusal(
                $"must be [low, high] in {parameter.Unit}, with low below high{(parameter.Sign == Sign.Any ? "" : " and not negative")}."
            );
}
