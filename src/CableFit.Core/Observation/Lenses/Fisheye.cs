namespace CableFit.Core.Observation;

/// <summary>
/// OpenCV's fisheye model: the distance from the axis is a polynomial in the ray's angle, not its tangent.
/// </summary>
/// <param name="Coefficients">k1 to k4.</param>
internal sealed record Fisheye(double[] Coefficients) : Distortion(Coefficients)
{
    // ROS pads the list to the usual five.
    public static Distortion? From(LensModel model, double[] coefficients) =>
        model == LensModel.Fisheye && coefficients is [_, _, _, _] or [_, _, _, _, 0]
            ? new Fisheye(coefficients[..4])
            : null;

    public override Point Apply(Point ray)
    {
        double angle = Math.Atan(ray.Length);
        double squared = angle * angle;
        double factor =
            1
            + squared
                * (
                    Coefficients[0]
                    + squared * (Coefficients[1] + squared * (Coefficients[2] + squared * Coefficients[3]))
                );
        return angle == 0 ? ray : angle * factor / ray.Length * ray;
    }
}
