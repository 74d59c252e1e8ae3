using CableFit.Core.Observation;

namespace CableFit.Formats.Tables;

/// <summary>Tracks that a program gave in the place of a file.</summary>
internal static class SuppliedTracks
{
    public static RawTracks? Read(TracksFile file)
    {
        RecordingSource source = file.Source;
        if (source.Supplied is not { } tracks)
            return null;
        if (source is not { Columns: [], Rate: null, TimesPath: null, TimeUnit: null })
            throw new InputException(
                $"{source.Path} were given in memory, so {Keys.RecordingColumns}, rate, times and a unit of time do "
                    + $"not apply. Remove them."
            );

        double? unit = TableUnits.Metres(source.LengthUnit ?? "m");
        string[] names = Numbers.Generate(tracks.Markers, marker => Invariant($"{marker + 1}"));
        double[] values = Array.ConvertAll(tracks.Values, value => (unit ?? 1) * value);
        return new RawTracks("arrays", names, tracks.Dimensions, tracks.Times, values)
        {
            Unit = unit,
            IsPixels = unit is null,
        };
    }
}
