using CableFit.Core.Observation;

namespace CableFit.Formats.Tables;

/// <summary>Where things are in the rows of a table. Each format is a way of finding this.</summary>
/// <param name="Format">Its name, for people.</param>
/// <param name="Header">The row that names the columns, or the first row if none does.</param>
/// <param name="Markers">In the file's order.</param>
internal sealed record Layout(string Format, Row Header, MarkerColumns[] Markers)
{
    public Column? Time { get; init; }

    public int? Frame { get; init; }

    /// <summary>How many cameras' points it holds.</summary>
    public int Cameras { get; init; } = 1;

    /// <summary>Frames per second, if the file says.</summary>
    public double? Rate { get; init; }

    /// <summary>The frame at time 0.</summary>
    public int FirstFrame { get; init; }

    /// <summary>In a long table, the columns that together say which marker or track a row is about.</summary>
    public int[] Labels { get; init; } = [];

    /// <summary>Whether a row with no label is a spot that belongs to no track, and is left out.</summary>
    public bool HasLooseSpots { get; init; }

    /// <summary>Whether 0, 0, 0 always stands for a marker that was not seen.</summary>
    public bool IsMotionCapture { get; init; }

    /// <summary>The names of the columns of numbers that were not understood.</summary>
    public string[] Ignored { get; init; } = [];

    /// <summary>Null if the format leaves it open.</summary>
    public Direction? Up { get; init; }

    /// <summary>Whether a line of one word begins another section, and so ends the tracks.</summary>
    public bool HasSections { get; init; }

    /// <summary>With the time and frame columns of its header.</summary>
    public Layout WithClock(ColumnName[] names)
    {
        int frame = Array.FindIndex(names, name => name.Role == Role.Frame);
        return this with { Time = ColumnName.TimeAmong(names), Frame = frame < 0 ? null : frame };
    }
}
