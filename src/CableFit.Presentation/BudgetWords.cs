using CableFit.Core.Results;
using CableFit.Core.Uncertainty;

namespace CableFit.Presentation;

/// <summary>An uncertainty budget in words.</summary>
internal static class BudgetWords
{
    // An uncertainty is itself known no better.
    private const int ReachDigits = 2;

    private static readonly (Source Source, string Name, string Label, string Remedy)[] Sources =
    [
        (new Source.Noise(), "noise", "Noise and misfit", "add a recording with a wider, more strongly bent release"),
        (
            new Source.SameScales(),
            "scales",
            "One error of the scales in all masses",
            $"weigh everything on better scales, and say how well under [{Keys.Uncertainties[0].Table}]"
        ),
        (new Source.LinkCount(), Keys.CableLinks, "The number of links", $"use more links ({Keys.CableLinks})"),
        (
            new Source.LoadPlace(),
            "load_place",
            "The load's unknown place",
            $"measure from the tip to the load's centre ({Keys.LoadOffset}; 0 if it is on the tip)"
        ),
        (
            new Source.HiddenFriction(),
            "friction",
            "Friction that may pass for damping",
            "record for longer, until the cable is still"
        ),
        (
            new Source.OutOfPlane(),
            "out_of_plane",
            "A swing out of the plane",
            "film with a second camera, or let go so that the cable keeps to one plane"
        ),
        (
            new Source.OtherModels(),
            "model",
            "Other models that fit as well",
            "add a recording with another load or a much wider swing"
        ),
        .. Keys.Parameters.Select(parameter =>
            ((Source)new Source.Stated(parameter), parameter.Key, parameter.Label, Remeasure(parameter))
        ),
    ];

    extension(Source source)
    {
        /// <summary>In fit.json.</summary>
        public string Name => Sources.First(one => one.Source == source).Name;

        public string Label => Sources.First(one => one.Source == source).Label;
    }

    public static Source Named(string name) => Sources.First(one => one.Name == name).Source;

    /// <summary>The one measurement that would narrow a value's interval most.</summary>
    public static string Remedy(FittedValue value)
    {
        Source largest = value.Budget.MaxBy(part => part.Size)!.Source;
        bool isOfCable = Parameter.All.Contains(value.Parameter);
        return largest is Source.Noise && !isOfCable
            ? "add a longer recording, or one with a wider movement"
            : Sources.First(one => one.Source == largest).Remedy;
    }

    /// <summary>The same in a sentence, for the first determined value, lists last; null if there is none.</summary>
    public static string? Advice(ModelFit result) =>
        result is not FitResult { Reduction: not null }
        && result
            .MainValues.OrderBy(value => value.Parameter.IsList)
            .FirstOrDefault(value => value is { IsDetermined: true, Budget: [_, ..] })
            is { } first
            ? $"To narrow the interval of {first.Name} most, {Remedy(first)}."
            : null;

    /// <summary>How far one source reaches: in percent, or in the value's unit if that has a sign.</summary>
    public static string Reach(Contribution part, Parameter parameter)
    {
        string Size(double shift)
        {
            double size = Math.Abs(parameter.IsLogarithmic ? 100 * (Math.Exp(shift) - 1) : shift);
            return Quantity.Number(Quantity.Rounded(size, ReachDigits), ReachDigits);
        }
        string[] sides =
            part.Down == part.Up || Size(-part.Down) == Size(part.Up)
                ? ["±" + Size(part.Up)]
                : [part.Down > 0 ? "−" + Size(-part.Down) : "", part.Up > 0 ? "+" + Size(part.Up) : ""];
        return string.Join(' ', sides).Trim() + (parameter.IsLogarithmic ? "%" : $" {Quantity.Unit(parameter.Unit)}");
    }

    private static string Remeasure(Parameter parameter)
    {
        string verb = parameter.IsWeighed ? "weigh" : "measure";
        string thing =
            parameter == Parameter.MassPerLength || parameter == Parameter.Mass
                ? "cable"
                : parameter.Label.ToLowerInvariant();
        return $"{verb} the {thing} more exactly, and say how well in {Keys.UncertaintyPrefix}{parameter.Key}";
    }
}
