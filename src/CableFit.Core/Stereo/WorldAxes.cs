using CableFit.Core.Observation;

namespace CableFit.Core.Stereo;

/// <summary>A first guess at which way is up, and at which way x points. The fit of the motion settles them.</summary>
internal static class WorldAxes
{
    // Beside its roll. A camera is often tilted up or down by ten times as much as it is rolled.
    private const double PitchWeight = 0.01;

    /// <summary>
    /// Whether the experiment says which way x points, by something that is not the same all round and is not free.
    /// </summary>
    public static bool AreStated(CableModel model, Func<Parameter, bool> isFree)
    {
        bool IsFixed(Parameter key) => model.Has(key) && !isFree(key) && model.Values[key].Any(value => value != 0);
        bool isBent =
            (IsFixed(Parameter.RootAngle) || IsFixed(Parameter.RestCurvature)) && !isFree(Parameter.RootAzimuth);
        return isBent
            || IsFixed(Parameter.FarPlace)
            || model.Ends.IsDriven
            || model.Ends.IsLoaded
            || !model.Current.IsStill;
    }

    /// <summary>The turn that takes the cameras' own axes to the model's.</summary>
    /// <param name="survey">Of the tracks in those axes.</param>
    /// <param name="cameras">In the same.</param>
    /// <param name="model">As it is stated.</param>
    public static Rotation TurnOf(Survey survey, PlacedCamera[] cameras, CableModel model)
    {
        Point up =
            model.HangsStraight && !model.IsRootDriven
                ? -1 * Survey.MeanExtent(survey.Moving, new View(survey.Origin, 1, 0, IsPicture: false)).Unit
                : UpOfUpright(cameras);
        Point right = up.Cross(cameras[0].Axes.Z).Unit;
        Rotation level = new Rotation(right, up, right.Cross(up)).Inverse;
        Point stated = StatedDirection(model) with { Y = 0 };
        if (stated == default)
            return level;
        Point seen = level * (Point.Median(survey.Tracks.Path(survey.Tracks.Tip)) - survey.Origin) with { Y = 0 };
        return Rotation.About(Point.Up, Math.Atan2(seen.Cross(stated).Y, seen.Dot(stated))) * level;
    }

    // Towards the tip.
    private static Point StatedDirection(CableModel model)
    {
        if (model.Values.TryGetValue(Parameter.FarPlace, out double[]? place))
            return Point.Of(place);
        return Lean.Towards(model.Value(Parameter.RootAngle), model.Value(Parameter.RootAzimuth)).Direction;
    }

    // Across each camera's right and, less surely, along its up.
    private static Point UpOfUpright(PlacedCamera[] cameras)
    {
        Point Column(Point axis) =>
            Point.Sum(cameras.Select(camera => axis.Dot(camera.Axes.X) * camera.Axes.X + PitchWeight * axis));
        Point mean = Point.Sum(cameras.Select(camera => camera.Axes.Y));
        return Point.Mix(Column(new Point(1, 0)), Column(Point.Up), Column(Point.Out), mean).Unit;
    }
}
