using System.Text.RegularExpressions;

namespace CableFit.Formats.Tables;

/// <summary>A column, and what turns its numbers into seconds, metres or pixels.</summary>
internal readonly record struct Column(int Index, double Factor);

/// <summary>The header of a tracks table: t, then x1,y1,... in lengths or u1,v1,... in pixels, in any order.</summary>
internal sealed partial record TableHeader(char Separator, string[] Names, Column? Time, (Column X, Column Y)[] Markers, bool IsPicture)
{
    private const string Example = "t,x1,y1,x2,y2,...";

    private static readonly char[] Separators = [',', ';', '\t', '|', ' '];

    public static InputException NotFound(string path) => new($"{path} has no header row with the columns {Example} Add one, with times in seconds and positions in metres.");

    /// <summary>Null if the line is not a header, as a title above it is not.</summary>
    public static TableHeader? Read(string line, bool isOfTimes)
    {
        foreach (char separator in Separators)
        {
            string[] names = line.Split(separator, separator == ' ' ? StringSplitOptions.RemoveEmptyEntries : StringSplitOptions.None);
            names = Array.ConvertAll(names, name => name.Trim().Trim('"', '#', '\ufeff').Trim());
            if (separator == ' ' && names is ["", ..])
                names = names[1..];
            Match[] matches = Array.ConvertAll(names, name => NamePattern().Match(name.ToLowerInvariant()));
            if (isOfTimes && Array.FindIndex(matches, match => match.Success && !match.Groups["axis"].Success) is >= 0 and var time)
                return new TableHeader(names.Length == 1 ? ';' : separator, names, new Column(time, Factor('t', matches[time].Groups["unit"].Value, names[time])), [], false);
            if (!isOfTimes && matches.Count(match => match.Groups["axis"].Success) >= 2)
                return Of(separator, names, matches);
        }
        return null;
    }

    private static TableHeader Of(char separator, string[] names, Match[] matches)
    {
        var columns = new Dictionary<(char Axis, int Marker), Column>();
        foreach (var (index, match) in matches.Index().Where(item => item.Item.Success))
        {
            char axis = match.Groups["axis"].Success ? match.Groups["axis"].Value[0] : 't';
            int marker = match.Groups["number"].Success ? int.Parse(match.Groups["number"].ValueSpan, CultureInfo.InvariantCulture) : 1;
            if (axis == 'z')
                throw new InputException($"the column {names[index]} makes these 3D tracks, and the model is planar. Keep only the two coordinates of the swing's plane.");
            if (!columns.TryAdd((axis, marker), new Column(index, Factor(axis, match.Groups["unit"].Value, names[index]))))
                throw new InputException($"the column {names[index]} is there twice. Keep one.");
        }

        bool isPicture = !columns.Keys.Any(key => key.Axis is 'x' or 'y');
        var (across, up) = isPicture ? ('u', 'v') : ('x', 'y');
        int count = columns.Keys.Where(key => key.Axis == across || key.Axis == up).Max(key => key.Marker);
        if (count > Limits.Markers)
            throw new InputException(Invariant($"there are {count} markers, past the limit of {Limits.Markers}. Use fewer."));
        if (columns.ContainsKey((across, 0)))
            throw new InputException($"markers count from 1, but there is a column {across}0. Renumber them; a marker on the root is 0 in markers.at.");
        Column Find(char axis, int marker) => columns.TryGetValue((axis, marker), out Column column)
            ? column
            : throw new InputException(Invariant($"the column {axis}{marker} is missing. The header must be {Example}"));
        return new TableHeader(separator, names, columns.TryGetValue(('t', 1), out Column times) ? times : null, Numbers.Generate(Math.Max(1, count), i => (Find(across, i + 1), Find(up, i + 1))), isPicture);
    }

    private static double Factor(char axis, string unit, string name) => unit.Length == 0 || (axis is 'u' or 'v' && unit is "px" or "pixels") ? 1
        : (axis is 'u' or 'v' ? null : Units.Factor(unit == "sec" ? "s" : unit, axis == 't' ? "s" : "m"))
            ?? throw new InputException($"the unit of the column {name} is not known. Use s and m, or name pixel columns u1,v1,...");

    [GeneratedRegex(@"^(?:t|time|(?<axis>[xyzuv])[\s_]?(?<number>[0-9]{1,6})?)\s*(?:[(\[]\s*(?<unit>[^)\]]*?)\s*[)\]]|[_/]\s*(?<unit>[a-zµ]+))?$")]
    private static partial Regex NamePattern();
}
