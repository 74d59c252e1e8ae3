using System.Runtime.CompilerServices;

namespace CableFit.Core.Observation;

/// <summary>Where the rays of several cameras meet.</summary>
internal static class Triangulation
{
    // Of one ray's weight. It settles only the direction that no ray says anything about.
    private const double PullToGuess = 1e-8;

    /// <summary>The point nearest to the rays. Along a single ray, it is as deep as a guess.</summary>
    /// <param name="cameras">All of them.</param>
    /// <param name="pixels">One for each; unseen where it does not see the point.</param>
    /// <param name="guess">Any place near the cable will do for two rays or more.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Point Of(PlacedCamera[] cameras, ReadOnlySpan<Point> pixels, Point guess)
    {
        var (byX, byY, byZ) = (new Point(PullToGuess, 0), PullToGuess * Point.Up, PullToGuess * Point.Out);
        Point wanted = default;
        double firstScale = cameras[0].ScaleAt(guess);
        for (int i = 0; i < cameras.Length; i++)
        {
            if (!pixels[i].IsSeen)
                continue;
            Point ray = cameras[i].RayThrough(pixels[i]);
            double weight = Numbers.Square(cameras[i].ScaleAt(guess) / firstScale);
            byX += weight * new Point(1, 0).Across(ray);
            byY += weight * Point.Up.Across(ray);
            byZ += weight * Point.Out.Across(ray);
            wanted += weight * (cameras[i].Position - guess).Across(ray);
        }

        return guess + Point.Mix(byX, byY, byZ, wanted);
    }

    /// <summary>The same; unseen unless two cameras or more see it.</summary>
    public static Point WhereRaysMeet(PlacedCamera[] cameras, ReadOnlySpan<Point> pixels, Point guess)
    {
        int rays = 0;
        foreach (Point pixel in pixels)
            rays += pixel.IsSeen ? 1 : 0;
        return rays > 1 ? Of(cameras, pixels, guess) : Point.Unseen;
    }

    /// <summary>
    /// How many times as far off noise puts a point in space, as it does across one camera's ray. It is large for
    /// cameras that are nearly in line.
    /// </summary>
    public static double NoiseGain(PlacedCamera[] cameras, Point place)
    {
        Point Column(Point axis) => Point.Sum(cameras.Select(camera => axis.Across((camera.Position - place).Unit)));
        Rotation axes = Rotation.None;
        double Variance(int axis) => Point.Mix(Column(axes.X), Column(axes.Y), Column(axes.Z), axes[axis])[axis];
        return Math.Sqrt(Enumerable.Range(0, 3).Sum(Variance) / 2);
    }
}
