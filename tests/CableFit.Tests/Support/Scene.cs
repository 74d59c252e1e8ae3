using CableFit.Core.Observation;
using OpenCvSharp;
using Point = CableFit.Core.Numerics.Point;

namespace CableFit.Tests.Support;

/// <summary>A simulated film of a small rope, with the faults that a test asks for.</summary>
internal sealed record Scene
{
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

    /// <summary>The instant that each frame shows.</summary>
    public double[] Instants { get; init; } = Rigs.Times(3);

    /// <summary>What the camera does to a pixel at an instant: a lens, or a shake.</summary>
    public Func<double, Point, Point> Camera { get; init; } = (_, pixel) => pixel;

    public Scalar[] Colors { get; init; } = [Red];

    public Scalar Wall { get; init; } = new(165, 175, 180);

    public Scalar CableColor { get; init; } = Scalar.All(225);

    public double Exposure { get; init; }

    public double Readout { get; init; }

    /// <summary>Draws over a frame, given its instant.</summary>
    public Action<Mat, double>? Foreground { get; init; }

    public Tracks TruePixels => PixelsAt(0);

    private double MarkerRadius => Size.Height / 90.0;

    /// <summary>An anti-aliased disc whose centroid is exactly where it is asked to be.</summary>
    public static unsafe void Disc(Mat frame, Point center, double radius, Scalar color)
    {
        int width = frame.Width,
            height = frame.Height;
        byte* bytes = frame.DataPointer;
        for (int y = Math.Max(0, (int)(center.Y - radius - 1)); y < Math.Min(height, center.Y + radius + 2); y++)
        {
            for (int x = Math.Max(0, (int)(center.X - radius - 1)); x < Math.Min(width, center.X + radius + 2); x++)
            {
                double cover = Math.Clamp(radius + 0.5 - center.DistanceTo(new Point(x, y)), 0, 1);
                for (int channel = 0; channel < 3; channel++)
                    bytes[3 * (y * width + x) + channel] = (byte)
                        Math.Round(double.Lerp(bytes[3 * (y * width + x) + channel], color[channel], cover));
            }
        }
    }

    public IEnumerable<Mat> Frames()
    {
        Tracks[] glimpses = Array.ConvertAll(
            Exposure > 0 ? Numbers.Spaced(-Exposure / 2, Exposure / 2, 9) : [0],
            PixelsAt
        );
        using Mat room = Room();
        for (int row = 0; row < Instants.Length; row++)
        {
            using var frame = new Mat();
            foreach (var (count, glimpse) in glimpses.Index())
            {
                using Mat drawn = Draw(room, Instants[row], glimpse.Row(row).ToArray());
                Cv2.AddWeighted(drawn, 1.0 / (count + 1), count == 0 ? drawn : frame, count / (count + 1.0), 0, frame);
            }
            Foreground?.Invoke(frame, Instants[row]);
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

    private Tracks PixelsAt(double offset)
    {
        const double FineRate = 1000;
        Tracks fine = Model
            .From(Start ?? new Start(StartShape.Settled, Tip), release: 0.41)
            .Exact(Rigs.Times(Instants[^1] + 0.2, FineRate));
        Point Pixel(double time, int marker)
        {
            double place = Math.Max(0, time * FineRate);
            return Camera(
                time,
                View.ToRecording(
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
        return room;
    }

    private Mat Draw(Mat room, double time, Point[] markers)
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
        Mat frame = shift.Length < 0.01 ? room.Clone() : room.WarpAffine(motion, Size, borderMode: BorderTypes.Reflect);
        frame.Polylines(
            [
                markers
                    .Prepend(Model.IsRootDriven ? markers[0] : Camera(time, View.Origin))
                    .Select(point => new OpenCvSharp.Point(16 * point.X, 16 * point.Y)),
            ],
            false,
            CableColor,
            Math.Max(1, Size.Height / 400),
            LineTypes.AntiAlias,
            4
        );
        foreach (var (marker, pixel) in markers.Index())
            Disc(frame, pixel, MarkerRadius, Colors[marker % Colors.Length]);
        return frame;
    }
}
