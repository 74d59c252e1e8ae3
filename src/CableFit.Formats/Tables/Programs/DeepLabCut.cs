using CableFit.Core.Observation;

namespace CableFit.Formats.Tables;

/// <summary>The rows scorer, perhaps individuals, bodyparts and coords; then a frame number and pixels.</summary>
internal static class DeepLabCut
{
    // Its header has four rows at most. This leaves room for a few comments among them.
    private const int MostHeaderRows = 8;

    public static RawTracks? Read(TracksFile file) => file.ReadBelowTitle(LayoutOf);

    private static Layout? LayoutOf(Table table, Row[] head)
    {
        Row? Named(string first) =>
            head.Take(MostHeaderRows).FirstOrDefault(row => row[0].Equals(first, StringComparison.OrdinalIgnoreCase));
        if (Named("bodyparts") is not { } parts || Named("coords") is not { } header)
            return null;

        Row? individuals = Named("individuals");
        bool hasSeveral = individuals?.Cells.Skip(1).Where(cell => cell.Length > 0).Distinct().Count() > 1;
        string NameAbove(int column) => hasSeveral ? $"{individuals![column]}/{parts[column]}" : parts[column];
        MarkerColumns[] markers = MarkerColumns.AllOf(table, header, ColumnName.AllOf(header), NameAbove);
        table.SkipThrough(header);

        // A file of training frames has their pictures' paths instead.
        bool hasFrameNumbers = table.Head() is [var first, ..] && CellText.TryNumber(first[0], out _);
        return new Layout("DeepLabCut", header, Array.ConvertAll(markers, marker => Described(marker, header)))
        {
            Frame = hasFrameNumbers ? 0 : null,
            Up = markers is [{ Axes.Length: 2 }, ..] ? new Direction(1, -1) : null,
        };
    }

    private static MarkerColumns Described(MarkerColumns marker, Row header)
    {
        int next = marker.Axes[^1].Index + 1;
        bool hasLikelihood = header[next].Equals("likelihood", StringComparison.OrdinalIgnoreCase);
        return marker.InUnit(marker.Axes.Length == 2 ? "px" : "") with { Likelihood = hasLikelihood ? next : null };
    }
}
