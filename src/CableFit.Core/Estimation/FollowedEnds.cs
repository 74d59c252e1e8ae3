using CableFit.Core.Observation;
using MathNet.Numerics.Distributions;

namespace CableFit.Core.Estimation;

/// <summary>The smoothed paths of the ends that follow their markers, in a recording's own coordinates.</summary>
/// <remarks>
/// What noise smoothing leaves in a path still shakes the model, and would be taken for a property of the cable. The
/// other markers show how the end really moved, so a fit can correct the path; and what it cannot correct widens its
/// intervals.
/// </remarks>
internal sealed record FollowedEnds(Drive? Root, Drive? Far)
{
    // Each costs a simulation, and their algebra grows with the square of their number.
    private const int MostCorrections = 160;

    // A spline needs a few more knots than Nyquist's two to a period, to follow what smoothing let through.
    private const double Oversampling = 1.4;

    // A spline's controls stray about twice as far as the noise that it follows.
    private const double UsualCorrectionInNoise = 2;

    // Of the length. A marker was put on the tip when the experiment was read, so only rounding can separate them.
    private const double Rounding = 1e-12;

    // A hundredth of the marked length is far more than any path is off by.
    private static readonly Axis CorrectionAxis = Axis.Unbounded(0.01);

    public static FollowedEnds None { get; } = new(null, null);

    /// <summary>
    /// The controls of a spline that is added to each path in turn, in units of <see cref="Unit"/>. Empty if they are
    /// not corrected.
    /// </summary>
    public double[] Coordinates { get; init; } = [];

    /// <summary>Null until they are measured.</summary>
    public PathResponses? Responses { get; init; }

    public bool IsNone => Root is null && Far is null;

    public Axis[] Axes => Array.ConvertAll(Coordinates, _ => CorrectionAxis);

    private double[] Times { get; init; } = [];

    private int Dimensions { get; init; }

    // The standard deviation of the followed markers' coordinates.
    private double Noise { get; init; }

    private double Unit { get; init; }

    private Drive[] Drives => [.. new[] { Root, Far }.OfType<Drive>()];

    public static FollowedEnds Of(Recording recording, CableModel model)
    {
        if (!model.FollowsRoot && !model.FollowsFarEnd)
            return None;
        double[] distances = model.Markers!.Distances(model.Length);
        Tracks all = recording.Tracks;
        double noise = 0;

        // Each end has its own marker, and perhaps one beyond it on its grip.
        Drive Follow(bool isRoot, Func<double, bool> isOnEnd)
        {
            int[] markers = [.. Enumerable.Range(0, distances.Length).Where(marker => isOnEnd(distances[marker]))];
            Point[] points = Numbers.Generate(all.Rows * markers.Length, i =>
                all[i / markers.Length, markers[i % markers.Length]]
            );
            var own = new Tracks(all.Times, markers.Length, points);
            noise = Math.Max(noise, TrackNoise.Of(own));
            return RefusalException.About(recording.Source.Path, () =>
                Drive.Along(TrackNoise.WithoutSpikes(own, noise), isRoot)
            );
        }
        Drive? root = model.FollowsRoot ? Follow(isRoot: true, distance => distance <= 0) : null;
        Drive? far = model.FollowsFarEnd
            ? Follow(isRoot: false, distance => distance >= (1 - Rounding) * model.Length)
            : null;
        return new FollowedEnds(root, far)
        {
            Times = all.Times,
            Dimensions = all.Dimensions,
            Noise = noise,
        };
    }

    /// <summary>With corrections to fit, fine enough for all that smoothing let through if the limit allows.</summary>
    /// <param name="markedLength">In the recording's own units.</param>
    public FollowedEnds Correctable(double markedLength)
    {
        if (IsNone || Noise == 0)
            return this;
        double spans = Oversampling * Drives.Max(drive => drive.End.Cutoff) * (Times[^1] - Times[0]) / Math.PI;
        int perControl = Drives.Length * Dimensions;
        int controls = Math.Min(SmoothPath.ControlsFor((int)Math.Ceiling(spans)), MostCorrections / perControl);
        return this with { Coordinates = new double[perControl * controls], Unit = markedLength, Responses = null };
    }

    /// <summary>The corrections in units of their usual size.</summary>
    public IEnumerable<double> PriorResiduals() =>
        Coordinates.Select(correction => correction * Unit / (UsualCorrectionInNoise * Noise));

    /// <summary>As the paths might have come out with other noise.</summary>
    public FollowedEnds WithOtherNoise(Random random)
    {
        Point Draw() => Point.Of(Numbers.Generate(Dimensions, _ => Normal.Sample(random, 0, Noise)));
        SmoothPath Perturbed(SmoothPath path)
        {
            SmoothPath error = SmoothPath.Through(Times, Array.ConvertAll(Times, _ => Draw()), path.Strength);
            return path with { Controls = [.. path.Controls.Zip(error.Controls, (own, added) => own + added)] };
        }
        return this with { Root = Root?.Each(Perturbed), Far = Far?.Each(Perturbed) };
    }

    /// <summary>The model with those ends driven, as a view places them.</summary>
    public CableModel Applied(CableModel model, Func<Point, Point> toWorld)
    {
        if (IsNone)
            return model;
        Drive? root = Root is null ? model.Ends.RootDrive : Placed(Root, 0, toWorld);
        Drive? far = Far is null ? model.Ends.FarDrive : Placed(Far, Drives.Length - 1, toWorld);
        return model with { Ends = model.Ends with { RootDrive = root, FarDrive = far } };
    }

    private Drive Placed(Drive drive, int index, Func<Point, Point> toWorld)
    {
        if (Coordinates.Length == 0)
            return drive.Each(path => path.Map(toWorld));
        double[] own = Coordinates.Chunk(Coordinates.Length / Drives.Length).ElementAt(index);
        Point[] controls = [.. own.Chunk(Dimensions).Select(control => Unit * Point.Of(control))];
        var correction = SmoothPath.Over(Times[0], Times[^1], controls);
        return drive.Each(path => path.Plus(correction).Map(toWorld));
    }
}
