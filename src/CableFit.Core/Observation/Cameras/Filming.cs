namespace CableFit.Core.Observation;

/// <summary>The cameras that filmed one swing, as their tracks alone place them.</summary>
/// <param name="clips">What each saw.</param>
/// <param name="cameras">In the axes and the units of the recording's tracks in 3D.</param>
/// <param name="middle">Of the swing, in the same.</param>
/// <param name="used">The frames between these times are fitted. They are on the first camera's clock.</param>
internal sealed class Filming(CameraClip[] clips, PlacedCamera[] cameras, Point middle, Interval used)
{
    public CameraClip[] Clips => clips;

    public PlacedCamera[] Cameras => cameras;

    public Point Middle => middle;

    public Interval Used => used;

    /// <summary>Whether the rig says which way x points, and not the first camera.</summary>
    public required bool HasOwnHeading { get; init; }

    /// <summary>
    /// How firmly the tracks alone hold the cameras: the factor of their curvature in <see cref="CameraSetUnknowns"/>.
    /// </summary>
    public required Cholesky Firmness { get; init; }

    public Sightings Sightings => field ??= new Sightings(this);

    /// <summary>The usual noise of one coordinate in a picture, as a distance at the cable.</summary>
    public double Noise { get; } =
        Math.Exp(clips.Zip(cameras).Average(one => Math.Log(one.First.Noise / one.Second.ScaleAt(middle))));

    public Filming Part(Interval times) =>
        new(clips, cameras, middle, new Interval(Math.Max(used.Low, times.Low), Math.Min(used.High, times.High)))
        {
            HasOwnHeading = HasOwnHeading,
            Firmness = Firmness,
        };

    /// <summary>Whether one of a camera's own times is among those that are used.</summary>
    public bool Uses(int camera, double time) =>
        time + cameras[camera].Offset >= used.Low && time + cameras[camera].Offset <= used.High;
}
