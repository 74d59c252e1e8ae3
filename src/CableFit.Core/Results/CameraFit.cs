using CableFit.Core.Estimation;
using CableFit.Core.Observation;

namespace CableFit.Core.Results;

/// <summary>One of a recording's cameras beside the fitted model.</summary>
/// <param name="Clip">What it saw.</param>
/// <param name="Camera">As it was fitted, in the model's axes.</param>
/// <param name="Model">The model's markers in its tracks' pixels and rows; unseen in those that were not used.</param>
internal sealed record CameraFit(CameraClip Clip, PlacedCamera Camera, Tracks Model)
{
    // In scales of the camera's errors, and in pixels. A point that is farther from the model is something else.
    private const double AstrayInScales = 3,
        LeastAstray = 2;

    /// <summary>Point by point, in pixels.</summary>
    public double[] Distances { get; } = Clip.Recording.Tracks.DistancesTo(Model);

    public ErrorSummary Error => ErrorSummary.Of(Distances);

    /// <param name="clip">What it saw.</param>
    /// <param name="camera">In the model's axes.</param>
    /// <param name="motion">The model's.</param>
    /// <param name="isUsed">Whether the frame of one of its own times is.</param>
    public static CameraFit Of(CameraClip clip, PlacedCamera camera, SampledMotion motion, Func<double, bool> isUsed)
    {
        Tracks tracks = clip.Recording.Tracks;
        Point[] pixels = Array.ConvertAll(tracks.Points, _ => Point.Unseen);
        double[] phases = Array.ConvertAll(tracks.Points, clip.ReadoutPhase);
        foreach (var (row, time) in tracks.Times.Index().Where(one => isUsed(one.Item)))
        {
            Range own = (row * tracks.Markers)..((row + 1) * tracks.Markers);
            motion.Show(camera, clip.Recording.IsLine, time, phases.AsSpan(own), pixels.AsSpan(own));
        }

        return new CameraFit(clip, camera, tracks.With(pixels));
    }

    /// <summary>The markers in space as the cameras saw them, in a model's rows.</summary>
    /// <remarks>
    /// Each camera's errors are carried to those instants, which is more exact than carrying its pixels. A point that
    /// only one camera sees lies on that one's ray, as deep as the model has it.
    /// </remarks>
    public static Tracks Triangulated(CameraFit[] fits, Tracks model)
    {
        PlacedCamera[] cameras = Array.ConvertAll(fits, fit => fit.Camera);
        MarkerPaths[] errors = Array.ConvertAll(fits, fit => new MarkerPaths(fit.Errors()));
        double[] limits = Array.ConvertAll(fits, fit =>
            Math.Max(LeastAstray, AstrayInScales * Loss.ScaleOf(fit.Distances))
        );
        Point Place(int point)
        {
            var (row, marker) = Math.DivRem(point, model.Markers);
            Point[] own = Numbers.Generate(fits.Length, i =>
                errors[i].SeenAt(model.Times[row] - cameras[i].Offset, marker)
            );
            bool hasSound = own.Zip(limits).Any(one => one.First.Length <= one.Second);
            Point Pixel(int i) =>
                hasSound && own[i].Length > limits[i] ? Point.Unseen : cameras[i].ToPixel(model.Points[point]) + own[i];
            return own.Any(error => error.IsSeen)
                ? Triangulation.Of(cameras, Numbers.Generate(fits.Length, Pixel), model.Points[point])
                : Point.Unseen;
        }
        return model.With(Numbers.Generate(model.Points.Length, Place));
    }

    private Tracks Errors() =>
        Model.With([.. Clip.Clean.Points.Zip(Model.Points, (seen, modelled) => seen - modelled)]);
}
