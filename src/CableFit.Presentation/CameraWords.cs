using CableFit.Core.Observation;

namespace CableFit.Presentation;

/// <summary>Several cameras of one swing, as rows of a table.</summary>
internal static class CameraWords
{
    public static readonly string[] Header = ["Camera", "Angle to the first", "Distance", "Began", "Focal length"];

    /// <param name="clip">What it saw.</param>
    /// <param name="camera">In metres from the root.</param>
    /// <param name="first">The first one, in the same.</param>
    /// <param name="middle">Of the swing.</param>
    /// <param name="hasScale">Without one, no distance is known.</param>
    public static string[] Row(
        CameraClip clip,
        PlacedCamera camera,
        PlacedCamera first,
        Point middle,
        bool hasScale = true
    ) =>
        [
            camera.IsMirrored ? $"{clip.Name} (mirrored)" : clip.Name,
            camera == first ? "–" : Degrees(camera.AngleTo(first, middle)),
            hasScale ? $"{Number(camera.Position.DistanceTo(middle), 3)} m" : "–",
            camera == first
                ? "–"
                : Invariant($"{Math.Abs(camera.Offset):F3} s {(camera.Offset < 0 ? "earlier" : "later")}"),
            $"{Number(camera.Focal, 3)} px, {(clip.Lens is null ? "estimated" : "lens file")}",
        ];
}
