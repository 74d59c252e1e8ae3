using System.Xml;
using System.Xml.Linq;
using CableFit.Core.Views;

namespace CableFit.Formats.Tables;

/// <summary>A Tracker .trk project: its point masses in pixels by frame, its coordinate system, and its clip.</summary>
internal sealed class TrackerProject
{
    private const int DeepestNesting = 64;

    private readonly RecordingSource source;
    private readonly XElement panel;

    public TrackerProject(RecordingSource source)
    {
        this.source = source;
        try
        {
            using (XmlReader scout = Open())
            {
                while (scout.Read())
                {
                    if (scout.Depth > DeepestNesting)
                        throw new InputException(
                            Invariant(
                                $"{source.Path} is nested deeper than the limit of {DeepestNesting} levels. Check that it is a Tracker project."
                            )
                        );
                }
            }
            using XmlReader reader = Open();
            panel = XElement.Load(reader);
        }
        catch (XmlException error)
        {
            throw new InputException(
                Invariant(
                    $"{source.Path}, line {Math.Max(1, error.LineNumber)}: this is not well-formed XML without a DTD. Save the project again from Tracker."
                )
            );
        }
    }

    public RawTracks Read()
    {
        XElement clip = Object("videoclip"),
            axes = Object("coords");
        double first = Number(clip, "startframe", 0),
            stride = Math.Max(1, Number(clip, "stepsize", 1)),
            steps = Number(clip, "stepcount", double.PositiveInfinity);
        double frameTime = Number(Object("clipcontrol"), "delta_t") / 1000,
            start = Number(clip, "starttime", 0) / 1000;
        (int Frame, XElement Data)[] systems = Frames(axes);
        if (systems.Length == 0 || !(frameTime > 0))
            throw Damaged("coordinate system or frame time");

        // Projects from before Tracker had units state none, and one that was never calibrated is in pixels whatever it states.
        bool isCalibrated = systems.Any(system => Number(system.Data, "xscale") != 1);
        double? unit = TableUnits.Metres(
            source.LengthUnit ?? (isCalibrated ? Property(panel, "length_unit")?.Value.Trim() : null) ?? ""
        );
        var series = new Series(source, 2);
        var marked = new SortedSet<int>();
        int[] keyFrames = Array.ConvertAll(systems, system => system.Frame);
        foreach (
            var (number, mass) in panel
                .Descendants("object")
                .Where(item =>
                    ((string?)item.Attribute("class"))?.EndsWith(".PointMass", StringComparison.Ordinal) == true
                )
                .Index()
        )
        {
            string name =
                Property(mass, "name")?.Value is { } given && double.IsInfinity(series.LastTime(given))
                    ? given
                    : Invariant($"mass {number + 1}");
            foreach (
                var (frame, data) in Frames(mass)
                    .Where(step =>
                        step.Frame >= first
                        && (step.Frame - first) % stride == 0
                        && (step.Frame - first) / stride < steps
                    )
            )
            {
                int found = Array.BinarySearch(keyFrames, frame);
                Point world =
                    (unit ?? 1)
                    * ToWorld(
                        systems[found >= 0 ? found : Math.Max(0, ~found - 1)].Data,
                        new Point(Number(data, "x"), Number(data, "y"))
                    );
                series.Add(name, start + (frame - first) * frameTime, [world.X, world.Y]);
                marked.Add(frame);
            }
        }
        if (marked.Count == 0)
            throw new InputException(
                $"{source.Path} has no point mass with marks inside its clip. Mark one in Tracker, or widen the clip."
            );
        return series.ToTracks("Tracker project") with
        {
            Unit = unit,
            IsPixels = unit is null && !isCalibrated,
            Up = new Direction(1, 1),
            Warnings = ClockWarnings(clip, marked, frameTime),
        };
    }

    private static XElement? Property(XElement owner, string name) =>
        owner.Elements("property").FirstOrDefault(property => (string?)property.Attribute("name") == name);

    // An array of objects, whose properties are named "[frame]".
    private static (int Frame, XElement Data)[] Frames(XElement owner) =>
        [
            .. (Property(owner, "framedata")?.Elements("property") ?? [])
                .Select(item =>
                    (
                        Frame: int.TryParse(
                            ((string?)item.Attribute("name"))?.Trim('[', ']'),
                            CultureInfo.InvariantCulture,
                            out int frame
                        )
                            ? frame
                            : -1,
                        Data: item.Element("object")!
                    )
                )
                .Where(item => item.Frame >= 0 && item.Data is not null)
                .DistinctBy(item => item.Frame)
                .OrderBy(item => item.Frame),
        ];

    private Point ToWorld(XElement system, Point pixel)
    {
        var scaled = new Point(
            (pixel.X - Number(system, "xorigin")) / Number(system, "xscale"),
            (pixel.Y - Number(system, "yorigin")) / Number(system, "yscale")
        );
        return double.IsFinite(scaled.Length)
            ? new View(default, 1, double.DegreesToRadians(Number(system, "angle")), IsPicture: true).ToWorld(scaled)
            : throw Damaged("scale");
    }

    // Tracker exports every step at the mean frame time, even where the video's own times are known to differ.
    private Warning[] ClockWarnings(XElement clip, SortedSet<int> marked, double frameTime)
    {
        string list = Property(clip, "video")?.Element("object") is { } video
            ? Property(video, "start_times")?.Value ?? ""
            : "";
        double[] own = Array.ConvertAll(list.Trim().Trim('{', '}').Split(','), time =>
            Units.TryNumber(time, out double milliseconds) ? milliseconds / 1000 : double.NaN
        );
        double apart =
            marked.Max < own.Length
                ? marked.Max(frame => Math.Abs(own[frame] - own[marked.Min] - (frame - marked.Min) * frameTime))
                : 0;
        return apart > 0.25 * frameTime
            ?
            [
                new(
                    "frame-times-disagree",
                    Invariant(
                        $"The times of {Path.GetFileName(source.Path)} are steps of {1000 * frameTime:F3} ms, as Tracker exports them, but its video's own frame times differ from those by up to {1000 * apart:F0} ms."
                    ),
                    "Unless you set that step for slow motion, the frequencies are off: give the video itself to CableFit, or correct the frame rate in Tracker's clip settings."
                ),
            ]
            : [];
    }

    private XmlReader Open() =>
        XmlReader.Create(
            InputFiles.OpenText(source.Path, Limits.ProjectBytes),
            new XmlReaderSettings
            {
                DtdProcessing = DtdProcessing.Prohibit,
                XmlResolver = null,
                CloseInput = true,
                IgnoreWhitespace = true,
            }
        );

    private XElement Object(string name) => Property(panel, name)?.Element("object") ?? throw Damaged(name);

    private double Number(XElement owner, string name, double? otherwise = null) =>
        Units.TryNumber(Property(owner, name)?.Value ?? "", out double value) && Math.Abs(value) < 1e12
            ? value
            : otherwise ?? throw Damaged(name);

    private InputException Damaged(string part) =>
        new(
            $"{source.Path} is not a whole Tracker project: it has no usable {part}. Save it again from Tracker, or export its tracks as text."
        );
}
