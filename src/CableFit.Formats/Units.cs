using System.Text.RegularExpressions;

namespace CableFit.Formats;

/// <summary>Reads quantities such as "140,9 g/m", "2.5 meters", "14000 N mm^2" or the time "0:01".</summary>
internal static partial class Units
{
    private static readonly char[] Multipliers = [' ', '\u00a0', '*', '·', '.', '(', ')'];

    private static readonly Dictionary<string, Unit> Known = new()
    {
        ["m"] = new(1, Metres: 1),
        ["cm"] = new(0.01, Metres: 1),
        ["mm"] = new(0.001, Metres: 1),
        ["um"] = new(1e-6, Metres: 1),
        ["µm"] = new(1e-6, Metres: 1),
        ["km"] = new(1000, Metres: 1),
        ["in"] = new(0.0254, Metres: 1),
        ["ft"] = new(0.3048, Metres: 1),
        ["kg"] = new(1, Kilograms: 1),
        ["g"] = new(0.001, Kilograms: 1),
        ["lb"] = new(0.45359237, Kilograms: 1),
        ["oz"] = new(0.45359237 / 16, Kilograms: 1),
        ["s"] = new(1, Seconds: 1),
        ["ms"] = new(0.001, Seconds: 1),
        ["min"] = new(60, Seconds: 1),
        ["Hz"] = new(1, Seconds: -1),
        ["fps"] = new(1, Seconds: -1),
        ["N"] = new(1, 1, 1, -2),
        ["mN"] = new(0.001, 1, 1, -2),
        ["kN"] = new(1000, 1, 1, -2),
        ["rad"] = new(1),
        ["deg"] = new(Math.PI / 180),
        ["°"] = new(Math.PI / 180),
        ["1"] = new(1),
    };

    // As people write them out. Each may also end in an s.
    private static readonly Dictionary<string, string> Symbols = new (string Symbol, string Words)[]
    {
        ("m", "meter metre"),
        ("cm", "centimeter centimetre"),
        ("mm", "millimeter millimetre"),
        ("um", "micrometer micrometre micron"),
        ("km", "kilometer kilometre"),
        ("in", "inch inches"),
        ("ft", "foot feet"),
        ("kg", "kilogram kilogramme kilo kg"),
        ("g", "gram gramme"),
        ("lb", "pound lb"),
        ("oz", "ounce"),
        ("s", "second sec"),
        ("ms", "millisecond msec"),
        ("min", "minute min"),
        ("Hz", "hertz hz"),
        ("N", "newton"),
        ("rad", "radian"),
        ("deg", "degree"),
        ("1", "frame"),
    }
        .SelectMany(unit => unit.Words.Split(' ').Select(word => KeyValuePair.Create(word, unit.Symbol)))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    /// <summary>A plain number, with a decimal point or comma.</summary>
    public static bool TryNumber(ReadOnlySpan<char> text, out double value)
    {
        if (text.ContainsAny(',', '−'))
            text = text.ToString().Replace(',', '.').Replace('−', '-');
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }

    public static bool IsClock(string text) => ClockPattern().IsMatch(text);

    /// <summary>What follows the number in a text such as "2.5 cm"; null if it does not begin with a number.</summary>
    public static string? UnitIn(string text)
    {
        Match match = QuantityPattern().Match(text);
        return match.Success && TryNumber(match.Groups[1].ValueSpan, out _) ? match.Groups[2].Value : null;
    }

    /// <summary>The quantity in the wanted SI unit. A bare number is in that unit already.</summary>
    public static double Parse(string text, string wanted)
    {
        if (TryNumber(text, out double bare))
            return bare;
        if (wanted == "s" && ClockPattern().Match(text) is { Success: true } clock)
            return clock
                .Groups["part"]
                .Captures.Aggregate(0.0, (seconds, part) => 60 * seconds + Parse(part.Value, "s"));
        Match match = QuantityPattern().Match(text);
        if (!match.Success || !TryNumber(match.Groups[1].ValueSpan, out double value))
            throw new InputException(
                $"\"{text}\" is not a number. Write a number in {wanted}, or a number and its unit."
            );
        double factor = Factor(match.Groups[2].Value, wanted)
            ?? throw new InputException(
                $"\"{match.Groups[2].Value}\" is not a unit that converts to {wanted}. Give the value in {wanted}."
            );

        // In a small unit, 1,381 is as likely to mean a thousand and more as it is one and a bit.
        if (factor < 1 && ThousandsPattern().IsMatch(match.Groups[1].Value))
            throw new InputException(
                $"the comma in \"{text}\" could mark decimals or thousands. "
                    + $"Use a decimal point, and no separator for thousands."
            );
        return value * factor;
    }

    /// <summary>What turns one unit into another; null if it is unknown or of another kind.</summary>
    public static double? Factor(string unit, string wanted)
    {
        if (Of(unit) is not { } given || Of(wanted) is not { } target)
            return null;
        bool isSameKind = given with { Size = target.Size } == target;
        return isSameKind ? given.Size / target.Size : null;
    }

    // Everything after a slash divides.
    private static Unit? Of(string text)
    {
        var product = new Unit(1);
        text = text.Replace("²", "^2", StringComparison.Ordinal).Replace("Nm", "N m", StringComparison.Ordinal);
        foreach (var (side, factors) in text.Split(["/", " per "], StringSplitOptions.None).Index())
        {
            foreach (string factor in factors.Split(Multipliers, StringSplitOptions.RemoveEmptyEntries))
            {
                Match match = FactorPattern().Match(factor);
                if (!match.Success || Named(match.Groups[1].Value) is not { } unit)
                    return null;
                int power = match.Groups[2].Success
                    ? int.Parse(match.Groups[2].ValueSpan, CultureInfo.InvariantCulture)
                    : 1;
                product = product.Times(unit, side == 0 ? power : -power);
            }
        }
        return product;
    }

    private static Unit? Named(string name)
    {
        if (Known.TryGetValue(name, out Unit unit) || Known.TryGetValue(name.ToLowerInvariant(), out unit))
            return unit;
        string? symbol = Symbols.GetValueOrDefault(name)
            ?? (name is [.. var single, 's' or 'S'] ? Symbols.GetValueOrDefault(single) : null);
        return symbol is null ? null : Known[symbol];
    }

    // As a video player shows a time: 0:01, 1:02.5 or 0:01:02.
    [GeneratedRegex(@"^\s*(?<part>[0-9]+)(?::(?<part>[0-5][0-9]))?:(?<part>[0-5]?[0-9](?:[.,][0-9]+)?)\s*$")]
    private static partial Regex ClockPattern();

    [GeneratedRegex(@"^\s*([-+−]?[0-9.,]+(?:[eE][-+]?[0-9]+)?)\s*(\S.*?)\s*$")]
    private static partial Regex QuantityPattern();

    [GeneratedRegex(@"^([^0-9^-]+|1)(?:\^?(-?[0-9]))?$")]
    private static partial Regex FactorPattern();

    [GeneratedRegex(@"^[-+−]?[1-9][0-9]{0,2},[0-9]{3}$")]
    private static partial Regex ThousandsPattern();

    private readonly record struct Unit(double Size, int Metres = 0, int Kilograms = 0, int Seconds = 0)
    {
        public Unit Times(Unit other, int power) =>
            new(
                Size * Math.Pow(other.Size, power),
                Metres + power * other.Metres,
                Kilograms + power * other.Kilograms,
                Seconds + power * other.Seconds
            );
    }
}
