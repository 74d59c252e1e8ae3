using CableFit.Core.Observation;
using CableFit.Core.Stereo;

namespace CableFit.Tests.Support;

/// <summary>A real cable's measured motion, for simulated phones to film.</summary>
/// <param name="Cable">Its length and its markers.</param>
/// <param name="Motion">In metres from the root, with y up. Before and after it, the cable is still.</param>
internal sealed record MeasuredSwing(CableModel Cable, Tracks Motion)
{
    /// <summary>
    /// Among the public data: four swings of electric cables by Tiburzio et al., and the rope between two robots, each
    /// with its length. The cables have two markers and stay in one plane, and friction stops the unweighted ones dead.
    /// </summary>
    public static readonly (string Path, double Length)[] All =
    [
        ("acceptance/cases/real-cable-black-unweighted/swing.csv", 0.6),
        ("acceptance/cases/real-cable-orange-short-unweighted/swing.csv", 0.45),
        ("acceptance/cases/real-cable-black-short-weighted/swing.csv", 0.4),
        ("acceptance/cases/real-cable-orange-weighted/swing.csv", 0.75),
        (RobotHeldRope.Markers, 0.9892),
    ];

    // In seconds: the most of a motion that is filmed.
    private const double Longest = 8;

    public static MeasuredSwing Read(string path, double length)
    {
        double[][] rows =
        [
            .. File.ReadLines(path)
                .Skip(1)
                .Select(line =>
                    Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture))
                ),
        ];
        bool isRope = path.EndsWith(RobotHeldRope.Markers, StringComparison.Ordinal);

        // The rope has z up, and one marker beyond each end.
        IEnumerable<Point> Markers(double[] row) =>
            isRope
                ? row[4..^3].Chunk(3).Select(place => new Point(place[0], place[2], -place[1]))
                : row[1..].Chunk(2).Select(place => Point.Of(place));
        Point root = isRope ? Markers(rows[0]).First() : default;
        Point[] points = [.. rows.SelectMany(Markers).Select(point => point - root)];
        int markers = points.Length / rows.Length;
        CableModel cable = Rigs.Cable(10, RootType.Pinned, length, 1, 0, 0, 0, markers) with { Dimensions = 3 };
        if (isRope)
            cable = cable with { FollowsRoot = true, Markers = new(markers, Numbers.Spaced(0, length, markers)) };
        return new MeasuredSwing(cable, new Tracks(Array.ConvertAll(rows, row => row[0]), markers, points, 3));
    }

    /// <summary>
    /// Two phones from 20° to 120° apart, each started between 2.5 s before the motion and 0.6 s after its beginning.
    /// Every second seed has lens files, and every fourth gives tables, which do not say how large the pictures are.
    /// </summary>
    public Placing Filmed(int seed)
    {
        var random = new Random(seed);
        Point middle = Point.Mean(Motion.Points);
        Phone At(double degrees)
        {
            var (begins, ends) = (
                random.Between(-2.5, 0.6),
                Math.Min(Motion.Duration, Longest) + random.Between(-1, 0)
            );
            return Phone.Random(random, degrees, middle, Cable.Length) with
            {
                Begins = begins,
                Seconds = ends - begins,
            };
        }
        double heading = random.Between(-60, 60);
        Phone[] phones = [At(heading), At(heading + random.GetItems([-1, 1], 1)[0] * random.Between(20, 120))];
        double noise = random.Between(0.08, 0.6);
        Recording[] clips = Numbers.Generate(2, i =>
            phones[i].Clip(Invariant($"phone{i + 1}"), PixelsIn(phones[i]), noise, hasLens: seed % 2 == 0)
        );
        if (seed % 4 == 1)
            clips = Array.ConvertAll(clips, clip => clip with { Footage = null });
        Recording joined = Stereoscopy.Join(clips[0].Source, clips, Cable.Unknown(), new(), default);
        PlacedCamera[] found = joined.Filming!.Cameras;
        double offset = phones[1].Begins - phones[0].Begins;
        double angle = Math.Acos(phones[0].Position.Unit.Dot(phones[1].Position.Unit));
        return new Placing(
            Math.Abs(found[1].Offset - offset) * phones.Min(phone => phone.Rate),
            double.RadiansToDegrees(Math.Abs(found[0].AngleTo(found[1], place: default) - angle)),
            found[1].IsMirrored,
            joined.Findings.Any(finding => finding is WeakGeometry { IsGrave: true })
        );
    }

    private Tracks PixelsIn(Phone phone)
    {
        Point[][] paths = Numbers.Generate(Motion.Markers, Motion.Path);
        IEnumerable<Point> Row(double time) =>
            paths.Select(path => Cubic.At(Motion.Times, path, Math.Clamp(phone.Begins + time, 0, Motion.Duration)));
        double[] times = Rigs.Times(phone.Seconds, phone.Rate);
        return new Tracks(times, Motion.Markers, [.. times.SelectMany(Row).Select(phone.PixelOf)]);
    }

    /// <param name="ClockError">In frames of the slower phone.</param>
    /// <param name="AngleError">Between the phones, in degrees.</param>
    /// <param name="IsMirrored">Whether the second picture was taken as mirrored, which it is not.</param>
    /// <param name="IsDoubted">Whether a warning would make the result amber.</param>
    public sealed record Placing(double ClockError, double AngleError, bool IsMirrored, bool IsDoubted);
}
