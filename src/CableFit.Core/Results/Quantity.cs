namespace CableFit.Core.Results;

/// <summary>Numbers and units as they are shown to people.</summary>
internal static class Quantity
{
    /// <summary>So many significant digits, with an exponent only for the very small or large.</summary>
    public static string Number(double value, int digits = 4)
    {
        if (!double.IsFinite(value) || value == 0)
            return value == 0 ? "0" : "–";
        int magnitude = (int)Math.Floor(Math.Log10(Math.Abs(value)));
        string format = magnitude is < -4 or > 5
            ? $"0.{new string('0', digits - 1)}e0"
            : Invariant($"F{Math.Max(0, digits - 1 - magnitude)}");
        return value.ToString(format, CultureInfo.InvariantCulture);
    }

    public static string Unit(string unit) =>
        unit == "1"
            ? ""
            : unit.Replace("^2", "²", StringComparison.Ordinal).Replace("^3", "³", StringComparison.Ordinal);

    public static string Of(double value, Parameter parameter, int digits = 4) =>
        $"{Number(value, digits)} {Unit(parameter.Unit)}".TrimEnd();

    /// <summary>A heading with the unit in brackets.</summary>
    public static string Titled(string label, Parameter parameter) =>
        Unit(parameter.Unit) is { Length: > 0 } unit ? $"{label} ({unit})" : label;

    public static string Capital(string words) => char.ToUpperInvariant(words[0]) + words[1..];

    /// <summary>A model's values that are not free.</summary>
    public static string Given(CableModel model, IReadOnlyList<Parameter> free) =>
        string.Join(
            "; ",
            Parameter
                .All.Where(parameter => model.Has(parameter) && model.Uses(parameter) && !free.Contains(parameter))
                .Select(parameter =>
                    $"{parameter.Key} {string.Join(", ", model.Values[parameter].Select(value => Invariant($"{value:G7}")))} {Unit(parameter.Unit)}"
                )
                .Concat(
                    model.RigidLinks?.Select(link => Invariant($"a link of {link.Length:G7} m and {link.Mass:G7} kg"))
                        ?? []
                )
        );

    /// <summary>How a model's ends are held.</summary>
    public static string Mounting(CableModel model) =>
        $"root \"{Name(model.Root)}\"{(model.IsRootDriven ? " and moving" : "")}"
        + (
            model.Ends.IsHeld
                ? $", far end \"{Name(model.Ends.Far)}\"{(model.FollowsFarEnd || model.Ends.FarDrive is not null ? " and moving" : "")}"
                : ""
        )
        + (model.Dimensions == 3 ? ", in 3D" : "");

    public static string Millimetres(double metres) =>
        double.IsNaN(metres) ? "–" : $"{Number(1000 * metres, metres < 0.001 ? 2 : 3)} mm";

    public static string Percent(double share) => Invariant($"{100 * share:F0}%");

    /// <summary>The name that files and flags use for a choice: "nelder-mead" for NelderMead.</summary>
    public static string Name<T>(T choice)
        where T : struct, Enum =>
        string.Concat(
            choice
                .ToString()
                .Select((letter, i) => (char.IsUpper(letter) && i > 0 ? "-" : "") + char.ToLowerInvariant(letter))
        );
}
