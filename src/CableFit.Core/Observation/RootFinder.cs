using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Core.Observation;

/// <summary>Finds the root, in or out of the picture, as the centre of the arc that the first marker draws.</summary>
internal static class RootFinder
{
    // In half-lengths of the arc. An arc with a longer radius spans under a degree, and its centre is only noise.
    private const double LongestRadius = 200;

    // A point that is this many median errors off the circle counts half.
    private const double OutlierInMedians = 4;

    // As shares of the radius: the least scatter, so that exact points keep their weights; the longest step, so that
    // the centre cannot jump across the arc; and the step at which it has settled.
    private const double LeastScatter = 1e-9,
        LongestStep = 0.3,
        SettledStep = 1e-7;

    // For each point. It keeps the guess along a direction that nothing determines.
    private const double Ridge = 1e-4;

    // Of a swing's width. A thinner one does not show on which side of it the root is.
    private const double FlatShare = 0.1;

    // Gauss-Newton needs a few. This only ends a search that has no answer.
    private const int MostIterations = 30;

    /// <summary>
    /// With two markers or more: the radius is known from their spacing, and the second marker tells on which side the
    /// root is.
    /// </summary>
    public static Point FromRadius(Point[] first, Point[] second, double radius)
    {
        Point guess = Point.Median(
            first.Zip(second, (near, far) => near + radius / near.DistanceTo(far) * (near - far))
        );
        Point[] seen = [.. first.Where(point => point.IsSeen)];
        return guess.IsSeen
            ? Refine(seen, guess, radius, NormalIfFlat(seen, guess))
            : Refine(seen, Point.Median(first), radius);
    }

    /// <summary>
    /// With one marker: the circle through its path. Unseen if the path is too straight to have a centre.
    /// </summary>
    public static Point FromArc(Point[] path)
    {
        Point[] seen = [.. path.Where(point => point.IsSeen)];
        Point middle = Point.Median(seen);
        Point[] offsets = Array.ConvertAll(seen, point => point - middle);

        // |p|² = 2c·p + k is linear in the centre c. Noise shrinks that circle, so true distances finish the job.
        var rows = CreateMatrix.DenseOfRowArrays(offsets.Select(offset => new[] { 2 * offset.X, 2 * offset.Y, 1 }));
        Vector<double> circle = rows.QR().Solve(CreateVector.Dense(seen.Length, i => offsets[i].LengthSquared));
        Point center = Refine(seen, middle + new Point(circle[0], circle[1]), knownRadius: null);
        return center.DistanceTo(middle) < LongestRadius * offsets.Max(offset => offset.Length) ? center : Point.Unseen;
    }

    // A clamped cable draws a tighter arc than its length. In space, a centre beside a flat swing would fit that too.
    private static Point NormalIfFlat(Point[] path, Point center)
    {
        var (mean, along) = (Point.Mean(path), Point.MainAxis(path));
        Point normal = along.Cross(mean - center).Unit;
        double Spread(Point axis) => path.Average(point => Math.Abs((point - mean).Dot(axis)));
        return Spread(normal) < FlatShare * Spread(along) ? normal : default;
    }

    // Gauss-Newton on the distances from the circle, never along a barred axis. A free radius follows the median.
    private static Point Refine(Point[] points, Point center, double? knownRadius, Point barred = default)
    {
        for (int iteration = 0; iteration < MostIterations && center.IsSeen; iteration++)
        {
            double[] distances = Array.ConvertAll(points, center.DistanceTo);
            double radius = knownRadius ?? distances.Median();
            Point step = Step(points, center, distances, radius, isRadiusFree: knownRadius is null).Across(barred);
            center += Math.Min(1, LongestStep * radius / step.Length) * step;
            if (step.Length < SettledStep * radius)
                break;
        }
        return center;
    }

    private static Point Step(Point[] points, Point center, double[] distances, double radius, bool isRadiusFree)
    {
        double scatter =
            OutlierInMedians * distances.Select(distance => Math.Abs(distance - radius)).Median()
            + LeastScatter * radius;
        double[] weights = Array.ConvertAll(distances, distance =>
            1 / (1 + Numbers.Square((distance - radius) / scatter))
        );
        Point[] outward = Numbers.Generate(points.Length, i => (points[i] - center) / distances[i]);

        // A move along the mean direction only changes a free radius.
        Point common = isRadiusFree
            ? Point.Sum(outward.Zip(weights, (unit, weight) => weight * unit)) / weights.Sum()
            : default;

        // The columns of the normal equations. Nothing at all shows the depth of an arc that lies in one plane.
        double ridge = Ridge * points.Length;
        double ridgeInPlane = isRadiusFree ? 0 : ridge;
        var (byX, byY, byZ) = (new Point(ridgeInPlane, 0), ridgeInPlane * Point.Up, ridge * Point.Out);
        Point gradient = default;
        for (int i = 0; i < points.Length; i++)
        {
            Point slope = outward[i] - common;
            byX += weights[i] * slope.X * slope;
            byY += weights[i] * slope.Y * slope;
            byZ += weights[i] * slope.Z * slope;
            gradient += weights[i] * (distances[i] - radius) * slope;
        }
        return Point.Mix(byX, byY, byZ, gradient);
    }
}
