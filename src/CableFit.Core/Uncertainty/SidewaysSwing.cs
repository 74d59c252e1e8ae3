using CableFit.Core.Dynamics;
using CableFit.Core.Estimation;
using CableFit.Core.Observation;

namespace CableFit.Core.Uncertainty;

/// <summary>A fitted planar swing with a push towards the camera, as that camera would see it.</summary>
/// <remarks>
/// One push is simulated. Perspective changes the picture in proportion to it, and foreshortening and the coupling of
/// the motions with its square, which gives the picture for any other.
/// </remarks>
internal sealed class SidewaysSwing
{
    // In radians: about how far the push that is simulated swings the cable.
    private const double Push = 0.1;

    private readonly Point[] odd,
        even;

    private SidewaysSwing(Tracks flat, Tracks pushed, Point nearest, double distance)
    {
        Point Seen(Point point, int side) =>
            nearest + distance / (distance - side * point.Z) * (point with { Z = 0 } - nearest);
        (Flat, Depth) = (flat, pushed.Points.Max(point => Math.Abs(point.Z)));
        odd = Array.ConvertAll(pushed.Points, point => (Seen(point, 1) - Seen(point, -1)) / 2);
        even = [.. pushed.Points.Zip(flat.Points, (point, still) => (Seen(point, 1) + Seen(point, -1)) / 2 - still)];
    }

    /// <summary>With no push.</summary>
    public Tracks Flat { get; }

    /// <summary>How far a push of 1 takes the cable out of its plane, in metres.</summary>
    public double Depth { get; }

    /// <summary>Whether a planar rig can be put into space, and swings there with nothing to drive it.</summary>
    public static bool Suits(CableModel model) =>
        model is { Dimensions: 2, IsDriven: false, Ends.IsLoaded: false, Root: not RootType.Hub }
        && !model.Has(Parameter.RootFriction);

    /// <summary>Null if it cannot be simulated.</summary>
    public static SidewaysSwing? Of(FitContext context, CableModel shared, Dataset dataset, double[] times)
    {
        Trial planar = dataset.TrialOf(shared);
        Rig rig = (dataset.ModelOf(shared) with { Dimensions = 3 }).ToRig();
        var (directions, rates) = (planar.Rig.Directions(planar.Start.Angles), planar.Rig.DirectionRates(planar.Start));
        double[] middles = rig.Middles();

        // A span turns about its chord, and a clamped cable bends.
        Point Aside(int link) =>
            rig.Ends.IsHeld ? rig.FarPlace.Unit.Cross(directions[link])
            : shared.Root == RootType.Clamped ? 2 * middles[link] / rig.Length * Point.Out
            : Point.Out;
        Trial Pushed(double angle)
        {
            Point[] pushed =
            [
                .. rates.Select((rate, link) => rate + angle * Math.Tau / dataset.Survey.Period * Aside(link)),
            ];
            return planar with
            {
                Rig = rig,
                Start = rig.StateOf(directions, pushed) with { Frictions = planar.Start.Frictions },
            };
        }
        if (
            context.Simulate([Pushed(0), Pushed(Push)], times, dataset.Periods, isRough: true)
            is not [{ } flat, { } moved]
        )
            return null;
        var (camera, view) = (new CameraClip(dataset.Recording), dataset.ViewOf(planar.Rig));
        return new SidewaysSwing(flat.In(2), moved, view.ToWorld(camera.UsualCenter), camera.UsualFocal / view.Scale);
    }

    /// <summary>In the plane, with some multiple of the push. A negative one is away from the camera.</summary>
    public Tracks Seen(double push) =>
        Flat.With(Numbers.Generate(odd.Length, i => Flat.Points[i] + push * odd[i] + push * push * even[i]));
}
