namespace CableFit.Core.Observation;

internal enum LensModel
{
    Standard,
    Fisheye,
}

/// <summary>A camera model: how a lens bends rays away from where a pinhole would put them.</summary>
/// <remarks>
/// A new one is a record beside this file, a <see cref="LensModel"/> and a line in <see cref="Models"/>.
/// <see cref="Lens"/> undoes any of them.
/// </remarks>
/// <param name="Coefficients">As a lens file lists them.</param>
internal abstract record Distortion(double[] Coefficients)
{
    // Each answers null unless the name and the coefficients are its own.
    private static readonly Func<LensModel, double[], Distortion?>[] Models = [BrownConrady.From, Fisheye.From];

    /// <summary>
    /// The distortion that a lens file describes; null if that model has not that many coefficients.
    /// </summary>
    /// <param name="model">Its kind.</param>
    /// <param name="coefficients">Its numbers.</param>
    public static Distortion? Of(LensModel model, double[] coefficients) =>
        Models.Select(from => from(model, coefficients)).FirstOrDefault(found => found is not null);

    /// <summary>Where a ray meets the picture. Both are measured from the axis, in focal lengths.</summary>
    public abstract Point Apply(Point ray);
}
