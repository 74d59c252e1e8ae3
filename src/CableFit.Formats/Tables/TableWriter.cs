using CableFit.Core.Observation;
using CsvHelper;
using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Formats.Tables;

/// <summary>Writes tables in which every cell is a number, or empty.</summary>
internal static class TableWriter
{
    // Nanometres and nanoseconds, or thousandths of a pixel: far finer than any measurement.
    private const int Decimals = 9;
    private const int PixelDecimals = 3;

    public static void Write(TextWriter writer, Tracks tracks, bool isPicture = false)
    {
        IEnumerable<double> ValuesOf(int row) =>
            tracks.Row(row).ToArray().SelectMany(point => point.Coordinates(tracks.Dimensions));
        Write(writer, tracks.Times, tracks.Markers, isPicture ? "uv" : tracks.Axes, ValuesOf);
    }

    public static void Write(TextWriter writer, SpatialTracks tracks)
    {
        int width = tracks.Markers * tracks.Dimensions;
        IEnumerable<double> ValuesOf(int row) => new ArraySegment<double>(tracks.Values, row * width, width);
        Write(writer, tracks.Times, tracks.Markers, "xyz"[..tracks.Dimensions], ValuesOf);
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
        int decimals = axes == "uv" ? PixelDecimals : Decimals;
        IEnumerable<string> Names(int marker) => axes.Select(axis => Invariant($"{axis}{marker}"));
        IEnumerable<string> Cells(double time, int row) =>
            valuesOf(row)
                .Select(value => Math.Round(value, decimals))
                .Prepend(Math.Round(time, Decimals))
                .Select(value => Cell(value, "R"));
        string[] header = ["t", .. Enumerable.Range(1, markers).SelectMany(Names)];
        Write(writer, times.Select(Cells).Prepend(header));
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
