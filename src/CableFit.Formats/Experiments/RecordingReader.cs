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

    /// <summary>One for each table, even where several are of one swing.</summary>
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
        Setting list = Of(Keys.RecordingFile) ?? throw settings.Missing(Keys.RecordingFile);
        if (list.Files() is not [var file, .. var others])
            throw list.Refusal("is empty. Name a video, a folder of frames or a tracks file.");
        string path = PathOf(file);
        var recording = new RecordingSource(UniqueName(path), path)
        {
            Entry = entry,
            Swing = Swings.NameOf(settings, entry),
            IsOneOfSeveral = others.Length > 0 || Swings.IsShared(settings, entry),
            Lenses = Array.ConvertAll(Of(Keys.RecordingCalibration)?.Files() ?? [], lens =>
                lens.Is("") ? null : settings.PathOf(lens)
            ),
            CaptureRate = Of(Keys.RecordingCaptureRate)?.Number("Hz", Sign.Positive),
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
        recording = (Of(Keys.RecordingUnits)?.Items() ?? []).Aggregate(recording, WithUnit);
        return recording.IsOneOfSeveral ? WithOthers(recording, others) : recording;
    }

    // What is said about one clip's pixels or frames is said about the first.
    private RecordingSource WithOthers(RecordingSource first, Setting[] files)
    {
        if (first.Lenses.Length > 0 && first.Lenses.Length != files.Length + 1)
            throw settings[Keys.RecordingCalibration, first.Entry]!.Refusal(
                Invariant(
                    $"names {first.Lenses.Length} lens files for {files.Length + 1} clips. Give one for "
                        + $"each, and \"\" for a lens that is not known."
                )
            );
        if (first.Origin is not null)
            throw settings[Keys.RecordingOrigin, first.Entry]!.Refusal(
                $"is found by the fit when several cameras film a swing. Remove it, or use {Keys.RecordingRootNear}."
            );
        RecordingSource Other(Setting file, int index) =>
            new(UniqueName(PathOf(file)), PathOf(file))
            {
                Entry = first.Entry,
                IsOneOfSeveral = true,
                Lenses = [.. first.Lenses.Skip(index + 1).Take(1)],
                Supplied = file.Value as SpatialTracks,
                Rate = first.Rate,
                CaptureRate = first.CaptureRate,
                LengthUnit = first.LengthUnit,
                TimeUnit = first.TimeUnit,
                Columns = first.Columns,
                Up = first.Up,
                LeastLikelihood = first.LeastLikelihood,
            };
        return first with { Lenses = [.. first.Lenses.Take(1)], Others = [.. files.Select(Other)] };
    }

    private string PathOf(Setting file) => file.Value is SpatialTracks ? "tracks" : settings.PathOf(file);

    // Two files of one name, from different folders, must not share an output folder.
    private string UniqueName(string path)
    {
        string stem = Paths.Stem(path);
        return Paths.FreeName(stem.Trim('.', ' ').Length > 0 ? stem : "recording", names.Add);
    }
}
