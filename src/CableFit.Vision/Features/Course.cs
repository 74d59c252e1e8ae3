namespace CableFit.Vision.Features;

/// <summary>Where a feature has been, and so where it is expected. Time may run either way.</summary>
internal sealed class Course(Point start, double startTime)
{
    // An unseen feature is taken to keep this share of its speed from frame to frame, since a swing soon turns back.
    private const double Coasting = 0.9;

    // Noise in the angle of a nearly round thing must not set it spinning.
    private const double KeptTurn = 0.5;

    // Of the places where it was seen, this many are remembered, spread over all of them.
    private const int MostVisits = 256;

    private List<Point> visits = [start];
    private int sightings,
        visitStride = 1;
    private double time = startTime,
        interval,
        turn;
    private Point velocity;

    /// <summary>In the frame before: as it was seen, or else as it was expected.</summary>
    public Pose Last { get; private set; } = new(start, 0);

    /// <summary>In the present frame.</summary>
    public Pose Expected { get; set; }

    /// <summary>For how many frames it has not been seen.</summary>
    public int Missed { get; private set; }

    /// <summary>Whether it has been seen twice, which its speed needs.</summary>
    public bool HasSpeed => sightings > 0;

    /// <summary>How far it is expected to move in a frame.</summary>
    public Point Step => interval * velocity;

    public void Advance(double now)
    {
        (interval, time) = (Math.Max(Math.Abs(now - time), Numbers.Tiny), now);
        Expected = new Pose(Last.Place + Step, Last.Angle + KeptTurn * turn);
    }

    /// <summary>After a while the expected place says little, but a swing comes back to where it has been.</summary>
    public double DistanceFromPath(Point place) => visits.Min(place.DistanceTo);

    public void See(Pose pose)
    {
        velocity = (pose.Place - Last.Place) / interval;
        turn = Missed == 0 ? pose.Angle - Last.Angle : 0;
        if (Missed > 0)
            velocity = (pose.Place - LastSeen) / ((Missed + 1) * interval);
        (Last, LastSeen, Missed) = (pose, pose.Place, 0);
        if (++sightings % visitStride == 0)
            visits.Add(pose.Place);
        if (visits.Count > MostVisits)
            (visits, visitStride) = ([.. visits.Where((_, i) => i % 2 == 0)], 2 * visitStride);
    }

    public void Miss()
    {
        (Last, velocity, turn) = (Expected, Coasting * velocity, 0);
        Missed++;
    }

    private Point LastSeen { get; set; } = start;
}
