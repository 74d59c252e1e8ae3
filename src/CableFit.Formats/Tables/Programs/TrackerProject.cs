using System.IO.Compression;
using System.Xml.Linq;
using CableFit.Core.Observation;

namespace CableFit.Formats.Tables;

/// <summary>
/// A Tracker project, bare or in a .trz: its point masses in pixels, its coordinate system and its clip.
/// </summary>
internal sealed class TrackerProject(RecordingSource source, XElement panel)
{
    // Of a frame's time. Less is only the rounding of the video's own times.
    private const double NoticeableShare = 0.25;

    private const string Program = "Tracker";

    public static RawTracks? Read(TracksFile file)
    {
        string path = file.Source.Path;
        XElement? panel = file.Format switch
        {
            FileFormat.TrackerProject => XmlFile.Load(path, Program, () =>
                InputFiles.OpenText(path, Limits.ProjectBytes)
            ),
            FileFormat.TrackerArchive => Unpacked(path),
            _ => null,
        };
        return panel is null ? null : new TrackerProject(file.Source, panel).Read();
    }

    // An archive has a project for each of its tabs, beside the video and the notes.
    private static XElement Unpacked(string path)
    {
        using ZipArchive archive = Archives.Open(path);
        static bool IsProject(ZipArchiveEntry entry) =>
            entry.Name.EndsWith(".trk", StringComparison.OrdinalIgnoreCase) && !entry.Name.StartsWith('.');
        ZipArchiveEntry[] projects = [.. archive.Entries.Where(IsProject)];
        if (projects is not [var only])
            throw new InputException(
                Invariant(
                    $"{path} holds {projects.Length} Tracker projects "
                        + $"({Excerpt.Of(Array.ConvertAll(projects, one => one.Name))}). "
                        + $"Unpack it as a zip archive, and name the .trk file that you mean."
                )
            );
        return XmlFile.Load(path, Program, () => new StreamReader(Archives.OpenEntry(path, only, Limits.ProjectBytes)));
    }

    private static XElement? Property(XElement owner, string name) =>
        owner.Elements("property").FirstOrDefault(property => (string?)property.Attribute("name") == name);

    private static bool IsPointMass(XElement item) =>
        item.Attribute("class")?.Value.EndsWith(".PointMass", StringComparison.Ordinal) == true;

    // An array of objects, whose properties are named "[frame]".
    private static (int Frame, XElement Data)[] Frames(XElement owner)
    {
        var frames = new SortedDictionary<int, XElement>();
        foreach (XElement item in Property(owner, "framedata")?.Elements("property") ?? [])
        {
            string? name = item.Attribute("name")?.Value.Trim('[', ']');
            if (
                int.TryParse(name, CultureInfo.InvariantCulture, out int frame)
                && frame >= 0
                && item.Element("object") is { } data
            )
                frames.TryAdd(frame, data);
        }
        return [.. frames.Select(pair => (pair.Key, pair.Value))];
    }

    private RawTracks Read()
    {
        XElement clip = Object("videoclip");
        (int Frame, XElement Data)[] systems = Frames(Object("coords"));
        double frameTime = Number(Object("clipcontrol"), "delta_t") / 1000;
        if (systems.Length == 0 || !(frameTime > 0))
            throw Damaged("coordinate system or frame time");

        // Old projects state no unit, and one that was never calibrated is in pixels whatever it states.
        bool isCalibrated = systems.Any(system => Number(system.Data, "xscale") != 1);
        string? statedUnit = isCalibrated ? Property(panel, "length_unit")?.Value.Trim() : null;
        double? unit = TableUnits.Metres(source.LengthUnit ?? statedUnit ?? "");

        int[] keyFrames = Array.ConvertAll(systems, system => system.Frame);
        Point PositionIn(int frame, XElement data)
        {
            int found = Array.BinarySearch(keyFrames, frame);
            XElement system = systems[found >= 0 ? found : Math.Max(0, ~found - 1)].Data;
            return (unit ?? 1) * ToWorld(system, new Point(Number(data, "x"), Number(data, "y")));
        }
        var (series, marked) = PointMasses(clip, frameTime, PositionIn);
        return series.ToTracks("Tracker project") with
        {
            Unit = unit,
            IsPixels = unit is null && !isCalibrated,
            Up = new Direction(1, 1),
            Findings = CheckClock(clip, marked, frameTime),
        };
    }

    private (Series Series, SortedSet<int> Marked) PointMasses(
        XElement clip,
        double frameTime,
        Func<int, XElement, Point> positionIn
    )
    {
        double first = Number(clip, "startframe", 0);
        double stride = Math.Max(1, Number(clip, "stepsize", 1));
        double steps = Number(clip, "stepcount", double.PositiveInfinity);
        double start = Number(clip, "starttime", 0) / 1000;
        bool IsInClip(int frame) => frame >= first && (frame - first) % stride == 0 && (frame - first) / stride < steps;

        var series = new Series(source, 2);
        var marked = new SortedSet<int>();
        foreach (var (number, mass) in panel.Descendants("object").Where(IsPointMass).Index())
        {
            string? given = Property(mass, "name")?.Value;
            string name = given is not null && !series.Has(given) ? given : Invariant($"mass {number + 1}");
            foreach (var (frame, data) in Frames(mass).Where(step => IsInClip(step.Frame)))
            {
                series.Add(name, start + (frame - first) * frameTime, positionIn(frame, data).Coordinates(2));
                marked.Add(frame);
            }
        }
        if (marked.Count == 0)
            throw new InputException(
                $"{source.Path} has no point mass with marks inside its clip. Mark one in Tracker, or widen the clip."
            );
        return (series, marked);
    }

    private Point ToWorld(XElement system, Point pixel)
    {
        double x = (pixel.X - Number(system, "xorigin")) / Number(system, "xscale");
        double y = (pixel.Y - Number(system, "yorigin")) / Number(system, "yscale");
        var scaled = new Point(x, y);
        if (!double.IsFinite(scaled.Length))
            throw Damaged("scale");
        return new View(default, 1, double.DegreesToRadians(Number(system, "angle")), IsPicture: true).ToWorld(scaled);
    }

    // Tracker exports every step at the mean frame time, even where the video's own times are known to differ.
    private Finding[] CheckClock(XElement clip, SortedSet<int> marked, double frameTime)
    {
        static double Seconds(string text) =>
            Units.TryNumber(text, out double milliseconds) ? milliseconds / 1000 : double.NaN;
        XElement? video = Property(clip, "video")?.Element("object");
        string list = video is null ? "" : Property(video, "start_times")?.Value ?? "";
        double[] own = Array.ConvertAll(list.Trim().Trim('{', '}').Split(','), Seconds);
        if (marked.Max >= own.Length)
            return [];

        double difference = marked.Max(frame =>
            Math.Abs(own[frame] - own[marked.Min] - (frame - marked.Min) * frameTime)
        );
        return difference > NoticeableShare * frameTime
            ? [new FrameTimesDisagree(Path.GetFileName(source.Path), frameTime, difference)]
            : [];
    }

    private XElement Object(string name) => Property(panel, name)?.Element("object") ?? throw Damaged(name);

    private double Number(XElement owner, string name, double? otherwise = null)
    {
        if (
            Units.TryNumber(Property(owner, name)?.Value ?? "", out double value)
            && Math.Abs(value) < RawTracks.Largest
        )
            return value;
        return otherwise ?? throw Damaged(name);
    }

    private InputException Damaged(string part) =>
        new(
            $"{source.Path} is not a whole Tracker project: it has no usable {part}. "
                + $"Save it again from Tracker, or export its tracks as text."
        );
}
