using CableFit.Core.Estimation;
using CableFit.Core.Observation;

namespace CableFit.Mechanisms.Fitting;

/// <summary>How a recording shows a mechanism: as it would a cable, after a turn about the vertical.</summary>
/// <param name="Estimate">Its survey has the world's origin, and the mechanism's size as the marked length.</param>
/// <param name="Size">The same in metres.</param>
/// <param name="Yaw">Null unless tracks in 3D have axes of their own.</param>
internal sealed record Viewpoint(ViewEstimate Estimate, double Size, double? Yaw)
{
    private static readonly Axis YawAxis = Axis.Unbounded(0.3);

    public Survey Survey => Estimate.Survey;

    public View View => Estimate.ToView(Size);

    public double[] Coordinates => [.. Estimate.Coordinates, .. Yaw is { } yaw ? [yaw] : Array.Empty<double>()];

    public Axis[] Axes => [.. Estimate.Axes, .. Yaw is null ? [] : new[] { YawAxis }];

    public IEnumerable<double> PriorResiduals => Estimate.PriorResiduals();

    private Rotation Turn => Rotation.About(Point.Up, Yaw ?? 0);

    /// <param name="motion">Of the recording, with no origin or length yet.</param>
    /// <param name="recording">What is shown. If it states its origin, that and its axes are taken as they are.</param>
    /// <param name="size">Of the mechanism.</param>
    /// <param name="placing">A first guess.</param>
    public static Viewpoint Of(
        Survey motion,
        Recording recording,
        double size,
        (Point Origin, double Scale, double Yaw) placing
    )
    {
        bool isPlaced = recording.Origin is not null;
        var estimate = new ViewEstimate(
            motion with
            {
                Origin = recording.Origin ?? placing.Origin,
                MarkedLength = placing.Scale * size,
            },
            isPlaced ? null : default(Point),
            recording.IsPicture ? default(PictureCorrection) : null,
            Tilt: null
        );
        return new Viewpoint(estimate, size, isPlaced || motion.Tracks.Dimensions == 2 ? null : placing.Yaw);
    }

    /// <summary>The inverse of <see cref="Coordinates"/>.</summary>
    public Viewpoint With(double[] coordinates) =>
        Yaw is null
            ? this with
            {
                Estimate = Estimate.With(coordinates),
            }
            : new Viewpoint(Estimate.With(coordinates[..^1]), Size, coordinates[^1]);

    public Point[] ToRecording(Point[] world)
    {
        var (view, turn, isFlat) = (View, Turn, Survey.Tracks.Dimensions == 2);
        return Array.ConvertAll(world, point => view.ToRecording(isFlat ? point with { Z = 0 } : turn * point));
    }

    public Point[] ToWorld(Point[] recorded)
    {
        var (view, back) = (View, Turn.Inverse);
        return Array.ConvertAll(recorded, point => point.IsSeen ? back * view.ToWorld(point) : Point.Unseen);
    }
}
