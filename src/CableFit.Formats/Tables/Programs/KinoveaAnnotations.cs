using System.Xml.Linq;
using CableFit.Core.Observation;

namespace CableFit.Formats.Tables;

/// <summary>
/// A Kinovea .kva file: its tracks in the picture's pixels and the video's ticks, and its calibration.
/// </summary>
internal sealed class KinoveaAnnotations(RecordingSource source, XElement root)
{
    private const string Program = "Kinovea";

    public static RawTracks? Read(TracksFile file)
    {
        if (file.Format != FileFormat.KinoveaAnnotations)
            return null;
        string path = file.Source.Path;
        XElement root = XmlFile.Load(path, Program, () => InputFiles.OpenText(path, Limits.ProjectBytes));
        return new KinoveaAnnotations(file.Source, root).Read();
    }

    private static double? Number(string? text) =>
        Units.TryNumber(text?.Trim() ?? "", out double value) && Math.Abs(value) < RawTracks.Largest ? value : null;

    private static XElement[] PointsOf(XElement track) => [.. track.Descendants("TrackPoint")];

    private RawTracks Read()
    {
        XElement[] tracks = [.. root.Descendants("Track").Where(track => PointsOf(track).Length > 0)];
        if (tracks.Length == 0)
            throw new InputException(
                $"{source.Path} has no tracked points. In Kinovea, choose Track path for each marker, or export "
                    + $"a tracked drawing's trajectories as CSV."
            );

        string stated = (string?)root.Element("Calibration")?.Element("Unit")?.Attribute("Abbreviation")
            ?? (string?)tracks[0].Element("TrackPointList")?.Attribute("UserUnitLength")
            ?? "px";
        bool isCalibrated = !TableUnits.IsPixels(stated);
        Func<XElement, Point> place = isCalibrated ? Calibrated(tracks) : PixelOf;
        double? unit = TableUnits.Metres(source.LengthUnit ?? stated);
        Func<double, double> seconds = Clock(tracks);
        var series = new Series(source, 2);
        foreach (var (number, track) in tracks.Index())
        {
            string? given = (string?)track.Attribute("name") ?? (string?)track.Element("MainLabel")?.Attribute("Text");
            string name = series.Unused(given is { Length: > 0 } ? given : Invariant($"{number + 1}"));
            foreach (var (point, ticks) in PointsOf(track).Zip(TicksOf(track)))
            {
                Point position = (unit ?? 1) * place(point);
                if (!(position.Length < RawTracks.Largest))
                    throw Damaged("calibration");
                series.Add(name, seconds(ticks), position.Coordinates(2));
            }
        }
        bool isRateIgnored = source.TimesPath is not null || (source.Rate is not null && OwnRate() is not null);
        return series.ToTracks("Kinovea annotations") with
        {
            Unit = unit,
            IsPixels = unit is null && !isCalibrated,
            Up = new Direction(1, isCalibrated ? 1 : -1),
            Findings = isRateIgnored ? [new RateIgnored(Path.GetFileName(source.Path))] : [],
        };
    }

    // A point is written as x;y;ticks, and a corner as x;y.
    private double[] Parts(XElement? element, int count, string what)
    {
        double?[] parts = Array.ConvertAll(element?.Value.Split(';') ?? [], Number);
        return parts.Length == count && parts.All(part => part is not null)
            ? [.. parts.OfType<double>()]
            : throw Damaged(what);
    }

    private Point PixelOf(XElement point)
    {
        double[] parts = Parts(point, 3, "point");
        return new Point(parts[0], parts[1]);
    }

    // Old versions count from the track's own beginning.
    private double[] TicksOf(XElement track)
    {
        double[] ticks = Array.ConvertAll(PointsOf(track), point => Parts(point, 3, "point")[2]);
        double beginning = ticks[0] == 0 ? Number(track.Element("TimePosition")?.Value) ?? 0 : 0;
        return Array.ConvertAll(ticks, tick => beginning + tick);
    }

    private double? OwnRate() => Number(root.Element("CaptureFramerate")?.Value) is > 0 and var rate ? rate : null;

    private Func<double, double> Clock(XElement[] tracks)
    {
        double rate = OwnRate()
            ?? source.Rate
            ?? throw new InputException(
                $"{source.Path} does not say how fast it was filmed. "
                    + $"Give the frames per second as {Keys.RecordingRate} (--rate).",
                Keys.RecordingRate
            );
        double stated = Number(root.Element("AverageTimeStampsPerFrame")?.Value) is > 0 and double ticks
            ? ticks
            : throw Damaged("frame time");

        // The stated ticks of a frame are rounded: 33 for 33.37 would put every frequency 1% off.
        double[] steps = tracks.Select(TicksOf).MaxBy(own => own.Length)!.Differences();
        double measured = steps.Sum() / steps.Sum(step => Math.Round(step / stated));
        double perFrame = measured > 0 && Math.Abs(measured - stated) < 1 ? measured : stated;
        string[] origins = ["TimeOrigin", "SelectionStart", "FirstTimeStamp"];
        double origin = origins
            .Select(name => Number(root.Element(name)?.Value))
            .FirstOrDefault(value => value is not null)
            ?? 0;
        return tick => (tick - origin) / perFrame / rate;
    }

    private Func<XElement, Point> Calibrated(XElement[] tracks)
    {
        // Old versions write what the user saw beside each pixel.
        static double? Shown(XElement point, string axis) => Number((string?)point.Attribute($"User{axis}Invariant"));
        if (tracks.SelectMany(PointsOf).All(point => Shown(point, "X") is not null && Shown(point, "Y") is not null))
            return point => new Point(Shown(point, "X")!.Value, Shown(point, "Y")!.Value);

        if (root.Element("CameraCalibration") is { HasElements: true })
            throw new InputException(
                $"{source.Path} corrects for a lens in a way of its own. In Kinovea, export the trajectories as CSV."
            );
        Func<Point, Point> toWorld = new KinoveaCalibration(
            (element, count) => Parts(element, count, "calibration")
        ).ToWorld(root.Element("Calibration"));
        return point => toWorld(PixelOf(point));
    }

    private InputException Damaged(string part) =>
        new(
            $"{source.Path} is not a whole Kinovea file: it has no usable {part}. "
                + $"Save it again from Kinovea, or export its trajectories as CSV."
        );
}
