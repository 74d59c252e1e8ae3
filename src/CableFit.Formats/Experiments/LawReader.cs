using CableFit.Mechanisms.Parts;

namespace CableFit.Formats.Experiments;

/// <summary>Reads how a drive, a target, a path or an effort goes: as a quantity, a formula or a table.</summary>
internal static class LawReader
{
    private static readonly Dictionary<string, int> OnlyTime = [];

    /// <summary>Of a coordinate. Its table is followed smoothly.</summary>
    public static Law Course(Setting given, string unit) =>
        given.Table("s", value => new Point(value.Number(unit, Sign.Any), 0)) is var (times, values)
            ? Through(given, times, Array.ConvertAll(values, value => value.X))
            : Plain(given, unit, OnlyTime);

    /// <summary>Of a torque or a force. Each value of its table is held until the next.</summary>
    public static Law Effort(Setting given, string unit, IReadOnlyDictionary<string, int> measures) =>
        given.Table("s", value => new Point(value.Number(unit, Sign.Any), 0)) is var (times, values)
            ? Law.Steps(new Schedule(times, values))
            : Plain(given, unit, measures);

    /// <summary>One for each axis that is given.</summary>
    public static Law[] Path(Setting given)
    {
        if (given.Table("s", place => place.Point(dimensions: 3)) is var (times, places))
        {
            int axes = given.Items().Min(row => row.Items().Length) - 1;
            return Numbers.Generate(axes, axis =>
                Through(given, times, Array.ConvertAll(places, place => place[axis]))
            );
        }
        return given.Items() is { Length: 2 or 3 } items
            ? Array.ConvertAll(items, item => Plain(item, "m", OnlyTime))
            : throw given.Refusal("must be a formula for each of x, y and perhaps z, or rows of a time and a place.");
    }

    /// <summary>The names by which an effort's formula reads a mechanism's joints and springs.</summary>
    public static Dictionary<string, int> MeasuresOf(Pair[] joints, int springs)
    {
        int[] simple = [.. Enumerable.Range(0, joints.Length).Where(joint => joints[joint].IsSimple)];
        IEnumerable<KeyValuePair<string, int>> Named(char letter, Measure measure, IEnumerable<int> entries) =>
            entries.Select(entry =>
                KeyValuePair.Create(
                    Invariant($"{letter}{entry + 1}"),
                    Mechanism.MeasureOf(measure, entry, joints.Length)
                )
            );
        return new([
            .. Named('q', Measure.JointCoordinate, simple),
            .. Named('v', Measure.JointRate, simple),
            .. Named('d', Measure.SpringLength, Enumerable.Range(0, springs)),
            .. Named('w', Measure.SpringRate, Enumerable.Range(0, springs)),
        ]);
    }

    private static Law Through(Setting given, double[] times, double[] values) =>
        times.Length > 1
            ? Law.Through(times, values)
            : throw given.Refusal("needs two rows or more. Add one, or give a number.");

    private static Law Plain(Setting given, string unit, IReadOnlyDictionary<string, int> measures)
    {
        bool isQuantity =
            given.Value is not string text
            || (Units.UnitIn(text) is { } typed && Units.Factor(typed, unit) is not null);
        if (!isQuantity)
            return Formula.Read(given, measures);
        double value = given.Number(unit, Sign.Any);
        return new Law(_ => value);
    }
}
