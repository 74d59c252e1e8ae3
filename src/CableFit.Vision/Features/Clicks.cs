using CableFit.Vision.Background;
using CableFit.Vision.Frames;

namespace CableFit.Vision.Features;

/// <summary>Turns the user's points into features, and refuses those that are on none.</summary>
/// <param name="path">The clip's.</param>
/// <param name="points">In the pixels of the upright frame.</param>
/// <param name="scenery">The clip's too.</param>
internal sealed class Clicks(string path, Point[] points, Scenery scenery)
{
    // Of the smaller one's radius. Two points that are nearer are on one thing.
    private const double LeastGapShare = 0.3;

    /// <param name="picture">The clicked frame on the canvas.</param>
    /// <param name="frame">Its time and its camera. Its own picture is no longer needed.</param>
    public Feature[] Features(Raster picture, Frame frame)
    {
        if (frame.Shake is null)
            throw new InputException(
                Invariant(
                    $"{path}: the camera's movement cannot be made out in the frame at {frame.Time:F2} s. "
                        + $"Take the points from another frame, and give its time as {Keys.RecordingPointsTime}."
                ),
                Keys.RecordingPointsTime
            );
        var picker = new FeaturePicker(scenery, picture);
        Feature[] features = Numbers.Generate(points.Length, i =>
            picker.Pick(OnCanvas(i, frame)) ?? throw Featureless(i, frame)
        );
        for (int i = 0; i < features.Length; i++)
        {
            int first = Array.FindIndex(features, other => AreOne(other, features[i]));
            if (first < i)
                throw Refusal(
                    i,
                    Invariant($"is on the same thing as point {first + 1}. Give one point on each marker.")
                );
        }
        return features;
    }

    private static bool AreOne(Feature one, Feature other) =>
        one.Place.DistanceTo(other.Place) < LeastGapShare * Math.Min(one.Radius, other.Radius);

    private Point OnCanvas(int i, Frame frame)
    {
        Canvas canvas = scenery.Canvas;
        Point place = canvas.FromUpright(points[i], frame.Shake);
        if (place.X >= -1 && place.Y >= -1 && place.X <= canvas.Width && place.Y <= canvas.Height)
            return place;
        Point one = canvas.ToSteady.Apply(default),
            other = canvas.ToSteady.Apply(new Point(canvas.Width - 1, canvas.Height - 1));
        throw Refusal(
            i,
            Invariant(
                $"is outside what is tracked, which is "
                    + $"from [{Math.Min(one.X, other.X):F0}, {Math.Min(one.Y, other.Y):F0}] "
                    + $"to [{Math.Max(one.X, other.X):F0}, {Math.Max(one.Y, other.Y):F0}]. "
                    + $"Count pixels from the upright picture's top left corner, "
                    + $"and keep within any {Keys.RecordingRegion}."
            )
        );
    }

    private InputException Featureless(int i, Frame frame) =>
        Refusal(
            i,
            Invariant(
                $"is on nothing that stands out in the frame at {frame.Time:F2} s. Put it on a mark, a knot or an end, "
                    + $"and check {Keys.RecordingPointsTime}. For a bare cable, set {Keys.MarkersKind} to \"none\"."
            )
        );

    private InputException Refusal(int i, string problem) =>
        new(
            Invariant(
                $"{path}: point {i + 1} of {Keys.RecordingPoints}, [{points[i].X:0.#}, {points[i].Y:0.#}], {problem}"
            ),
            Keys.RecordingPoints
        );
}
