using CsvHelper;
using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Formats.Tables;

/// <summary>Writes tables in which every cell is a number, or empty.</summary>
internal static class TableWriter
{
    public static void Write(TextWriter writer, Tracks tracks, bool isPicture = false)
    {
        string axes = isPicture ? "uv" : "xy", format = isPicture ? "0.###" : "0.#########";
        string[] header = ["t", .. Enumerable.Range(1, tracks.Markers).SelectMany(marker => axes.Select(axis => Invariant($"{axis}{marker}")))];
        IEnumerable<string> Cells(int row) =>
            tracks.Row(row).ToArray().SelectMany(point => new[] { Cell(point.X, format), Cell(point.Y, format) }).Prepend(Cell(tracks.Times[row], "0.#########"));
        Write(writer, Enumerable.Range(0, tracks.Rows).Select(Cells).Prepend(header));
    }

    /// <summary>With no header, so that it loads as a matrix.</summary>
    public static void Write(TextWriter writer, Matrix<double> matrix) => Write(writer, matrix.EnumerateRows().Select(row => row.Select(value => Cell(value, "G12"))));

    private static string Cell(double value, string format)
    {
        string cell = double.IsNaN(value) ? "" : value.ToString(format, CultureInfo.InvariantCulture);
        return cell == "-0" ? "0" : cell;
    }

    private static void Write(TextWriter writer, IEnumerable<IEnumerable<string>> rows)
    {
        using var csv = CsvWriter.Create(writer, new CsvWriterOptions { NewLine = "\n" }, leaveOpen: true);
        foreach (IEnumerable<string> row in rows)
            csv.WriteRecord(row.ToArray());
    }
}
