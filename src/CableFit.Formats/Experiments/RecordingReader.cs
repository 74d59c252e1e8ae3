using CableFit.Core.Views;
using CableFit.Formats.Tables;

namespace CableFit.Formats.Experiments;

/// <summary>Reads the [[recording]] tables.</summary>
internal sealed class RecordingReader(Settings settings)
{
    private readonly HashSet<string> names = new(StringComparer.OrdinalIgnoreCase) { "figures" };

    private enum Use
    {
        Fit,
        Check,
    }

    public RecordingSource[] Read()
    {
        int count = settings.Entries(Keys.Recording);
        return count <= Limits.Recordings
            ? Numbers.Generate(count, Recording)
            : throw new InputException(
                Invariant(
                    $"{settings.Source} has {count} recordings, past the limit of {Limits.Recordings}. Split it into several experiments."
                )
            );
    }

    private static RecordingSource WithOrigin(RecordingSource recording, Setting origin) =>
        origin.Numbers("m", Sign.Any) is [var x, var y, .. { Length: < 2 } depth]
            ? recording with
            {
                Origin = new Point(x, y, depth.SingleOrDefault()),
                HasOriginDepth = depth.Length > 0,
                IsOriginInMetres = origin
                    .Items()
                    .Any(item => item.Value is string text && !Units.TryNumber(text, out _)),
            }
            : throw origin.Refusal("must be [x, y], or [x, y, z] for tracks in 3D.");

    private static RecordingSource WithUnit(RecordingSource recording, Setting unit) =>
        TableUnits.Seconds(unit.Text()) is not null ? recording with { TimeUnit = unit.Text() }
        : TableUnits.IsKnown(unit.Text()) ? recording with { LengthUnit = unit.Text() }
        : throw unit.Refusal(
            "must be a unit of length such as \"mm\", or \"px\", or one of time such as \"ms\", or a list of one of each."
        );

    private static Direction Up(Setting given) =>
        Enumerable
            .Range(0, 6)
            .Select(i => new Direction(i / 2, i % 2 == 0 ? 1 : -1))
            .Cast<Direction?>()
            .FirstOrDefault(up => given.Is($"{up}") || given.Is($"+{up}"))
        ?? throw given.Refusal("must be \"x\", \"y\" or \"z\", with a minus sign if that axis points down.");

    private RecordingSource Recording(int entry)
    {
        Setting? Of(string key) => settings[$"{Keys.Recording}.{key}", entry];
        Setting file = Of("file") ?? throw settings.Missing("recording.file");
        string path = file.Value is SpatialTracks ? "tracks" : settings.PathOf(file);
        var recording = new RecordingSource(UniqueName(path), path)
        {
            Supplied = file.Value as SpatialTracks,
            From = Of("from")?.Number("s", Sign.Any) ?? double.NegativeInfinity,
            To = Of("to")?.Number("s", Sign.Any) ?? double.PositiveInfinity,
            Rate = Of("rate")?.Number("Hz", Sign.Positive),
            TimesPath = Of("times") is { } times ? settings.PathOf(times) : null,
            CorrectionsPath = Of("corrections") is { } corrections ? settings.PathOf(corrections) : null,
            RootNear = Of("root_near")?.Point(),
            Columns =
            [
                .. Of("columns")?.Items().Select(item => Convert.ToString(item.Value, CultureInfo.InvariantCulture)!)
                    ?? [],
            ],
            Up = Of("up") is { } up ? Up(up) : null,
            LeastLikelihood = Of("likelihood")?.Number("1", Sign.NotNegative) ?? RecordingSource.UsualLikelihood,
            IsCheck = Of("use")?.Choice<Use>() == Use.Check,
        };
        if (recording.From >= recording.To)
            throw Of("to")!.Refusal("must be later than recording.from.");
        if (recording.LeastLikelihood > 1)
            throw Of("likelihood")!.Refusal("must lie between 0 and 1.");
        return (Of("units")?.Items() ?? []).Aggregate(
            Of("origin") is { } origin ? WithOrigin(recording, origin) : recording,
            WithUnit
        );
    }

    // Two files of one name, from different folders, must not share an output folder.
    private string UniqueName(string path)
    {
        string stem = Path.GetFileNameWithoutExtension(path);
        return Paths.FreeName(stem.Trim('.', ' ').Length > 0 ? stem : "recording", names.Add);
    }
}
