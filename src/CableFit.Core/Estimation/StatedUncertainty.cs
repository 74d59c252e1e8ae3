namespace CableFit.Core.Estimation;

/// <summary>Half of a 95% interval: in the value's own unit, or as a share of the value.</summary>
internal readonly record struct HalfWidth(double Size, bool IsShare);

/// <summary>How well the user knows the numbers that an experiment states.</summary>
/// <param name="Given">
/// Where the user says so. Others are as good as a tape measure or kitchen scales, or exact.
/// </param>
internal sealed record StatedUncertainty(IReadOnlyDictionary<Parameter, HalfWidth> Given)
{
    /// <summary>Kitchen scales.</summary>
    public const double MassShare = 0.01;

    // A tape measure: its own error and the cable's kinks, and how finely its ends can be read, in metres.
    private const double LengthShare = 0.002,
        LeastLength = 0.001;

    public static StatedUncertainty Usual { get; } = new(new Dictionary<Parameter, HalfWidth>());

    /// <summary>In the parameter's unit; 0 if it is exact.</summary>
    /// <param name="parameter">Which one.</param>
    /// <param name="size">Of its value. Something that is stated as 0 is not there, and was not measured.</param>
    public double Of(Parameter parameter, double size)
    {
        if (Given.TryGetValue(parameter, out HalfWidth given))
            return given.IsShare ? given.Size * size : given.Size;
        if (parameter.IsWeighed)
            return MassShare * size;
        return parameter.Unit == Parameter.Length.Unit && size > 0 ? Math.Max(LengthShare * size, LeastLength) : 0;
    }

    /// <summary>Whether the user has said that it is.</summary>
    public bool IsExact(Parameter parameter) => Given.TryGetValue(parameter, out HalfWidth given) && given.Size == 0;
}
