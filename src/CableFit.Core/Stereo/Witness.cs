using CableFit.Core.Observation;

namespace CableFit.Core.Stereo;

/// <summary>A clip, ready to be asked where each marker was at any time.</summary>
/// <param name="Clip">What the camera saw.</param>
/// <param name="Paths">Its markers. A bare cable's may have been matched with the other cameras'.</param>
/// <param name="Odometer">Of its motion.</param>
internal sealed record Witness(CameraClip Clip, MarkerPaths Paths, Odometer Odometer)
{
    // More markers along a cable add time to a search, but no knowledge of the cameras.
    private const int MostAsked = 12;

    /// <summary>The markers that a search looks at, from the first to the last.</summary>
    public int[] Asked { get; } =
    [
        .. Numbers.Spaced(0, Clip.Clean.Tip, Math.Min(Clip.Clean.Markers, MostAsked)).Select(place => (int)Math.Round(place)),
    ];

    public static Witness Of(CameraClip clip) => new(clip, new MarkerPaths(clip.Clean), new Odometer(clip));

    /// <summary>A marker's pixel at an instant of the first camera's clock; unseen if the clip does not show it.</summary>
    public Point PixelAt(double time, int marker, PlacedCamera camera)
    {
        Point inFrame = Paths.SeenAt(time - camera.Offset, marker);
        return inFrame.IsSeen ? Paths.At(time - camera.Offset - camera.Readout * Clip.ReadoutPhase(inFrame), marker) : inFrame;
    }
}
