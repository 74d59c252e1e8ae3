namespace CableFit.Core.Statics;

/// <summary>How the tip moves with each angle, at one pose.</summary>
internal sealed class TipPin
{
    // Of the length: the rounding of one link's sum, which is as near as a pose gets, and what will do if it gets no
    // nearer.
    private const double Rounding = 2e-15,
        NearEnough = 1e-10;

    // A straight chain can move its tip only across itself. This share keeps its equations solvable.
    private const double Ridge = 1e-15;

    // Near taut, each step only halves the gap.
    private const int MostIterations = 100;

    private readonly Point[] levers;

    public TipPin(Rig rig, double[] angles)
    {
        levers = rig.Slopes(angles);
        for (int i = 0; i < levers.Length; i++)
        {
            double length = rig.Links[i % rig.Count].Length;

            // In the plane a link's direction is its slope turned back, which saves a second sine.
            if (i < rig.Count)
                Tip += length * (rig.Dimensions == 2 ? -1 * levers[i].Normal : rig.LeanOf(angles, i).Direction);
            levers[i] = length * levers[i];
        }
        (ByX, ByY) = (Array.ConvertAll(levers, lever => lever.X), Array.ConvertAll(levers, lever => lever.Y));
    }

    public double[] ByX { get; }

    public double[] ByY { get; }

    public Point Tip { get; }

    /// <summary>The nearest pose with its tip on the target, or null if none was found.</summary>
    public static double[]? Project(Rig rig, double[] angles, Point target)
    {
        double closeEnough = Rounding * rig.Length * Math.Sqrt(rig.Count);
        double gap = double.PositiveInfinity;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            var pin = new TipPin(rig, angles);
            gap = target.DistanceTo(pin.Tip);
            if (gap <= closeEnough)
                break;
            angles = Equilibrium.Advance(angles, pin.LeastChange(target - pin.Tip));
        }
        return gap <= NearEnough * rig.Length ? angles : null;
    }

    /// <summary>The nearest state of the same pose in which the tip has a velocity, from the root's.</summary>
    public static ChainState Moving(Rig rig, ChainState state, Point velocity)
    {
        var pin = new TipPin(rig, state.Angles);
        return state with
        {
            Rates =
            [
                .. state.Rates.Zip(pin.LeastChange(velocity - pin.Movement(state.Rates)), (rate, change) =>
                    rate + change
                ),
            ],
        };
    }

    /// <summary>The tip's movement for a small change of the angles.</summary>
    public Point Movement(double[] change)
    {
        Point movement = default;
        for (int i = 0; i < levers.Length; i++)
            movement += change[i] * levers[i];
        return movement;
    }

    /// <summary>The mix of two changes of a planar pose that moves the tip as wanted.</summary>
    public Point Solve(double[] first, double[] second, Point wanted) =>
        Mix(Movement(first), Movement(second), Point.Out, wanted);

    /// <summary>The number of negative eigenvalues of the 2×2 matrix that <see cref="Solve"/> inverts.</summary>
    public int NegativeDirections(double[] first, double[] second)
    {
        Point a = Movement(first);
        Point b = Movement(second);
        if (a.X * b.Y < a.Y * b.X)
            return 1;
        return a.X + b.Y < 0 ? 2 : 0;
    }

    private static Point Mix(Point first, Point second, Point third, Point wanted)
    {
        double ridge = Ridge * (Math.Abs(first.X) + Math.Abs(second.Y));
        return Point.Mix(first + new Point(ridge, 0), second + ridge * Point.Up, third + ridge * Point.Out, wanted);
    }

    private double[] LeastChange(Point wanted)
    {
        Point force = Mix(Movement(ByX), Movement(ByY), Movement(Array.ConvertAll(levers, lever => lever.Z)), wanted);
        return Array.ConvertAll(levers, force.Dot);
    }
}
