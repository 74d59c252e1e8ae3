using CableFit.Core.Dynamics;
using CableFit.Core.Results;
using CableFit.Mechanisms.Kinematics;

namespace CableFit.Mechanisms.Dynamics;

/// <summary>One run of a mechanism, with all that is written and drawn of it.</summary>
/// <param name="Trial">That was run.</param>
/// <param name="Points">In every row.</param>
/// <param name="Options">Of the run.</param>
internal sealed record MechanismMotion(MechanismTrial Trial, Tracks Points, SimulationOptions Options)
{
    public Assembly Assembly => Trial.Assembly;

    /// <summary>From the start on. A long run of many joints keeps only one row in N.</summary>
    public (double Time, Reactions Loads)[] Forces => field ??= FindForces();

    /// <summary>The bodies as lines, with an unseen point between two, in the rows that are drawn.</summary>
    public Tracks Shape => field ??= FindShape();

    /// <summary>
    /// The energy in a row that no motor, damper or friction accounts for, which is the integrator's error.
    /// </summary>
    public double EnergyResidual(Reactions row) =>
        row.Energy - Forces[0].Loads.Energy - (row.State.Work - Forces[0].Loads.State.Work);

    // Each body runs from its first joint to each of its other joints and points. One that has none shows its centre.
    private static IEnumerable<BodyPoint?> Strokes(Mechanism mechanism)
    {
        IEnumerable<BodyPoint?> OfBody(int body)
        {
            Point[] places =
            [
                .. mechanism
                    .Joints.Where(joint => joint.First == body || joint.Second == body)
                    .Select(joint => joint.At),
                .. mechanism.Points.Where(point => point.Body == body).Select(point => point.At),
                .. mechanism
                    .Springs.SelectMany(spring => new[] { spring.From, spring.To })
                    .Where(end => end.Body == body)
                    .Select(end => end.At),
            ];
            IEnumerable<Point> others = places.Distinct().Skip(1).DefaultIfEmpty(mechanism.CenterOf(body));
            return others.SelectMany(place => new BodyPoint?[] { new(body, places[0]), new(body, place), null });
        }
        return Enumerable
            .Range(0, mechanism.Bodies.Length)
            .SelectMany(OfBody)
            .Concat(mechanism.Springs.SelectMany(spring => new[] { spring.From, spring.To, null }))
            .SkipLast(1);
    }

    private MechanismState[] StatesAt(double[] times) =>
        MechanismRun.Finished(Trial, times, Options with { KeepStates = true }).States;

    private (double, Reactions)[] FindForces()
    {
        const int ColumnsOfJoint = 10;
        int mostRows = Limits.Forces / (ColumnsOfJoint * Assembly.Mechanism.Joints.Length);
        double[] times = Points
            .Slice(Math.Min(Points.RowsBefore(Trial.StartTime), Points.Rows - 1), Points.Rows)
            .Thinned(mostRows)
            .Times;
        var dynamics = new ForwardDynamics(Assembly, Options.StoppingTime);
        return [.. times.Zip(StatesAt(times), (time, state) => (time, Reactions.Of(Assembly, dynamics, state)))];
    }

    private Tracks FindShape()
    {
        BodyPoint?[] strokes = [.. Strokes(Assembly.Mechanism)];
        var frames = new Frames(Assembly.Mechanism, Assembly.Linkage);
        Point[] Drawn(MechanismState state)
        {
            frames.Place(state.Coordinates);
            return Array.ConvertAll(strokes, end => end is null ? Point.Unseen : frames.PlaceOf(end));
        }
        double[] times = Points.Thinned(Outline.MostRows).Times;
        return new Tracks(times, strokes.Length, [.. StatesAt(times).SelectMany(Drawn)], 3);
    }
}
