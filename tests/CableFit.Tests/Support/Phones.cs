using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Stereo;
using CableFit.Formats.Lenses;
using OpenCvSharp;
using Point = CableFit.Core.Numerics.Point;

namespace CableFit.Tests.Support;

/// <summary>
/// A simulated pinhole camera that looks at a target. It shares no code with the cameras that are fitted.
/// </summary>
/// <param name="Position">From the root.</param>
/// <param name="Target">What its axis passes through.</param>
/// <param name="Focal">In pixels.</param>
internal sealed record Phone(Point Position, Point Target, double Focal)
{
    public Size Size { get; init; } = new(640, 480);

    public double Roll { get; init; }

    public double Rate { get; init; } = 30;

    /// <summary>The true time of its first frame.</summary>
    public double Begins { get; init; }

    public double Seconds { get; init; } = 5;

    public double Readout { get; init; }

    /// <summary>As a front camera may save its picture.</summary>
    public bool IsMirrored { get; init; }

    public Point Center => new((Size.Width - 1) / 2.0, (Size.Height - 1) / 2.0);

    public Lens Lens =>
        new(new Point(Focal, Focal), Center, new BrownConrady([0, 0, 0, 0, 0]), Size.Width, Size.Height);

    /// <summary>At some heading from the z axis, with a lens, a rate, a clock and a shutter of its own.</summary>
    public static Phone Random(Random random, double degrees, Point target, double length)
    {
        Size size = random.GetItems<Size>([new(640, 480), new(800, 450), new(540, 720)], 1)[0];
        double focal = random.Between(0.6, 1.1) * Math.Max(size.Width, size.Height);
        double distance = random.Between(1.55, 1.8) * length * focal / Math.Min(size.Width, size.Height);
        double rate = random.GetItems([24, 25, 29.97, 30, 50, 60], 1)[0];
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(degrees));
        return new Phone(target + distance * new Point(sin, random.Between(-0.1, 0.25), cos), target, focal)
        {
            Size = size,
            Roll = random.Between(-0.05, 0.05),
            Rate = rate,
            Begins = random.Between(-0.8, 0.3),
            Readout = random.Between(0.3, 0.9) / rate,
        };
    }

    public Point PixelOf(Point place)
    {
        Point ahead = (Target - Position).Unit;
        Point right = ahead.Cross(Point.Up).Unit;
        Point seen = place - Position;
        double across = (IsMirrored ? -1 : 1) * seen.Dot(right);
        Point flat = Focal / seen.Dot(ahead) * new Point(across, seen.Dot(ahead.Cross(right)));
        return Center + Math.Cos(Roll) * flat + Math.Sin(Roll) * flat.Normal;
    }

    /// <summary>Exact pixels in each of its frames, as a tracker with some noise would give them.</summary>
    public Recording Clip(string name, Tracks pixels, double noise, bool hasLens)
    {
        Point[] tracked = pixels.WithNoise(noise, new Random((int)(1e6 * Focal))).Points;
        var tracks = new Tracks(Rigs.Times(Seconds, Rate), pixels.Markers, tracked);
        return new Recording(new RecordingSource(name, name), tracks, IsPicture: true)
        {
            Footage = new(Size.Width, Size.Height, 0, new MarkerColor[tracks.Markers])
            {
                Spares = Array.ConvertAll(tracks.Times, _ => Array.Empty<Spare>()),
            },
            Lens = hasLens ? Lens : null,
        };
    }
}

/// <summary>A simulated swing in space, and the phones that film it. The first stands on the z axis.</summary>
internal sealed record FilmedSwing(CableModel Cable, Start Start, Phone[] Phones)
{
    public static CableModel SmallRope => new Scene().Model with { Dimensions = 3 };

    public Experiment Experiment => new("", Cable.Unknown());

    /// <summary>
    /// A rope that is held aside and let go with a push, filmed from some headings besides the first.
    /// </summary>
    public static FilmedSwing Random(int seed, double push, params double[] degrees)
    {
        var random = new Random(seed);
        CableModel rope = SmallRope;
        var (sin, cos) = Math.SinCos(random.Between(0, Math.Tau));
        Point aside = Point.Along(random.Between(0.4, 0.55));
        var start = new Start(StartShape.Settled, 0.95 * rope.Length * new Point(aside.X * cos, aside.Y, aside.X * sin))
        {
            TipVelocity = push * new Point(-sin, 0, cos),
        };
        var target = new Point(0, -rope.Length / 2);
        return new FilmedSwing(
            rope,
            start,
            [.. degrees.Prepend(0).Select(heading => Phone.Random(random, heading, target, rope.Length))]
        );
    }

    /// <summary>Draws the cable with no markers.</summary>
    public static Scene Bare(Scene scene) => scene with { Colors = [], CableColor = Scalar.All(40), CableWidth = 4 };

    /// <summary>What is added to a phone's times to get the first one's.</summary>
    public double OffsetOf(int phone) => Phones[phone].Begins - Phones[0].Begins;

    public FilmedSwing With(Func<Phone, Phone> change) => this with { Phones = [.. Phones.Select(change)] };

    public Scene SceneOf(int phone)
    {
        Phone own = Phones[phone];
        return new Scene
        {
            Model = Cable,
            Start = Start,
            Size = own.Size,
            Projection = own.PixelOf,
            Instants = Array.ConvertAll(Rigs.Times(own.Seconds, own.Rate), time => own.Begins + time),
            Readout = own.Readout,
        };
    }

    /// <summary>Writes each phone's clip and lens file into a folder.</summary>
    /// <returns>The clips' paths. A lens file has the same name, with .yml.</returns>
    public string[] Film(string folder, Func<Scene, Scene>? change = null) => Numbers.Generate(Phones.Length, phone =>
        {
            string path = Path.Combine(folder, Invariant($"phone{phone + 1}.mp4"));
            File.WriteAllText(Path.ChangeExtension(path, ".yml"), LensFile.Write(Phones[phone].Lens));
            return (change?.Invoke(SceneOf(phone)) ?? SceneOf(phone)).Film(path, rate: Phones[phone].Rate);
        });

    /// <summary>The markers in space, at the first phone's frames or at some of its own times.</summary>
    public Tracks Truth(double[]? times = null)
    {
        times ??= Rigs.Times(Phones[0].Seconds, Phones[0].Rate);
        Tracks exact = Cable.From(Start, Scene.Release).Exact(Array.ConvertAll(times, time => Phones[0].Begins + time));
        return new Tracks(times, exact.Markers, exact.Points, exact.Dimensions);
    }

    /// <summary>A phone's pixels on its own clock, as a tracker with some noise would give them.</summary>
    public Recording ClipOf(int phone, double noise = 0.15, bool hasLens = true) =>
        Phones[phone].Clip(Invariant($"phone{phone + 1}"), SceneOf(phone).TruePixels, noise, hasLens);

    /// <summary>The same for points at even distances along the cable's line in the picture.</summary>
    public Recording LineOf(int phone, bool hasLens)
    {
        const int Fineness = 10;
        int markers = Cable.Markers!.Count;
        Recording fine = (this with { Cable = Cable with { Markers = new(Fineness * markers) } }).ClipOf(
            phone,
            noise: 0,
            hasLens
        );
        IEnumerable<Point> Row(int row)
        {
            var line = new Vision.Lines.Curve([Phones[phone].PixelOf(default), .. fine.Tracks.Row(row)]);
            return line.Part(0, line.Length, markers + 1).Points.Skip(1);
        }
        var even = new Tracks(fine.Tracks.Times, markers, [.. Enumerable.Range(0, fine.Tracks.Rows).SelectMany(Row)]);
        return fine with
        {
            Tracks = even.WithNoise(0.1, new Random(phone)),
            Footage = fine.Footage! with { Method = TrackingMethod.Line, EndDoubt = 1 },
        };
    }

    public FilmedSwing WithoutMarkers() => this with { Cable = Cable with { Markers = MarkerLayout.OfBareCable } };

    public Recording Joined(bool hasLenses = true) =>
        Join([.. Phones.Select((_, phone) => ClipOf(phone, hasLens: hasLenses))]);

    public Recording Join(params Recording[] clips) =>
        Stereoscopy.Join(clips[0].Source, clips, Cable.Unknown(), Experiment.Fit, default);
}
