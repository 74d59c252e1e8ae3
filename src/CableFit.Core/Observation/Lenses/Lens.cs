namespace CableFit.Core.Observation;

/// <summary>A pinhole camera with a distortion.</summary>
/// <param name="Focal">In pixels, across and down.</param>
/// <param name="Center">The principal point.</param>
/// <param name="Distortion">
/// Null if the lens was not measured, and its focal lengths give only the pixels' shape.
/// </param>
/// <param name="Width">Of the pictures that it was calibrated on; 0 if that is not known.</param>
/// <param name="Height">Of the same pictures.</param>
internal sealed record Lens(Point Focal, Point Center, Distortion? Distortion, int Width, int Height)
{
    // Of the picture's size. A real lens has its axis nearer to the middle.
    private const double MostOffCenter = 0.1;

    // In pixels. A scaled picture's height is rounded, often to an even number.
    private const double SizeRounding = 1.5;

    // In focal lengths: the step of the slopes in Newton's method, and an error far below a millionth of a pixel.
    private const double Difference = 1e-7,
        Settled = 1e-11;

    // Newton's method needs a few. This only ends a search that has no answer.
    private const int MostIterations = 30;

    /// <summary>Only makes pixels square that are this many times as wide as they are high.</summary>
    public static Lens OfPixelAspect(double aspect) => new(new Point(1 / aspect, 1), default, null, 0, 0);

    /// <summary>The same lens for pictures of another size, which must have the same shape.</summary>
    public Lens For(int width, int height)
    {
        if (Width == 0)
        {
            bool isCentered =
                Math.Abs(Center.X / width - 0.5) < MostOffCenter && Math.Abs(Center.Y / height - 0.5) < MostOffCenter;
            return isCentered ? this : throw new RefusalException(new LensOffCenter(Center, width, height));
        }
        double scale = (double)width / Width;
        if (Math.Abs(scale * Height - height) > SizeRounding)
            throw new RefusalException(new LensOfOtherShape(Width, Height, width, height));
        return new Lens(scale * Focal, Footage.Rescaled(Center, scale), Distortion, width, height);
    }

    /// <summary>
    /// Where a perfect lens with square pixels would have put a pixel; unseen beyond the range in which the model can
    /// be undone.
    /// </summary>
    public Point ToIdeal(Point pixel)
    {
        var wanted = new Point((pixel.X - Center.X) / Focal.X, (pixel.Y - Center.Y) / Focal.Y);
        Point ray = wanted;
        for (int iteration = 0; iteration < MostIterations && pixel.IsSeen; iteration++)
        {
            Point bent = Distort(ray);
            Point error = wanted - bent;
            if (error.Length <= Settled)
                return Center + Focal.Y * ray;
            Point byX = (Distort(ray + new Point(Difference, 0)) - bent) / Difference;
            Point byY = (Distort(ray + new Point(0, Difference)) - bent) / Difference;
            double determinant = byX.Normal.Dot(byY);
            if (!(determinant > 0))
                break;
            ray += new Point(error.Normal.Dot(byY), byX.Normal.Dot(error)) / determinant;
        }
        return Point.Unseen;
    }

    public Point ToPixel(Point ideal)
    {
        Point bent = Distort((ideal - Center) / Focal.Y);
        return Center + new Point(Focal.X * bent.X, Focal.Y * bent.Y);
    }

    private Point Distort(Point ray) => Distortion?.Apply(ray) ?? ray;
}

/// <summary>A lens measured from pictures of a chessboard.</summary>
/// <param name="Lens">The result.</param>
/// <param name="Rms">The distance in pixels between the corners found and the model's.</param>
/// <param name="Views">The pictures in which the board was found.</param>
/// <param name="Findings">About the pictures.</param>
internal sealed record Calibration(Lens Lens, double Rms, int Views, IReadOnlyList<Finding> Findings);
