namespace CableFit.Formats.Tables;

/// <summary>Finds the tracks among the variables that someone has saved.</summary>
internal static class ArrayTracks
{
    // The positions in Qualisys's export for MATLAB: by marker, then x, y, z and a residual, then frame.
    private const string QualisysData = ".Trajectories.Labeled.Data";

    private static readonly string[] RateNames = ["fps", "rate", "framerate", "frame_rate", "fs"];

    public static ArrayTable Among(IReadOnlyList<NumericArray> all, string path)
    {
        if (all.FirstOrDefault(IsQualisys) is { } qualisys)
            return OfQualisys(qualisys, all, path);
        NumericArray[] arrays = [.. all.Where(array => array.Axes.Length is >= 1 and <= 3 && array.Values.Length > 0)];
        NumericArray? clock = Array.Find(arrays, array =>
            array.Axes.Length == 1 && RoleOf(array) is Role.Time or Role.Frame
        );

        // A recording has more frames than markers.
        int frames = clock?.Values.Length
            ?? arrays.SelectMany(array => array.Axes).Select(axis => axis.Length).DefaultIfEmpty().Max();
        arrays = Array.FindAll(arrays, array => array.Axes.Any(axis => axis.Length == frames));
        NumericArray[] vectors = Array.FindAll(arrays, array => array.Axes.Length == 1);
        NumericArray[] named = Array.FindAll(arrays, array =>
            array.Axes.Length == 2 && RoleOf(array) == Role.Coordinate
        );
        NumericArray[] unnamed = [.. arrays.Except(vectors).Except(named)];
        IEnumerable<ArrayColumn> positions;
        if (named.Length > 0 || vectors.Any(array => RoleOf(array) == Role.Coordinate))
            positions = named.SelectMany(array =>
                Across(array, frames, marker => Invariant($"{array.Name}{marker + 1}"), path)
            );
        else if (Array.FindAll(unnamed, array => IsBlock(array, frames)) is [var block])
            positions = OfBlock(block, frames, path);
        else if (unnamed is [{ Axes.Length: 2 } matrix])
            return WithoutHeader(matrix, clock, frames, path);
        else if (unnamed.Length > 1 && unnamed.All(array => Others(array, frames) is [{ Length: 2 or 3 }]))
            positions = unnamed.SelectMany(array => Across(array, frames, axis => $"{array.Name}_{"xyz"[axis]}", path));
        else
            throw NotClear(all, path);

        IEnumerable<ArrayColumn> columns = vectors.Select(OfVector).Concat(positions);
        bool hasTimes = clock is not null && RoleOf(clock) == Role.Time;
        return new ArrayTable(frames, [.. hasTimes ? columns : TimesByRate(all, clock).Concat(columns)]);
    }

    private static Role RoleOf(NumericArray array) => ColumnName.Of(array.OwnName).Role;

    private static ArrayAxis TimeAxis(NumericArray array, int frames) =>
        array.Axes.First(axis => axis.Length == frames);

    private static ArrayAxis[] Others(NumericArray array, int frames) =>
        [.. array.Axes.Except([TimeAxis(array, frames)])];

    private static bool IsBlock(NumericArray array, int frames) =>
        Others(array, frames) is [_, _] and var others && others.Any(axis => axis.Length is 2 or 3);

    private static ArrayColumn Column(string title, NumericArray array, ArrayAxis time, int start) =>
        new([title], row => array.Values[start + row * time.Stride]);

    // In m1.x the structure names the marker; in data.t it says nothing.
    private static ArrayColumn OfVector(NumericArray vector) =>
        Column(RoleOf(vector) == Role.Coordinate ? vector.Name : vector.OwnName, vector, vector.Axes[0], 0);

    private static ArrayColumn[] Across(NumericArray matrix, int frames, Func<int, string> titleOf, string path)
    {
        ArrayAxis across = Others(matrix, frames)[0];
        RawTracks.RequireWithinLimits(path, frames, across.Length / 3);
        return Numbers.Generate(across.Length, i =>
            Column(titleOf(i), matrix, TimeAxis(matrix, frames), i * across.Stride)
        );
    }

    // Where both other axes are two or three long, the later is the coordinates, as in frames × markers × xy.
    private static IEnumerable<ArrayColumn> OfBlock(NumericArray block, int frames, string path)
    {
        ArrayAxis[] others = Others(block, frames);
        var (markers, axes) = others[1].Length is 2 or 3 ? (others[0], others[1]) : (others[1], others[0]);
        RawTracks.RequireWithinLimits(path, frames, markers.Length);
        return OfMarkers(block, TimeAxis(block, frames), markers, axes, "");
    }

    private static IEnumerable<ArrayColumn> OfMarkers(
        NumericArray block,
        ArrayAxis time,
        ArrayAxis markers,
        ArrayAxis axes,
        string unit
    ) =>
        from marker in Enumerable.Range(0, markers.Length)
        from axis in Enumerable.Range(0, Math.Min(3, axes.Length))
        select Column(
            Invariant($"{"xyz"[axis]}{marker + 1}{unit}"),
            block,
            time,
            marker * markers.Stride + axis * axes.Stride
        );

    private static ArrayTable WithoutHeader(NumericArray matrix, NumericArray? clock, int frames, string path)
    {
        ArrayColumn[] columns = Across(matrix, frames, _ => "", path);
        columns = clock is null ? columns : [OfVector(clock), .. columns];
        return new ArrayTable(frames, Array.ConvertAll(columns, column => column with { Titles = [] }));
    }

    private static IEnumerable<ArrayColumn> TimesByRate(IEnumerable<NumericArray> all, NumericArray? frames) =>
        all.Where(array =>
                array is { Axes: [], Values: [> 0] }
                && RateNames.Contains(array.OwnName, StringComparer.OrdinalIgnoreCase)
            )
            .Take(1)
            .Select(rate => new ArrayColumn(["t"], row => (frames?.Values[row] ?? row) / rate.Values[0]));

    private static bool IsQualisys(NumericArray array) =>
        array.Name.EndsWith(QualisysData, StringComparison.Ordinal)
        && array.Axes is [_, { Length: 4 }, _] or [{ Length: 4 }, _];

    private static ArrayTable OfQualisys(NumericArray data, IReadOnlyList<NumericArray> all, string path)
    {
        ArrayAxis markers = data.Axes.Length == 3 ? data.Axes[0] : new ArrayAxis(1, 0);
        RawTracks.RequireWithinLimits(path, data.Axes[^1].Length, markers.Length);
        return new ArrayTable(
            data.Axes[^1].Length,
            [.. TimesByRate(all, null), .. OfMarkers(data, data.Axes[^1], markers, data.Axes[^2], " (mm)")]
        );
    }

    private static InputException NotClear(IReadOnlyList<NumericArray> all, string path)
    {
        static string Described(NumericArray array) =>
            $"{array.Name} {string.Join('×', array.Axes.Select(axis => axis.Length))}".Trim();
        string held = all.Count == 0 ? "no plain arrays of numbers" : Excerpt.Of([.. all.Select(Described)]);
        return new InputException(
            $"{path} holds {held}, and what the tracks are is not clear. Save only a vector t and one array of "
                + $"frames × markers × coordinates, or write a CSV file."
        );
    }
}
