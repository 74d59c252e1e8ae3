namespace CableFit.Core.Statics;

/// <summary>How the tip moves with each angle, at one pose.</summary>
internal sealed class TipPin
{
    private readonly Point[] levers;

    public TipPin(Rig rig, double[] angles)
    {
        levers = rig.Slopes(angles);
        for (int i = 0; i < levers.Length; i++)
        {
            double length = rig.Links[i % rig.Count].Length;

            // In the plane a link's direction is its slope turned back, which saves a second sine.
            Tip +=
                i >= rig.Count
                    ? default
                    : length * (rig.Dimensions == 2 ? -1 * levers[i].Normal : rig.LeanOf(angles, i).Direction);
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
        double closeEnough = 2e-15 * rig.Length * Math.Sqrt(rig.Count),
            miss = double.PositiveInfinity;
        for (int iteration = 0; iteration < 100; iteration++)
        {
            var pin = new TipPin(rig, angles);
            miss = target.DistanceTo(pin.Tip);
            if (miss <= closeEnough)
                break;
            angles = Equilibrium.Advance(angles, pin.LeastChange(target - pin.Tip));
        }
        return miss <= 1e-10 * rig.Length ? angles : null;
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
        Point a = Movement(first),
            b = Movement(second);
        return a.X * b.Y < a.Y * b.X ? 1
            : a.X + b.Y < 0 ? 2
            : 0;
    }

    // A straight chain can move its tip only across itself, hence the ridge.
    private static Point Mix(Point first, Point second, Point third, Point wanted)
    {
        double ridge = 1e-15 * (Math.Abs(first.X) + Math.Abs(second.Y));
        return Point.Mix(first + new Point(ridge, 0), second + ridge * Point.Up, third + ridge * Point.Out, wanted);
    }

    private double[] LeastChange(Point wanted)
    {
        Point force = Mix(Movement(ByX), Movement(ByY), Movement(Array.ConvertAll(levers, lever => lever.Z)), wanted);
        return Array.ConvertAll(levers, force.Dot);
    }
}
