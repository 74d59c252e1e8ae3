namespace CableFit.Core.Statics;

/// <summary>How the tip's x and y change with each angle, at one pose.</summary>
internal sealed class TipPin
{
    public TipPin(Rig rig, double[] angles)
    {
        ByX = new double[rig.Count];
        ByY = new double[rig.Count];
        for (int i = 0; i < rig.Count; i++)
        {
            Point link = rig.Links[i].Length * Point.Along(angles[i]);
            (ByX[i], ByY[i]) = link.Normal;
            Tip += link;
        }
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
            Point force = pin.Solve(pin.ByX, pin.ByY, target - pin.Tip);
            double[] step = Numbers.Generate(rig.Count, i => force.X * pin.ByX[i] + force.Y * pin.ByY[i]);
            angles = Equilibrium.Advance(angles, step);
        }
        return miss <= 1e-10 * rig.Length ? angles : null;
    }

    /// <summary>The tip's movement for a small change of the angles.</summary>
    public Point Movement(double[] change) => new(Numbers.Dot(ByX, change), Numbers.Dot(ByY, change));

    /// <summary>The mix of two changes of the angles that moves the tip as wanted. A straight chain can move it one way only.</summary>
    public Point Solve(double[] first, double[] second, Point wanted)
    {
        Point a = Movement(first),
            b = Movement(second);
        double ridge = 1e-15 * (Math.Abs(a.X) + Math.Abs(b.Y));
        double xx = a.X + ridge,
            yy = b.Y + ridge;
        return new Point(yy * wanted.X - b.X * wanted.Y, xx * wanted.Y - a.Y * wanted.X) / (xx * yy - a.Y * b.X);
    }

    /// <summary>The number of negative eigenvalues of the 2×2 matrix that <see cref="Solve"/> inverts.</summary>
    public int NegativeDirections(double[] first, double[] second)
    {
        Point a = Movement(first),
            b = Movement(second);
        return a.X * b.Y < a.Y * b.X ? 1
            : a.X + b.Y < 0 ? 2
            : 0;
    }
}
