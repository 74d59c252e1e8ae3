namespace CableFit.Formats.Tables;

/// <summary>Finds out what the columns of a plain table are that hold no position.</summary>
/// <param name="names">What its header says.</param>
/// <param name="rows">Its first rows of data.</param>
internal sealed class OtherColumns(ColumnName[] names, Row[] rows)
{
    // The speeds and accelerations that Tracker works out from the positions, without its braces and underscores.
    private static readonly string[] Derived = ["v", "vx", "vy", "vz", "a", "ax", "ay", "az"];

    /// <summary>The layout with its clock, its labels and the columns of numbers that are left over.</summary>
    public Layout AddTo(Layout layout)
    {
        layout = WithOwnTimes(layout.WithClock(names));
        layout = layout with { Labels = Labels(layout) };
        if (
            layout is { Time: null, Frame: null, Labels: [] }
            && Unnamed().FirstOrDefault(CountsFrames, -1) is >= 0 and int counter
        )
            layout = layout with { Frame = counter, FirstFrame = (int)NumbersIn(counter)[0] };

        IEnumerable<Column?> columns = layout.Markers.SelectMany(marker =>
            marker.Axes.Cast<Column?>().Append(marker.Time)
        );
        HashSet<int?> used = [.. columns.Append(layout.Time).Select(column => column?.Index), .. layout.Labels];
        Func<ColumnName, bool> isRate = MarkerColumns.RatesAmong(names);
        bool IsIgnored(int column) =>
            !used.Contains(column)
            && column != layout.Frame
            && !isRate(names[column])
            && !Derived.Contains(string.Concat(layout.Header[column].Where(char.IsLetter)))
            && NumbersIn(column).Any(double.IsFinite)
            && !CountsRows(column);
        string NameOf(int column) =>
            layout.Header[column].Length > 0 ? layout.Header[column] : Invariant($"number {column + 1}");
        return layout with { Ignored = [.. Enumerable.Range(0, names.Length).Where(IsIgnored).Select(NameOf)] };
    }

    private int[] With(Role role) => [.. Enumerable.Range(0, names.Length).Where(column => names[column].Role == role)];

    private IEnumerable<int> Unnamed() => With(Role.Other).Concat(With(Role.Label)).Order();

    private double[] NumbersIn(int column) =>
        Array.ConvertAll(rows, row => CellText.TryNumber(row[column], out double value) ? value : double.NaN);

    private bool CountsRows(int column) => rows.Length > 1 && NumbersIn(column).Differences().All(step => step == 1);

    // Whatever it is called, whole numbers that mostly rise by one show where rows were left out.
    private bool CountsFrames(int column)
    {
        double[] values = NumbersIn(column);
        double[] steps = values.Differences();
        return values.All(value => double.IsInteger(value) && Math.Abs(value) <= int.MaxValue)
            && steps.Length > 0
            && steps.Min() > 0
            && steps.Median() == 1;
    }

    // As in t,x,y,t,x,y, where tables were pasted side by side and need not begin at the same time.
    private Layout WithOwnTimes(Layout layout)
    {
        int[] times = With(Role.Time);
        bool IsOwn(int time, MarkerColumns marker) =>
            times.LastOrDefault(column => column < marker.Axes[0].Index, -1) == time
            && names[time].Unit == names[times[0]].Unit;
        if (
            times.Length < 2
            || times.Length != layout.Markers.Length
            || !times.Zip(layout.Markers, IsOwn).All(isOwn => isOwn)
        )
            return layout;
        return layout with
        {
            Markers = [.. layout.Markers.Zip(times, (marker, time) => marker with { Time = new Column(time) })],
        };
    }

    private int[] Labels(Layout layout)
    {
        bool Repeats(int column) => rows.DistinctBy(row => row[column]).Count() < rows.Length;
        int? clock = layout.Time?.Index ?? layout.Frame;
        bool isOneRowPerTime = !(clock is { } time && Repeats(time));
        int[] tracks = [.. With(Role.Track).Where(column => !(isOneRowPerTime && CountsRows(column)))];
        if (layout.Markers.Length > 1)
            return [.. tracks.Where(column => clock is not null || IsVaried(column))];
        int[] named = [.. tracks.Take(1), .. With(Role.Marker).Take(1)];
        if (named.Length > 0)
            return named;

        // An ID that is new in every row, as the time is too, is the row's own.
        int[] labels = [.. With(Role.Label).OrderByDescending(Repeats).Take(1)];
        return labels is [var only] && !Repeats(only) && isOneRowPerTime ? [] : labels;
    }

    private bool IsVaried(int column) => rows.DistinctBy(row => row[column]).Count() > 1;
}
