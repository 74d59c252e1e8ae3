using CableFit.Core.Results;

namespace CableFit.Formats.Experiments;

/// <summary>One key's value as it was given: a number, a text or a list of them.</summary>
/// <param name="Key">Its name.</param>
/// <param name="Value">A double, a string, an array of objects, or tracks or a drive in the place of a file.</param>
/// <param name="Place">The file and line, or the flag, for messages.</param>
internal sealed record Setting(string Key, object Value, string Place)
{
    // Far beyond any real quantity in SI units, yet safe to square and cube.
    private const double Largest = 1e15,
        Smallest = 1e-30;

    public bool IsFlag { get; init; }

    /// <summary>As it would be typed into a flag or a field.</summary>
    public string Typed =>
        (Value is object[])
            ? string.Join(", ", Items().Select(item => item.Typed))
            : Convert.ToString(Value, CultureInfo.InvariantCulture)!;

    public InputException Refusal(string problem) => new($"{Place}: {Key} {problem}");

    public string Text() => Value as string ?? throw Refusal("must be text in quotes.");

    public bool Is(string word) => Value is string text && text.Trim().Equals(word, StringComparison.OrdinalIgnoreCase);

    public double Number(string unit, Sign sign) => Checked(AnyNumber(unit), unit, sign);

    /// <summary>As <see cref="Number"/>, with no check of its size or sign.</summary>
    public double AnyNumber(string unit) =>
        Value switch
        {
            double number => number,
            string text => InputException.Within($"{Place}: {Key}", () => Units.Parse(text, unit)),
            _ => throw Refusal("must be a single number, not a list. Use a point for decimals."),
        };

    public int Whole(int most)
    {
        double number =
            Value is string text && Units.TryNumber(text, out double parsed) ? parsed : Value as double? ?? double.NaN;
        if (!(number >= 1) || number != Math.Floor(number))
            throw Refusal("must be a whole number, 1 or more.");
        return number <= most
            ? (int)number
            : throw Refusal(Invariant($"is {number:G10}, past the limit of {most}. Use fewer."));
    }

    /// <summary>The items of a list. A flag gives them as one text, parted by commas, or by semicolons if they have decimal commas.</summary>
    public Setting[] Items() =>
        Array.ConvertAll(
            Value switch
            {
                object[] items => items,
                string text =>
                [
                    .. text.Split(
                        text.Contains(';') ? ';' : ',',
                        StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
                    ),
                ],
                _ => [Value],
            },
            item => this with { Value = item }
        );

    public double[] Numbers(string unit, Sign sign) =>
        Items() switch
        {
            [] => throw Refusal("is empty. Give it values, or leave it out."),
            { Length: > Limits.Links } => throw Refusal(
                Invariant($"has more than the limit of {Limits.Links} values. Use fewer.")
            ),
            var items => Array.ConvertAll(items, item => item.Number(unit, sign)),
        };

    public int[] Wholes(int most) =>
        Items() is [_, ..] items ? Array.ConvertAll(items, item => item.Whole(most)) : [Whole(most)];

    public bool Flag() => Is("true") || (Is("false") ? false : throw Refusal("must be true or false."));

    /// <summary>Two numbers, or in 3D two or three.</summary>
    public Point Point(int dimensions = 2, string unit = "m") =>
        Items().All(item => item.Value is not object[])
        && Numbers(unit, Sign.Any) is { Length: 2 or 3 } values
        && Core.Point.Of(values) is var point
        && (dimensions == 3 || point.Z == 0)
            ? point
            : throw Refusal(
                dimensions == 2
                    ? "must be two numbers, [x, y]. A third needs environment.dimensions = 3."
                    : "must be three numbers, [x, y, z]."
            );

    /// <summary>A table whose rows each begin with a rising time or depth; null if this is not a list of lists.</summary>
    /// <param name="unit">Of the first column.</param>
    /// <param name="value">Reads the rest of a row.</param>
    public (double[] Keys, Point[] Values)? Table(string unit, Func<Setting, Point> value)
    {
        if (Value is not object[] rows || !rows.Any(row => row is object[]))
            return null;
        if (rows.Length > Limits.TableRows)
            throw Refusal(Invariant($"has more than the limit of {Limits.TableRows} rows. Use fewer."));
        string first = unit == "s" ? "time" : "depth";
        object[][] cells = Array.ConvertAll(rows, row =>
            row is object[] { Length: > 1 } own
                ? own
                : throw Refusal($"must have rows of a {first} and then its value.")
        );
        double[] keys = Array.ConvertAll(cells, row => (this with { Value = row[0] }).Number(unit, Sign.Any));
        return keys.Differences().All(step => step > 0)
            ? (keys, Array.ConvertAll(cells, row => value(this with { Value = row.Length == 2 ? row[1] : row[1..] })))
            : throw Refusal($"must have its rows in rising order of {first}.");
    }

    public T Choice<T>(params T[] choices)
        where T : struct, Enum
    {
        choices = choices.Length > 0 ? choices : Enum.GetValues<T>();
        int found = Array.FindIndex(choices, choice => Is(Quantity.Name(choice)));
        return found >= 0
            ? choices[found]
            : throw Refusal(
                $"must be one of {string.Join(", ", choices.Select(choice => $"\"{Quantity.Name(choice)}\""))}."
            );
    }

    private double Checked(double value, string unit, Sign sign)
    {
        if (!double.IsFinite(value))
            throw Refusal($"is {(double.IsNaN(value) ? "NaN" : "infinite")}. Give a finite number in {unit}.");
        if (sign != Sign.Any && (value < 0 || (value == 0 && sign == Sign.Positive)))
            throw Refusal(
                Invariant(
                    $"is {value:G6}, but must be {(sign == Sign.Positive ? "more than 0" : "0 or more")}. Give it in {unit}."
                )
            );
        if (Math.Abs(value) > Largest || (sign != Sign.Any && value is > 0 and < Smallest))
            throw Refusal(Invariant($"is {value:G3}, which is not a physical size. Give it in {unit}."));
        return value;
    }
}
