using CableFit.Core.Observation;

namespace CableFit.Core.Stereo;

/// <summary>A clip, ready to be asked where each marker was at any time.</summary>
/// <param name="clip">What the camera saw.</param>
/// <param name="tracks">
/// Its points. A bare cable's begin at the root, and may have been matched with the others'.
/// </param>
internal sealed class Witness(CameraClip clip, Tracks tracks)
{
    // More markers along a cable add time to a search, but no knowledge of the cameras.
    private const int MostAsked = 13;

    public CameraClip Clip => clip;

    public Tracks Tracks => tracks;

    public MarkerPaths Paths { get; } = new(tracks);

    public Odometer Odometer { get; } = new(clip);

    /// <summary>The markers that a search looks at, from the first to the last.</summary>
    public int[] Asked { get; } =
    [.. Numbers.Spaced(0, tracks.Tip, Math.Min(tracks.Markers, MostAsked)).Select(place => (int)Math.Round(place))];

    /// <summary>
    /// A marker's pixel at an instant of the first camera's clock; unseen if the clip does not show it.
    /// </summary>
    public Point PixelAt(double time, int marker, PlacedCamera camera)
    {
        Point inFrame = Paths.SeenAt(time - camera.Offset, marker);
        return inFrame.IsSeen
            ? Paths.At(time - camera.Offset - camera.Readout * Clip.ReadoutPhase(inFrame), marker)
            : inFrame;
    }
}
