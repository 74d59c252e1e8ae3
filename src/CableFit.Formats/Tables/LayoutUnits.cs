using CableFit.Core.Observation;

namespace CableFit.Formats.Tables;

/// <summary>What turns the numbers of a table into metres, or pixels, and seconds.</summary>
/// <param name="Factors">By marker and axis.</param>
/// <param name="Unit">As in <see cref="RawTracks.Unit"/>.</param>
/// <param name="IsPixels">Whether the positions stay in pixels.</param>
/// <param name="Seconds">In one unit of the time column.</param>
internal sealed record LayoutUnits(double[][] Factors, double? Unit, bool IsPixels, double Seconds)
{
    public static LayoutUnits Of(Table table, Layout layout, MarkerColumns[] markers, RecordingSource source)
    {
        InputException Unknown(Column column) =>
            table.Refusal(
                layout.Header,
                $"the unit of the column {layout.Header[column.Index]} is not known, or is not like the others'. "
                    + $"Say what it is in {Keys.RecordingUnits}, such as \"mm\", \"px\" or \"ms\".",
                Keys.RecordingUnits
            );

        // A unit stated for one coordinate only is meant for all.
        IEnumerable<string> stated = markers.SelectMany(marker => marker.Axes).Select(column => column.Unit);
        string usual = source.LengthUnit ?? stated.FirstOrDefault(unit => unit.Length > 0) ?? "";
        bool isPixels = TableUnits.IsPixels(usual);
        double Factor(Column column)
        {
            string unit = source.LengthUnit is null && column.Unit.Length > 0 ? column.Unit : usual;
            if (unit.Length == 0 || (isPixels && TableUnits.IsPixels(unit)))
                return 1;
            return !isPixels && TableUnits.Metres(unit) is { } metres ? metres : throw Unknown(column);
        }
        double[][] factors = Array.ConvertAll(markers, marker => Array.ConvertAll(marker.Axes, Factor));

        double? seconds = TableUnits.Seconds(source.TimeUnit ?? "");
        if (layout.Time is { Unit.Length: > 0 } time)
            seconds ??= TableUnits.Seconds(time.Unit) ?? throw Unknown(time);
        return new LayoutUnits(factors, isPixels || usual.Length == 0 ? null : factors[0][0], isPixels, seconds ?? 1);
    }
}
