namespace CableFit.Core.Observation;

/// <summary>OpenCV's usual model: radial, tangential and thin-prism distortion.</summary>
/// <param name="Coefficients">k1, k2, p1, p2, then optionally k3, k4 to k6, and s1 to s4.</param>
internal sealed record BrownConrady(double[] Coefficients) : Distortion(Coefficients)
{
    // The last two of fourteen are for a tilted sensor, which is not modelled.
    private const int WithTiltedSensor = 14;

    public static Distortion? From(LensModel model, double[] coefficients)
    {
        bool isUsual =
            coefficients.Length is 4 or 5 or 8 or 12 || coefficients is { Length: WithTiltedSensor } and [.., 0, 0];
        return model == LensModel.Standard && isUsual ? new BrownConrady(coefficients) : null;
    }

    public override Point Apply(Point ray)
    {
        double At(int i) => i < Coefficients.Length ? Coefficients[i] : 0;
        var (k1, k2, p1, p2, k3) = (At(0), At(1), At(2), At(3), At(4));
        var (k4, k5, k6) = (At(5), At(6), At(7));
        var (s1, s2, s3, s4) = (At(8), At(9), At(10), At(11));
        var (x, y) = ray;
        double r2 = ray.LengthSquared;
        double radial = (1 + r2 * (k1 + r2 * (k2 + r2 * k3))) / (1 + r2 * (k4 + r2 * (k5 + r2 * k6)));
        return new Point(
            x * radial + 2 * p1 * x * y + p2 * (r2 + 2 * x * x) + r2 * (s1 + r2 * s2),
            y * radial + 2 * p2 * x * y + p1 * (r2 + 2 * y * y) + r2 * (s3 + r2 * s4)
        );
    }
}
