using System.Text.RegularExpressions;

namespace CableFit.Presentation;

/// <summary>The names of the values in repeated tables, such as link[2].mass and body[1].center.x.</summary>
internal static partial class EntryNames
{
    /// <param name="parameter">One that each entry has.</param>
    /// <param name="index">The value's place in its list.</param>
    public static string Of(Parameter parameter, int index)
    {
        var (key, (entry, component)) = (Keys.Of(parameter), Math.DivRem(index, parameter.Width));
        string part = parameter.Width > 1 ? "." + parameter.Components[component] : "";
        return Invariant($"{key.Table}[{entry + 1}].{key.Leaf}{part}");
    }

    /// <summary>What reports call the same.</summary>
    public static string Label(Parameter parameter, int index)
    {
        var (entry, component) = Math.DivRem(index, parameter.Width);
        string part = parameter.Width > 1 ? ", " + parameter.Components[component] : "";
        return Invariant($"{parameter.Label} {entry + 1}{part}");
    }

    /// <summary>The places of the values that a name stands for; null if it names no entry's.</summary>
    public static (Parameter Parameter, int[] Indices)? Parse(string name)
    {
        if (
            Pattern().Match(name.Trim().ToLowerInvariant()) is not { Success: true, Groups: var parts }
            || Keys.Named(parts["table"].Value + parts["leaf"].Value)?.Parameter is not { IsPerEntry: true } parameter
        )
            return null;
        int first = parameter.Width * (int.Parse(parts["entry"].ValueSpan, CultureInfo.InvariantCulture) - 1);
        if (!parts["part"].Success)
            return (parameter, [.. Enumerable.Range(first, parameter.Width)]);
        int component = Array.IndexOf(parameter.Components, parts["part"].Value);
        return component < 0 ? null : (parameter, [first + component]);
    }

    [GeneratedRegex(@"^(?<table>\w+)\[(?<entry>[1-9][0-9]{0,5})\](?<leaf>\.\w+)(\.(?<part>\w+))?$")]
    private static partial Regex Pattern();
}
