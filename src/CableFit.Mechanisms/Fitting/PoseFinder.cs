using CableFit.Mechanisms.Dynamics;
using CableFit.Mechanisms.Kinematics;

namespace CableFit.Mechanisms.Fitting;

/// <summary>Moves a mechanism within its constraints, to where its points were seen. It is for one thread.</summary>
/// <param name="assembly">Whose freedoms are used.</param>
/// <param name="dimensions">2 if the points are seen along z.</param>
internal sealed class PoseFinder(Assembly assembly, int dimensions)
{
    // In radians. A longer step could take a loop to another branch.
    private const double LongestStep = 0.25;

    // Enough to turn any joint by half a turn, and then to settle.
    private const int MostSteps = 30;
    private const double SettledStep = 1e-6;

    // Of the size. A freedom that moves the points by less than this in a radian is not seen, and stays as it is.
    private const double LeastLever = 0.003;

    private readonly Constraints constraints = new(assembly.Mechanism, assembly.Linkage);
    private readonly Linkage linkage = assembly.Linkage;

    /// <summary>A basis of the changes of the speeds that the constraints allow in a state.</summary>
    public double[][] Movements(MechanismState state)
    {
        constraints.Update(state.Clock, state.Coordinates, state.Speeds);
        constraints.Factor(assembly.Rank);
        double[] Movement(int freedom)
        {
            var speeds = new double[linkage.Speeds];
            constraints.FreeMovement(freedom, speeds);
            return speeds;
        }
        return Numbers.Generate(assembly.Freedoms, Movement);
    }

    /// <summary>
    /// A state after a small step of each speed, back on its constraints; null if it cannot get there.
    /// </summary>
    public MechanismState? Moved(MechanismState state, double[] step)
    {
        state = state.Copy();
        linkage.Move(state.Coordinates, step);
        return constraints.Close(state.Clock, state.Coordinates, state.Speeds, assembly.Rank) ? state : null;
    }

    public Point[] PointsOf(MechanismState state)
    {
        constraints.Frames.Place(state.Coordinates);
        return Array.ConvertAll(assembly.Mechanism.Points, point => Seen(constraints.Frames.PlaceOf(point)));
    }

    /// <summary>The pose downhill from a first one whose points are nearest to some places.</summary>
    public MechanismState Nearest(MechanismState state, Point[] places)
    {
        for (int round = 0; round < MostSteps; round++)
        {
            Reach reach = ReachOf(state, places);
            double[] amounts = reach.AmountsFor(Differences(places, PointsOf(state)));
            double length = Numbers.Norm(amounts);
            double[] step = Combined(reach.Movements, amounts, Math.Min(1, LongestStep / length));
            if (!(length > SettledStep) || Moved(state, step) is not { } next)
                break;
            state = next;
        }
        return state;
    }

    /// <summary>The same state with the speeds that best give its points some velocities.</summary>
    public MechanismState Moving(MechanismState state, Point[] velocities)
    {
        Reach reach = ReachOf(state, velocities);
        Point[] present = Array.ConvertAll(assembly.Mechanism.Points, point =>
            Seen(constraints.Frames.VelocityOf(point))
        );
        double[] change = Combined(reach.Movements, reach.AmountsFor(Differences(velocities, present)));
        return state with { Speeds = [.. state.Speeds.Zip(change, (speed, more) => speed + more)] };
    }

    /// <summary>How the points that were seen move with each freedom.</summary>
    public Reach ReachOf(MechanismState state, Point[] seen)
    {
        double[][] movements = Movements(state);
        Point[][] levers = Array.ConvertAll(assembly.Mechanism.Points, constraints.Frames.Levers);
        Point Shift(int point, double[] movement) =>
            seen[point].IsSeen
                ? Seen(Point.Sum(levers[point].Zip(movement, (lever, speed) => speed * lever)))
                : default;
        double[] Column(double[] movement) =>
            [.. Enumerable.Range(0, seen.Length).SelectMany(point => Shift(point, movement).Coordinates(3))];
        return new Reach(movements, Array.ConvertAll(movements, Column), LeastLever * linkage.Size);
    }

    /// <summary>A pose up to some way from a first one, in a random direction.</summary>
    /// <param name="state">The first.</param>
    /// <param name="farthest">For each freedom, in radians.</param>
    /// <param name="random">Gives the direction and the way.</param>
    public MechanismState Wandered(MechanismState state, double farthest, Random random)
    {
        double[] amounts = Numbers.Generate(assembly.Freedoms, _ => farthest * (2 * random.NextDouble() - 1));
        double[] heading = Combined(Movements(state), amounts);
        int steps = (int)Math.Ceiling(LengthOf(heading) / LongestStep);
        double stride = LengthOf(heading) / steps;
        for (int i = 0; i < steps; i++)
        {
            // On in the allowed direction that is nearest to the last.
            double[][] movements = Movements(state);
            amounts = new Reach(movements, Array.ConvertAll(movements, InRadians), 0).AmountsFor(InRadians(heading));
            heading = Combined(movements, amounts, stride / LengthOf(Combined(movements, amounts)));
            if (Moved(state, heading) is not { } next)
                break;
            state = next;
        }
        return state;
    }

    /// <summary>The sum of some movements, each times its amount and a factor.</summary>
    public double[] Combined(double[][] movements, ReadOnlySpan<double> amounts, double factor = 1)
    {
        var sum = new double[linkage.Speeds];
        for (int i = 0; i < movements.Length; i++)
            Response.AddTimes(factor * amounts[i], movements[i], sum);
        return sum;
    }

    /// <summary>Three numbers for each point; zeros for one that was not seen.</summary>
    public static double[] Differences(Point[] seen, Point[] own) =>
        [
            .. seen.Zip(own, (one, other) => one.IsSeen ? one - other : default)
                .SelectMany(point => point.Coordinates(3)),
        ];

    private double[] InRadians(double[] speeds) => [.. speeds.Zip(linkage.Units, (speed, unit) => speed / unit)];

    private double LengthOf(double[] step) => Numbers.Norm(InRadians(step));

    private Point Seen(Point point) => dimensions == 2 ? point with { Z = 0 } : point;
}

/// <summary>What some movements do to a list of numbers, and the least squares of that.</summary>
/// <param name="Movements">Of the speeds.</param>
/// <param name="Effects">One list for each.</param>
/// <param name="LeastEffect">A movement that does less is hardly used.</param>
internal sealed record Reach(double[][] Movements, double[][] Effects, double LeastEffect)
{
    private readonly Cholesky normal = new(Effects.Length, (i, j) =>
        Numbers.Dot(Effects[i], Effects[j]) + (i == j ? LeastEffect * LeastEffect : 0)
    );

    public double[] AmountsFor(double[] wanted) =>
        normal.Solve(Array.ConvertAll(Effects, effect => Numbers.Dot(effect, wanted)));

    /// <summary>The part of a wanted change that no movement gives.</summary>
    public double[] Beyond(double[] wanted)
    {
        double[] left = [.. wanted];
        foreach (var (amount, effect) in AmountsFor(wanted).Zip(Effects))
            Response.AddTimes(-amount, effect, left);
        return left;
    }
}
