using CableFit.Core.Views;
using CsvHelper;
using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Formats.Tables;

/// <summary>Writes tables in which every cell is a number, or empty.</summary>
internal static class TableWriter
{
    public static void Write(TextWriter writer, Tracks tracks, bool isPicture = false) =>
        Write(writer, tracks.Times, tracks.Markers, isPicture ? "uv" : tracks.Axes, row =>
            tracks.Row(row).ToArray().SelectMany(point => point.Coordinates(tracks.Dimensions))
        );

    public static void Write(TextWriter writer, SpatialTracks tracks)
    {
        int width = tracks.Markers * tracks.Dimensions;
        Write(writer, tracks.Times, tracks.Markers, "xyz"[..tracks.Dimensions], row => new ArraySegment<double>(
            tracks.Values,
            row * width,
            width
        ));
    }

    public static void Write(TextWriter writer, string[] header, IEnumerable<IEnumerable<double>> rows) =>
        Write(writer, rows.Select(row => row.Select(value => Cell(value, "G12"))).Prepend(header));

    /// <summary>With no header, so that it loads as a matrix.</summary>
    public static void Write(TextWriter writer, Matrix<double> matrix) =>
        Write(writer, matrix.EnumerateRows().Select(row => row.Select(value => Cell(value, "G12"))));

    private static void Write(
        TextWriter writer,
        double[] times,
        int markers,
        string axes,
        Func<int, IEnumerable<double>> valuesOf
    )
    {
        // Rounded to nanometres and nanoseconds, or to thousandths of a pixel.
        int decimals = axes == "uv" ? 3 : 9;
        string[] header =
        [
            "t",
            .. Enumerable.Range(1, markers).SelectMany(marker => axes.Select(axis => Invariant($"{axis}{marker}"))),
        ];
        Write(
            writer,
            times
                .Select(
                    (time, row) =>
                        valuesOf(row)
                            .Select(value => Math.Round(value, decimals))
                            .Prepend(Math.Round(time, 9))
                            .Select(value => Cell(value, "R"))
                )
                .Prepend(header)
        );
    }

    // Adding zero turns −0 into 0.
    public static string Cell(double value, string format) =>
        double.IsNaN(value) ? "" : (value + 0.0).ToString(format, CultureInfo.InvariantCulture);

    public static void Write(TextWriter writer, IEnumerable<IEnumerable<string>> rows)
    {
        using var csv = CsvWriter.Create(writer, new CsvWriterOptions { NewLine = "\n" }, leaveOpen: true);
        foreach (IEnumerable<string> row in rows)
            csv.WriteRecord(row.ToArray());
    }
}
