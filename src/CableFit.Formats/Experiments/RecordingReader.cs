using CableFit.Core.Observation;
using CableFit.Formats.Tables;

namespace CableFit.Formats.Experiments;

/// <summary>Reads the [[recording]] tables.</summary>
internal sealed class RecordingReader(Settings settings)
{
    private readonly HashSet<string> names = new(StringComparer.OrdinalIgnoreCase) { ResultNames.Figures };

    private enum Use
    {
        Fit,
        Check,
    }

    public RecordingSource[] Read()
    {
        int count = settings.Entries(Keys.Recording);
        if (count > Limits.Recordings)
            throw new InputException(
                Invariant(
                    $"{settings.Source} has {count} recordings, past the limit of {Limits.Recordings}. "
                        + $"Split it into several experiments."
                )
            );
        return Numbers.Generate(count, Recording);
    }

    private static RecordingSource WithOrigin(RecordingSource recording, Setting origin)
    {
        double[] coordinates = origin.Numbers("m", Sign.Any);
        if (coordinates.Length is not (2 or 3))
            throw origin.Refusal("must be [x, y], or [x, y, z] for tracks in 3D.");
        return recording with
        {
            Origin = Point.Of(coordinates),
            HasOriginDepth = coordinates.Length == 3,
            IsOriginInMetres = origin.Items().Any(item => item.Value is string text && !Units.TryNumber(text, out _)),
        };
    }

    private static RecordingSource WithUnit(RecordingSource recording, Setting unit)
    {
        if (TableUnits.Seconds(unit.Text()) is not null)
            return recording with { TimeUnit = unit.Text() };
        if (TableUnits.IsKnown(unit.Text()))
            return recording with { LengthUnit = unit.Text() };
        throw unit.Refusal(
            "must be a unit of length such as \"mm\", or \"px\", or one of time such as \"ms\", "
                + "or a list of one of each."
        );
    }

    private static Direction Up(Setting given)
    {
        Direction[] all = [new(0, 1), new(0, -1), new(1, 1), new(1, -1), new(2, 1), new(2, -1)];
        int found = Array.FindIndex(all, up => given.Is($"{up}") || given.Is($"+{up}"));
        if (found < 0)
            throw given.Refusal("must be \"x\", \"y\" or \"z\", with a minus sign if that axis points down.");
        return all[found];
    }

    private RecordingSource Recording(int entry)
    {
        Setting? Of(Key key) => settings[key, entry];
        Setting file = Of(Keys.RecordingFile) ?? throw settings.Missing(Keys.RecordingFile);
        string path = file.Value is SpatialTracks ? "tracks" : settings.PathOf(file);
        var recording = new RecordingSource(UniqueName(path), path)
        {
            Supplied = file.Value as SpatialTracks,
            From = Of(Keys.RecordingFrom)?.Number("s", Sign.Any) ?? double.NegativeInfinity,
            To = Of(Keys.RecordingTo)?.Number("s", Sign.Any) ?? double.PositiveInfinity,
            Rate = Of(Keys.RecordingRate)?.Number("Hz", Sign.Positive),
            TimesPath = settings.PathOf(Keys.RecordingTimes, entry),
            CorrectionsPath = settings.PathOf(Keys.RecordingCorrections, entry),
            RootNear = Of(Keys.RecordingRootNear)?.Point(),
            Points = Of(Keys.RecordingPoints) is { } points ? PixelReader.Points(points) : [],
            PointsTime = Of(Keys.RecordingPointsTime)?.Number("s", Sign.Any),
            Region = Of(Keys.RecordingRegion) is { } region ? PixelReader.Region(region) : null,
            Columns = Array.ConvertAll(Of(Keys.RecordingColumns)?.Items() ?? [], item => item.Typed),
            Up = Of(Keys.RecordingUp) is { } up ? Up(up) : null,
            LeastLikelihood = Of(Keys.RecordingLikelihood)?.Number("1", Sign.NotNegative)
                ?? RecordingSource.UsualLikelihood,
            IsCheck = Of(Keys.RecordingUse)?.Choice<Use>() == Use.Check,
        };
        if (recording.From >= recording.To)
            throw Of(Keys.RecordingTo)!.Refusal($"must be later than {Keys.RecordingFrom}.", Keys.RecordingFrom);
        if (recording.LeastLikelihood > 1)
            throw Of(Keys.RecordingLikelihood)!.Refusal("must lie between 0 and 1.");
        if (Of(Keys.RecordingOrigin) is { } origin)
            recording = WithOrigin(recording, origin);
        return (Of(Keys.RecordingUnits)?.Items() ?? []).Aggregate(recording, WithUnit);
    }

    // Two files of one name, from different folders, must not share an output folder.
    private string UniqueName(string path)
    {
        string stem = Paths.Stem(path);
        return Paths.FreeName(stem.Trim('.', ' ').Length > 0 ? stem : "recording", names.Add);
    }
}
