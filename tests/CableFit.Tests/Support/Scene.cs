using CableFit.Core.Observation;
using OpenCvSharp;
using Point = CableFit.Core.Numerics.Point;

namespace CableFit.Tests.Support;

/// <summary>A simulated film of a small rope, with the faults that a test asks for.</summary>
internal sealed record Scene
{
    /// <summary>When the cable is let go.</summary>
    public const double Release = 0.41;

    public static readonly Scalar Red = new(35, 30, 200),
        Green = new(60, 170, 40),
        Blue = new(200, 90, 30),
        Yellow = new(30, 210, 225);

    /// <summary>The flags that describe the rope to a fit.</summary>
    public static readonly string[] Flags =
    [
        "--length",
        "1.2",
        "--mass-per-length",
        "0.15",
        "--tip-mass",
        "0.3",
        "--markers",
        "6",
    ];

    public CableModel Model { get; init; } = Rigs.Cable(12, RootType.Joint, 1.2, 0.15, 0.3, 0.004, 0.0008, markers: 6);

    public Point Tip { get; init; } = new(0.55, -0.95);

    /// <summary>Null holds the tip.</summary>
    public Start? Start { get; init; }

    public Size Size { get; init; } = new(640, 400);

    public View View { get; init; } = new(new Point(320, 22), 290, 0.02, true);

    /// <summary>From a place in space to its pixel, for a cable that leaves its plane. Null takes the view.</summary>
    public Func<Point, Point>? Projection { get; init; }

    /// <summary>The instant that each frame shows.</summary>
    public double[] Instants { get; init; } = Rigs.Times(3);

    /// <summary>What the camera does to a pixel at an instant: a lens, or a shake.</summary>
    public Func<double, Point, Point> Camera { get; init; } = (_, pixel) => pixel;

    /// <summary>The markers', in turn. With none, the cable is bare.</summary>
    public Scalar[] Colors { get; init; } = [Red];

    public Scalar Wall { get; init; } = new(165, 175, 180);

    public Scalar CableColor { get; init; } = Scalar.All(225);

    /// <summary>
    /// In pixels. With one, the cable is drawn exactly, link by link; without, as a hairline between markers.
    /// </summary>
    public double? CableWidth { get; init; }

    /// <summary>Of a ball of the cable's colour on its tip, in pixels.</summary>
    public double WeightRadius { get; init; }

    /// <summary>How far from the cable its shadow falls.</summary>
    public Point? Shadow { get; init; }

    /// <summary>Draws into the room, behind the cable.</summary>
    public Action<Mat>? Behind { get; init; }

    /// <summary>The standard deviation of the sensor's noise, in levels.</summary>
    public double Noise { get; init; }

    /// <summary>Another cable in the same room.</summary>
    public Scene? Neighbour { get; init; }

    public double Exposure { get; init; }

    public double Readout { get; init; }

    /// <summary>Draws over a frame, given its instant.</summary>
    public Action<Mat, double>? Foreground { get; init; }

    public Tracks TruePixels => PixelsAt(Model, 0);

    private double MarkerRadius => Size.Height / 90.0;

    /// <summary>An anti-aliased disc whose centroid is exactly where it is asked to be.</summary>
    public static void Disc(Mat frame, Point center, double radius, Scalar color) =>
        Stroke(frame, [center, center], radius, color);

    /// <summary>The same for a line with round ends.</summary>
    public static unsafe void Stroke(Mat frame, Point[] line, double radius, Scalar color, double opacity = 1)
    {
        int width = frame.Width,
            height = frame.Height;
        var covers = new Dictionary<int, double>();
        foreach (var (from, to) in line.Zip(line.Skip(1)))
        {
            var (left, right) = (Math.Min(from.X, to.X) - radius - 1, Math.Max(from.X, to.X) + radius + 2);
            var (top, bottom) = (Math.Min(from.Y, to.Y) - radius - 1, Math.Max(from.Y, to.Y) + radius + 2);
            for (int y = Math.Max(0, (int)top); y < Math.Min(height, bottom); y++)
            {
                for (int x = Math.Max(0, (int)left); x < Math.Min(width, right); x++)
                {
                    Point offset = new Point(x, y) - from;
                    double along = Math.Clamp(offset.Dot(to - from) / Math.Max((to - from).LengthSquared, 1e-9), 0, 1);
                    double cover = Math.Min(1, radius + 0.5 - offset.DistanceTo(along * (to - from)));
                    if (cover > 0)
                        covers[y * width + x] = Math.Max(cover, covers.GetValueOrDefault(y * width + x));
                }
            }
        }
        byte* bytes = frame.DataPointer;
        foreach (var (pixel, cover) in covers)
        {
            for (int channel = 0; channel < 3; channel++)
                bytes[3 * pixel + channel] = (byte)
                    Math.Round(double.Lerp(bytes[3 * pixel + channel], color[channel], opacity * cover));
        }
    }

    public IEnumerable<Mat> Frames()
    {
        Action<Mat, int>[] glimpses = Array.ConvertAll(
            Exposure > 0 ? Numbers.Spaced(-Exposure / 2, Exposure / 2, 9) : [0],
            offset => Neighbour?.Painter(offset) + Painter(offset)
        );
        Cv2.SetTheRNG(1);
        using Mat room = Room();
        for (int row = 0; row < Instants.Length; row++)
        {
            using var frame = new Mat();
            foreach (var (count, glimpse) in glimpses.Index())
            {
                using Mat drawn = Shaken(room, Instants[row]);
                glimpse(drawn, row);
                Cv2.AddWeighted(drawn, 1.0 / (count + 1), count == 0 ? drawn : frame, count / (count + 1.0), 0, frame);
            }
            Foreground?.Invoke(frame, Instants[row]);
            if (Noise > 0)
            {
                using var noise = new Mat(Size, MatType.CV_16SC3);
                noise.Randn(Scalar.All(0), Scalar.All(Noise));
                Cv2.Add(frame, noise, frame, dtype: MatType.CV_8UC3.Value);
            }
            yield return frame;
        }
    }

    /// <summary>Encodes the frames at a rate, as H.264 unless the options say otherwise.</summary>
    public unsafe string Film(string path, string options = "", double rate = 30)
    {
        string[] input =
        [
            "-f",
            "rawvideo",
            "-pix_fmt",
            "bgr24",
            "-s",
            Invariant($"{Size.Width}x{Size.Height}"),
            "-r",
            Invariant($"{rate}"),
            "-i",
            "-",
        ];
        string[] codec = options.Contains("-c:v", StringComparison.Ordinal)
            ? []
            : ["-c:v", "libx264", "-preset", "veryfast", "-crf", "16", "-pix_fmt", "yuv420p"];
        Checkout.Ffmpeg(
            [.. input, .. codec, .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries), path],
            pipe =>
            {
                foreach (Mat frame in Frames())
                    pipe.Write(new ReadOnlySpan<byte>(frame.DataPointer, 3 * Size.Width * Size.Height));
            }
        );
        return path;
    }

    private Tracks PixelsAt(CableModel model, double offset)
    {
        const double FineRate = 1000;
        Tracks fine = model
            .From(Start ?? new Start(StartShape.Settled, Tip), release: Release)
            .Exact(Rigs.Times(Instants[^1] + 0.2, FineRate));
        Point Pixel(double time, int marker)
        {
            double place = Math.Max(0, time * FineRate);
            return Camera(
                time,
                (Projection ?? View.ToRecording)(
                    fine[(int)place, marker] + place % 1 * (fine[(int)place + 1, marker] - fine[(int)place, marker])
                )
            );
        }

        // A rolling shutter sees a marker when it reads the marker's own row.
        Point Seen(double time, int marker) =>
            Enumerable
                .Range(0, 4)
                .Aggregate(Pixel(time, marker), (pixel, _) =>
                    Pixel(time + Readout * (pixel.Y / Size.Height - 0.5), marker)
                );
        return new Tracks(
            Instants,
            fine.Markers,
            [
                .. Instants.SelectMany(time =>
                    Enumerable.Range(0, fine.Markers).Select(marker => Seen(time + offset, marker))
                ),
            ]
        );
    }

    private Mat Room()
    {
        var random = new Random(1);
        var room = new Mat(Size, MatType.CV_8UC3, Wall);
        for (int box = 0; box < 40; box++)
        {
            double shade = random.Between(0.88, 1.1);
            room.Rectangle(
                new Rect(
                    random.Next(Size.Width),
                    random.Next(Size.Height),
                    Size.Width / random.Next(6, 12),
                    Size.Height / random.Next(4, 8)
                ),
                new Scalar(shade * Wall[0], shade * Wall[1], shade * Wall[2]),
                -1
            );
        }
        Behind?.Invoke(room);
        return room;
    }

    private Mat Shaken(Mat room, double time)
    {
        // The room follows the camera's shift only, which is all that the tests' shakes have.
        Point middle = new(Size.Width / 2.0, Size.Height / 2.0),
            shift = Camera(time, middle) - middle;
        using Mat motion = Mat.FromArray(
            new[,]
            {
                { 1, 0, shift.X },
                { 0, 1, shift.Y },
            }
        );
        return shift.Length < 0.01 ? room.Clone() : room.WarpAffine(motion, Size, borderMode: BorderTypes.Reflect);
    }

    // Draws the cable as it is a little before or after a row's instant.
    private Action<Mat, int> Painter(double offset)
    {
        Tracks markers = PixelsAt(Model, offset);
        Tracks? joints = CableWidth is null
            ? null
            : PixelsAt(
                Model with
                {
                    Markers = new(Model.LinkCount + 1, Numbers.Spaced(0, Model.Length, Model.LinkCount + 1)),
                },
                offset
            );
        return (frame, row) =>
        {
            if (joints is null)
                DrawHairline(frame, Instants[row], markers.Row(row).ToArray());
            else
                DrawCable(frame, joints.Row(row).ToArray(), CableWidth!.Value / 2);
            for (int marker = 0; marker < markers.Markers && Colors.Length > 0; marker++)
                Disc(frame, markers[row, marker], MarkerRadius, Colors[marker % Colors.Length]);
        };
    }

    private void DrawCable(Mat frame, Point[] joints, double radius)
    {
        if (Shadow is { } shadow)
            Stroke(frame, Array.ConvertAll(joints, joint => joint + shadow), 1.2 * radius, Scalar.All(0), opacity: 0.3);
        Stroke(frame, joints, radius, CableColor);
        if (WeightRadius > 0)
            Disc(frame, joints[^1], WeightRadius, CableColor);
    }

    private void DrawHairline(Mat frame, double time, Point[] markers) =>
        frame.Polylines(
            [
                markers
                    .Prepend(Model.IsRootDriven ? markers[0] : Camera(time, Projection?.Invoke(default) ?? View.Origin))
                    .Select(point => new OpenCvSharp.Point(16 * point.X, 16 * point.Y)),
            ],
            false,
            CableColor,
            Math.Max(1, Size.Height / 400),
            LineTypes.AntiAlias,
            4
        );
}
