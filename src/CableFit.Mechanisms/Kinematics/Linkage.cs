namespace CableFit.Mechanisms.Kinematics;

/// <summary>One plain movement of a joint. It carries a frame, which is numbered one higher than itself.</summary>
/// <param name="Kind">What moves.</param>
/// <param name="Axis">In the world's axes at the given pose.</param>
/// <param name="Joint">That it is part of.</param>
/// <param name="Parent">The frame that it starts from; 0 is the ground.</param>
/// <param name="Coordinate">Its first among the coordinates.</param>
/// <param name="Speed">Its first among the speeds.</param>
internal readonly record struct Screw(ScrewKind Kind, Point Axis, int Joint, int Parent, int Coordinate, int Speed)
{
    public int Speeds => Kind == ScrewKind.Ball ? 3 : 1;
}

/// <summary>A joint that closes a loop. It carries a frame with no mass, which must stay on its second body.</summary>
internal readonly record struct Loop(int Joint, int Frame);

/// <summary>A mechanism's joints as a tree of plain movements from the ground, whatever its values are.</summary>
/// <remarks>
/// A joint that closes a loop is a branch like the others, so every joint has coordinates for its springs and motors.
/// A ball has a quaternion's four coordinates, and three speeds.
/// </remarks>
internal sealed class Linkage
{
    private readonly List<Screw> screws = [];
    private readonly List<Loop> loops = [];
    private readonly List<(int Joint, int Body)> branches = [];
    private readonly int[] frames;
    private readonly bool[] isReversed;
    private readonly Screw[][] ofJoints;

    public Linkage(Mechanism mechanism)
    {
        frames = new int[mechanism.Bodies.Length];
        isReversed = new bool[mechanism.Joints.Length];
        Grow(mechanism);
        Screws = [.. screws];
        ofJoints = Numbers.Generate(isReversed.Length, joint =>
        {
            Screw[] own = Array.FindAll(Screws, screw => screw.Joint == joint);
            return isReversed[joint] ? [.. Enumerable.Reverse(own)] : own;
        });
        Size = SizeOf(mechanism);
        ScrewOf = [.. Screws.SelectMany((screw, i) => Enumerable.Repeat(i, screw.Speeds))];
        Before = Numbers.Generate(Speeds, speed =>
            speed > Screws[ScrewOf[speed]].Speed ? speed - 1 : LastSpeedOf(Screws[ScrewOf[speed]].Parent)
        );
        Units = Array.ConvertAll(ScrewOf, i => Screws[i].Kind == ScrewKind.Slide ? Size : 1);
    }

    public Screw[] Screws { get; }

    public IReadOnlyList<Loop> Loops => loops;

    /// <summary>Each body with the joint that carries it, after the body that it hangs from.</summary>
    public IReadOnlyList<(int Joint, int Body)> Branches => branches;

    public int Coordinates { get; private set; }

    public int Speeds { get; private set; }

    /// <summary>In metres: about how far a point moves when a joint turns by a radian.</summary>
    public double Size { get; }

    /// <summary>For each speed, its screw.</summary>
    public int[] ScrewOf { get; }

    /// <summary>For each speed, the next one on the way to the ground; −1 if there is none.</summary>
    public int[] Before { get; }

    /// <summary>For each speed, how much of it is like one radian.</summary>
    public double[] Units { get; }

    /// <summary>The coordinates of the given pose.</summary>
    public double[] Zero
    {
        get
        {
            var coordinates = new double[Coordinates];
            foreach (Screw ball in Screws.Where(screw => screw.Kind == ScrewKind.Ball))
                coordinates[ball.Coordinate] = 1;
            return coordinates;
        }
    }

    public int FrameOf(int body) => body == Mechanism.Ground ? 0 : frames[body];

    /// <summary>
    /// The first of the speeds that move a frame, from which <see cref="Before"/> leads to the others.
    /// </summary>
    public int LastSpeedOf(int frame) => frame == 0 ? -1 : Screws[frame - 1].Speed + Screws[frame - 1].Speeds - 1;

    /// <summary>From the joint's first body to its second.</summary>
    public Screw[] ScrewsOf(int joint) => ofJoints[joint];

    /// <summary>Whether the tree reaches a joint's first body through its second.</summary>
    public bool IsReversed(int joint) => isReversed[joint];

    /// <summary>Moves some coordinates by a small step of each speed.</summary>
    public void Move(Span<double> coordinates, ReadOnlySpan<double> step)
    {
        foreach (ref readonly Screw screw in Screws.AsSpan())
        {
            Span<double> own = coordinates[screw.Coordinate..];
            if (screw.Kind == ScrewKind.Ball)
            {
                Versor turned = Versor.Of(Point.Of(step.Slice(screw.Speed, 3))) * Versor.Read(own);
                (1 / Math.Sqrt(turned.SizeSquared) * turned).Write(own);
            }
            else
            {
                own[0] += step[screw.Speed];
            }
        }
    }

    /// <summary>
    /// The speeds from the coordinates' rates, or the speeds' rates from the coordinates' accelerations.
    /// </summary>
    public void ToSpeeds(ReadOnlySpan<double> coordinates, ReadOnlySpan<double> rates, Span<double> speeds)
    {
        foreach (ref readonly Screw screw in Screws.AsSpan())
        {
            if (screw.Kind != ScrewKind.Ball)
            {
                speeds[screw.Speed] = rates[screw.Coordinate];
                continue;
            }
            Point turning = Versor
                .Read(coordinates[screw.Coordinate..])
                .Turning(Versor.Read(rates[screw.Coordinate..]));
            (speeds[screw.Speed], speeds[screw.Speed + 1], speeds[screw.Speed + 2]) = (turning.X, turning.Y, turning.Z);
        }
    }

    /// <summary>The inverse of <see cref="ToSpeeds"/>.</summary>
    /// <param name="coordinates">Of the state.</param>
    /// <param name="speeds">Or their rates.</param>
    /// <param name="rates">The result.</param>
    /// <param name="turning">For accelerations, the speeds themselves; else none.</param>
    public void ToRates(
        ReadOnlySpan<double> coordinates,
        ReadOnlySpan<double> speeds,
        Span<double> rates,
        ReadOnlySpan<double> turning = default
    )
    {
        foreach (ref readonly Screw screw in Screws.AsSpan())
        {
            if (screw.Kind != ScrewKind.Ball)
            {
                rates[screw.Coordinate] = speeds[screw.Speed];
                continue;
            }
            Versor turn = Versor.Read(coordinates[screw.Coordinate..]);
            double inwards = turning.IsEmpty ? 0 : Point.Of(turning.Slice(screw.Speed, 3)).LengthSquared / 4;
            (turn.Rate(Point.Of(speeds.Slice(screw.Speed, 3))) + -inwards * turn).Write(rates[screw.Coordinate..]);
        }
    }

    private static double SizeOf(Mechanism mechanism)
    {
        Point[] places =
        [
            .. mechanism.Joints.Select(joint => joint.At),
            .. mechanism.Points.Select(point => point.At),
            .. Enumerable.Range(0, mechanism.Bodies.Length).Select(mechanism.CenterOf),
        ];
        double size = places.Max(one => places.Max(one.DistanceTo));

        // A lone slider or wheel has no size but that of its movement.
        return size > 0 ? size : 1;
    }

    // The joints are taken in their order, each as soon as one of its bodies is reached.
    private void Grow(Mechanism mechanism)
    {
        HashSet<int> reached = [Mechanism.Ground];
        List<int> waiting = [.. Enumerable.Range(0, mechanism.Joints.Length)];
        bool Touches(int joint) =>
            reached.Contains(mechanism.Joints[joint].First) || reached.Contains(mechanism.Joints[joint].Second);
        while (waiting.FindIndex(Touches) is >= 0 and var place)
        {
            int joint = waiting[place];
            waiting.RemoveAt(place);
            Pair pair = mechanism.Joints[joint];
            isReversed[joint] = !reached.Contains(pair.First);
            var (from, to) = isReversed[joint] ? (pair.Second, pair.First) : (pair.First, pair.Second);
            int frame = AddScrews(pair, joint, FrameOf(from));
            if (reached.Add(to))
            {
                frames[to] = frame;
                branches.Add((joint, to));
            }
            else
            {
                loops.Add(new Loop(joint, frame));
            }
        }
        if (mechanism.Bodies.Where((_, body) => !reached.Contains(body)).FirstOrDefault() is { } loose)
            throw new RefusalException(new LooseBody(loose.Name));
    }

    // Returns the frame that the last one carries.
    private int AddScrews(Pair pair, int joint, int frame)
    {
        foreach (var (kind, axis) in isReversed[joint] ? Enumerable.Reverse(pair.Screws) : pair.Screws)
        {
            screws.Add(new Screw(kind, isReversed[joint] ? -1 * axis : axis, joint, frame, Coordinates, Speeds));
            Coordinates += kind == ScrewKind.Ball ? Versor.Size : 1;
            Speeds += screws[^1].Speeds;
            frame = screws.Count;
        }
        return frame;
    }
}
