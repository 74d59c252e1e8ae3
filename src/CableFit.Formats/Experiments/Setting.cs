namespace CableFit.Formats.Experiments;

/// <summary>One key's value as it was given: a number, a text or a list of them.</summary>
/// <param name="Key">Its name.</param>
/// <param name="Value">A double, a string, an array of objects, or tracks or a drive in the place of a file.</param>
/// <param name="Place">The file and line, or the flag, for messages.</param>
internal sealed record Setting(string Key, object Value, string Place)
{
    // Far beyond any real quantity in SI units, yet safe to square and cube.
    private const double Largest = 1e15;
    private const double Smallest = 1e-30;

    public bool IsFlag { get; init; }

    /// <summary>Which of a mechanism's repeated tables it is in, from 0.</summary>
    public int? Entry { get; init; }

    /// <summary>As it would be typed into a flag or a field.</summary>
    public string Typed =>
        IsList
            ? string.Join(", ", Items().Select(item => item.Typed))
            : Convert.ToString(Value, CultureInfo.InvariantCulture)!;

    public bool IsList => Value is object[];

    /// <param name="problem">What follows the key's name, with the remedy.</param>
    /// <param name="others">The keys that are at fault together with this one.</param>
    public InputException Refusal(string problem, params string[] others) =>
        new($"{Place}: {Key} {problem}", [Key, .. others]) { Entry = Entry };

    public string Text() => Value as string ?? throw Refusal("must be text in quotes.");

    public bool Is(string word) => Value is string text && text.Trim().Equals(word, StringComparison.OrdinalIgnoreCase);

    public bool Flag() => Is("true") || Is("false") ? Is("true") : throw Refusal("must be true or false.");

    public T Choice<T>(params T[] choices)
        where T : struct, Enum
    {
        choices = choices.Length > 0 ? choices : Enum.GetValues<T>();
        string[] names = Array.ConvertAll(choices, Quantity.Name);
        int found = Array.FindIndex(names, Is);
        if (found < 0)
            throw Refusal($"must be one of {string.Join(", ", names.Select(name => $"\"{name}\""))}.");
        return choices[found];
    }

    public double Number(string unit, Sign sign)
    {
        double value = AnyNumber(unit);
        if (!double.IsFinite(value))
            throw Refusal($"is {(double.IsNaN(value) ? "NaN" : "infinite")}. Give a finite number in {unit}.");
        if (sign == Sign.Positive && value <= 0)
            throw Refusal(Invariant($"is {value:G6}, but must be more than 0. Give it in {unit}."));
        if (sign == Sign.NotNegative && value < 0)
            throw Refusal(Invariant($"is {value:G6}, but must be 0 or more. Give it in {unit}."));
        if (Math.Abs(value) > Largest || (sign != Sign.Any && value is > 0 and < Smallest))
            throw Refusal(Invariant($"is {value:G3}, which is not a physical size. Give it in {unit}."));
        return value;
    }

    /// <summary>As <see cref="Number"/>, with no check of its size or sign.</summary>
    public double AnyNumber(string unit) =>
        Value switch
        {
            double number => number,
            string text => Refusals.Within($"{Place}: {Key}", () => Units.Parse(text, unit), Key),
            _ => throw Refusal("must be a single number, not a list. Use a point for decimals."),
        };

    public int Whole(int most)
    {
        double number = Value switch
        {
            double given => given,
            string text when Units.TryNumber(text, out double parsed) => parsed,
            _ => double.NaN,
        };
        if (!(number >= 1) || number != Math.Floor(number))
            throw Refusal("must be a whole number, 1 or more.");
        if (number > most)
            throw Refusal(Invariant($"is {number:G10}, past the limit of {most}. Use fewer."));
        return (int)number;
    }

    /// <summary>
    /// The items of a list. A flag gives them as one text, separated by commas, or by semicolons if they have decimal
    /// commas.
    /// </summary>
    public Setting[] Items()
    {
        const StringSplitOptions Trimmed = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        object[] items = Value switch
        {
            object[] list => list,
            string text => [.. text.Split(text.Contains(';') ? ';' : ',', Trimmed)],
            _ => [Value],
        };
        return Array.ConvertAll(items, With);
    }

    /// <summary>
    /// The same for files. A name may have a comma in it, so only a flag's text is split, if it is no file.
    /// </summary>
    public Setting[] Files() => IsList || (IsFlag && Value is string text && !Path.Exists(text)) ? Items() : [this];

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

    /// <summary>Two numbers, or in 3D two or three.</summary>
    public Point Point(int dimensions = 2, string unit = "m")
    {
        double[] values = Items().Any(item => item.IsList) ? [] : Numbers(unit, Sign.Any);
        if (values is [_, _] or [_, _, 0] || (values.Length == 3 && dimensions == 3))
            return Core.Numerics.Point.Of(values);
        if (dimensions == 3)
            throw Refusal("must be three numbers, [x, y, z].");
        throw Refusal($"must be two numbers, [x, y]. A third needs {Keys.EnvironmentDimensions} = 3.");
    }

    /// <summary>
    /// A table whose rows each begin with a rising time or depth; null if this is not a list of lists.
    /// </summary>
    /// <param name="unit">Of the first column.</param>
    /// <param name="value">Reads the rest of a row.</param>
    public (double[] Keys, Point[] Values)? Table(string unit, Func<Setting, Point> value)
    {
        if (Value is not object[] rows || !rows.Any(row => row is object[]))
            return null;
        if (rows.Length > Limits.TableRows)
            throw Refusal(Invariant($"has more than the limit of {Limits.TableRows} rows. Use fewer."));
        string first = unit == "s" ? "time" : "depth";
        if (!rows.All(row => row is object[] { Length: > 1 }))
            throw Refusal($"must have rows of a {first} and then its value.");

        object[][] cells = [.. rows.Cast<object[]>()];
        double[] keys = Array.ConvertAll(cells, row => With(row[0]).Number(unit, Sign.Any));
        if (keys.Differences().Any(step => step <= 0))
            throw Refusal($"must have its rows in rising order of {first}.");
        return (keys, Array.ConvertAll(cells, row => value(With(row.Length == 2 ? row[1] : row[1..]))));
    }

    private Setting With(object value) => this with { Value = value };
}
