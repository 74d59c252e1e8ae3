using CableFit.Core.Optimization;
using CableFit.Core.Views;
using MathNet.Numerics.Distributions;

namespace CableFit.Core.Fitting;

/// <summary>The smoothed paths of the ends that follow their markers, in a recording's own coordinates.</summary>
/// <remarks>
/// What noise smoothing leaves in a path still shakes the model, and would be taken for a property of the cable. The other
/// markers show how the end really moved, so a fit can correct the path; and what it cannot correct widens its intervals.
/// </remarks>
internal sealed record Following(Drive? Root, Drive? Far)
{
    // Each costs a simulation in every Jacobian.
    private const int MostCorrections = 160;

    public static Following Nothing { get; } = new(null, null);

    /// <summary>The controls of a spline that is added to each path in turn, in units of <see cref="Unit"/>. Empty if they are not corrected.</summary>
    public double[] Coordinates { get; init; } = [];

    public bool IsNothing => Root is null && Far is null;

    public Axis[] Axes => Array.ConvertAll(Coordinates, _ => Axis.Unbounded(0.01));

    private double[] Times { get; init; } = [];

    private int Dimensions { get; init; }

    // The standard deviation of the followed markers' coordinates.
    private double Noise { get; init; }

    private double Unit { get; init; }

    private Drive[] Drives => [.. new[] { Root, Far }.OfType<Drive>()];

    public static Following Of(Recording recording, CableModel model)
    {
        if (!model.FollowsRoot && !model.FollowsFarEnd)
            return Nothing;
        double[] distances = model.Markers!.Distances(model.Length);
        Tracks all = recording.Tracks;
        double noise = 0;

        // Each end has its own marker, and perhaps one beyond it on its grip.
        Drive Follow(bool isRoot, Func<double, bool> isOnEnd)
        {
            int[] markers = [.. Enumerable.Range(0, distances.Length).Where(marker => isOnEnd(distances[marker]))];
            var own = new Tracks(
                all.Times,
                markers.Length,
                Numbers.Generate(all.Rows * markers.Length, i => all[i / markers.Length, markers[i % markers.Length]])
            );
            noise = Math.Max(noise, TrackNoise.Of(own));
            return InputException.Within(recording.Source.Path, () =>
                Drive.Along(TrackNoise.WithoutSpikes(own, noise), isRoot)
            );
        }
        Drive? root = model.FollowsRoot ? Follow(isRoot: true, distance => distance <= 0) : null,
            far = model.FollowsFarEnd
                ? Follow(isRoot: false, distance => distance >= (1 - 1e-12) * model.Length)
                : null;
        return new Following(root, far)
        {
            Times = all.Times,
            Dimensions = all.Dimensions,
            Noise = noise,
        };
    }

    /// <summary>With corrections to fit, fine enough for all that smoothing let through if the limit allows.</summary>
    /// <param name="reach">The recording's own.</param>
    public Following Correctable(double reach)
    {
        if (IsNothing || Noise == 0)
            return this;
        int each = Drives.Length * Dimensions,
            wanted = SmoothPath.ControlsFor(
                (int)Math.Ceiling(1.4 * Drives.Max(drive => drive.End.Cutoff) * (Times[^1] - Times[0]) / Math.PI)
            );
        return this with { Coordinates = new double[each * Math.Min(wanted, MostCorrections / each)], Unit = reach };
    }

    /// <summary>The corrections in units of their usual size, which a fit keeps small where the markers say nothing about them.</summary>
    public IEnumerable<double> Oddness() => Coordinates.Select(correction => correction * Unit / (2 * Noise));

    /// <summary>As the paths might have come out with other noise.</summary>
    public Following Shaken(Random random)
    {
        SmoothPath Shake(SmoothPath path)
        {
            Point[] noise = Array.ConvertAll(Times, _ =>
                Point.Of(Numbers.Generate(Dimensions, _ => Normal.Sample(random, 0, Noise)))
            );
            return path with
            {
                Controls =
                [
                    .. path.Controls.Zip(SmoothPath.Through(Times, noise, path.Strength).Controls, (own, error) =>
                        own + error
                    ),
                ],
            };
        }
        return this with { Root = Root?.Each(Shake), Far = Far?.Each(Shake) };
    }

    /// <summary>The model with those ends driven, as a view places them.</summary>
    public CableModel Applied(CableModel model, View view)
    {
        Drive? Placed(Drive? drive, int index)
        {
            if (drive is null || Coordinates.Length == 0)
                return drive?.Each(path => path.Map(view.ToWorld));
            double[] own = Coordinates.Chunk(Coordinates.Length / Drives.Length).ElementAt(index);
            SmoothPath correction = SmoothPath.Over(
                Times[0],
                Times[^1],
                [.. own.Chunk(Dimensions).Select(control => Unit * Point.Of(control))]
            );
            return drive.Each(path => path.Plus(correction).Map(view.ToWorld));
        }
        return IsNothing
            ? model
            : model with
            {
                Ends = model.Ends with
                {
                    RootDrive = Placed(Root, 0) ?? model.Ends.RootDrive,
                    FarDrive = Placed(Far, Drives.Length - 1) ?? model.Ends.FarDrive,
                },
            };
    }
}
