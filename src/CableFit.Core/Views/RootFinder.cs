using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Core.Views;

/// <summary>Finds the root, in or out of the picture, as the centre of the arc that the first marker draws.</summary>
internal static class RootFinder
{
    /// <summary>With two markers or more: the radius is known from their spacing, and the second marker tells on which side the root is.</summary>
    public static Point FromRadius(Point[] first, Point[] second, double radius)
    {
        Point guess = Point.Median(
            first.Zip(second, (near, far) => near + radius / near.DistanceTo(far) * (near - far))
        );
        return Refine([.. first.Where(point => point.IsSeen)], guess.IsSeen ? guess : Point.Median(first), radius);
    }

    /// <summary>With one marker: the circle through its path. Unseen if the path is too straight to have a centre.</summary>
    public static Point FromArc(Point[] path)
    {
        Point[] seen = [.. path.Where(point => point.IsSeen)];
        Point middle = Point.Median(seen);

        // |p|² = 2c·p + k is linear in the centre c. Noise shrinks that circle, so true distances finish the job.
        var rows = Matrix<double>.Build.DenseOfRowArrays(
            seen.Select(point => new[] { 2 * (point - middle).X, 2 * (point - middle).Y, 1 })
        );
        Vector<double> circle = rows.QR()
            .Solve(Vector<double>.Build.Dense(seen.Length, i => (seen[i] - middle).LengthSquared));
        Point center = Refine(seen, middle + new Point(circle[0], circle[1]), null);
        return center.DistanceTo(middle) < 200 * seen.Max(point => point.DistanceTo(middle)) ? center : Point.Unseen;
    }

    // Gauss-Newton on the distances from the circle, with wild points weighted down. A free radius follows the median.
    private static Point Refine(Point[] points, Point center, double? knownRadius)
    {
        for (int iteration = 0; iteration < 30 && center.IsSeen; iteration++)
        {
            double[] distances = Array.ConvertAll(points, point => point.DistanceTo(center));
            double radius = knownRadius ?? distances.Median();
            double spread = 4 * distances.Select(distance => Math.Abs(distance - radius)).Median() + 1e-9 * radius;
            double[] weights = Array.ConvertAll(distances, distance =>
                1 / (1 + Numbers.Square((distance - radius) / spread))
            );
            Point[] outward = Numbers.Generate(points.Length, i => (points[i] - center) / distances[i]);
            Point common = knownRadius is null
                ? outward.Zip(weights, (unit, weight) => weight * unit).Aggregate((a, b) => a + b) / weights.Sum()
                : default;

            // With a known radius and hardly any arc, the ridge keeps the guess along the direction that nothing determines.
            // Nothing at all shows the depth of an arc that lies in one plane.
            double ridge = knownRadius is null ? 0 : 1e-4 * points.Length;
            Point byX = new(ridge, 0),
                byY = ridge * Point.Up,
                byZ = 1e-4 * points.Length * Point.Out,
                pull = default;
            for (int i = 0; i < points.Length; i++)
            {
                Point unit = outward[i] - common;
                (byX, byY, byZ) = (
                    byX + weights[i] * unit.X * unit,
                    byY + weights[i] * unit.Y * unit,
                    byZ + weights[i] * unit.Z * unit
                );
                pull += weights[i] * (distances[i] - radius) * unit;
            }
            Point step = Point.Mix(byX, byY, byZ, pull);
            center += Math.Min(1, 0.3 * radius / step.Length) * step;
            if (step.Length < 1e-7 * radius)
                break;
        }
        return center;
    }
}
