namespace CableFit.Core.Views;

/// <summary>OpenCV's camera model: a pinhole with radial, tangential and thin-prism distortion.</summary>
/// <param name="Focal">In pixels, across and down.</param>
/// <param name="Center">The principal point.</param>
/// <param name="Distortion">k1, k2, p1, p2, then optionally k3, k4 to k6, and s1 to s4.</param>
/// <param name="Width">Of the pictures that it was calibrated on; 0 if that is not known.</param>
/// <param name="Height">Likewise.</param>
internal sealed record Lens(Point Focal, Point Center, double[] Distortion, int Width, int Height)
{
    /// <summary>Only makes pixels square that are so many times as wide as they are high.</summary>
    public static Lens OfPixelAspect(double aspect) => new(new Point(1 / aspect, 1), default, [], 0, 0);

    /// <summary>The same lens for pictures of another size, which must have the same shape.</summary>
    public Lens For(int width, int height)
    {
        if (Width == 0)
        {
            return Math.Abs(Center.X / width - 0.5) < 0.1 && Math.Abs(Center.Y / height - 0.5) < 0.1
                ? this
                : throw new InputException(
                    Invariant(
                        $"it states no picture size, and its centre ({Center.X:F0}, {Center.Y:F0}) is not that of {width} × {height} footage. Add image_width and image_height to it."
                    )
                );
        }
        double scale = (double)width / Width;
        if (Math.Abs(scale * Height - height) > 1.5)
        {
            throw new InputException(
                Invariant(
                    $"it is for {Width} × {Height} pictures, but the footage is {width} × {height}, which is another shape. Calibrate with the camera held and set as it was for the footage."
                )
            );
        }
        var half = new Point(0.5, 0.5);
        return new Lens(scale * Focal, scale * (Center + half) - half, Distortion, width, height);
    }

    /// <summary>Where a perfect lens with square pixels would have put a pixel; unseen beyond the range in which the model can be undone.</summary>
    public Point ToIdeal(Point pixel)
    {
        const double Nudge = 1e-7;
        var wanted = new Point((pixel.X - Center.X) / Focal.X, (pixel.Y - Center.Y) / Focal.Y);
        Point ray = wanted;
        for (int iteration = 0; iteration < 30 && pixel.IsSeen; iteration++)
        {
            Point bent = Distort(ray),
                miss = wanted - bent;
            if (miss.Length <= 1e-11)
                return Center + Focal.Y * ray;
            Point byX = (Distort(ray + new Point(Nudge, 0)) - bent) / Nudge,
                byY = (Distort(ray + new Point(0, Nudge)) - bent) / Nudge;
            double determinant = byX.Normal.Dot(byY);
            if (!(determinant > 0))
                break;
            ray += new Point(miss.Normal.Dot(byY), byX.Normal.Dot(miss)) / determinant;
        }
        return Point.Unseen;
    }

    public Point ToPixel(Point ideal)
    {
        Point bent = Distort((ideal - Center) / Focal.Y);
        return Center + new Point(Focal.X * bent.X, Focal.Y * bent.Y);
    }

    private Point Distort(Point ray)
    {
        double K(int i) => i < Distortion.Length ? Distortion[i] : 0;
        var (x, y) = ray;
        double r2 = ray.LengthSquared,
            radial = (1 + r2 * (K(0) + r2 * (K(1) + r2 * K(4)))) / (1 + r2 * (K(5) + r2 * (K(6) + r2 * K(7))));
        return new Point(
            x * radial + 2 * K(2) * x * y + K(3) * (r2 + 2 * x * x) + r2 * (K(8) + r2 * K(9)),
            y * radial + 2 * K(3) * x * y + K(2) * (r2 + 2 * y * y) + r2 * (K(10) + r2 * K(11))
        );
    }
}

/// <summary>A lens measured from pictures of a chessboard.</summary>
/// <param name="Lens">The result.</param>
/// <param name="Rms">The distance in pixels between the corners found and the model's.</param>
/// <param name="Views">The pictures in which the board was found.</param>
/// <param name="Warnings">About the pictures.</param>
internal sealed record Calibration(Lens Lens, double Rms, int Views, IReadOnlyList<Warning> Warnings);
