namespace CableFit.Core.Uncertainty;

/// <summary>Something that makes a fitted value uncertain.</summary>
internal abstract record Source
{
    /// <summary>The tracking's, with the unknown start and view.</summary>
    public sealed record Noise : Source;

    /// <summary>A number that the user has measured.</summary>
    public sealed record Stated(Parameter Parameter) : Source;

    /// <summary>What it adds if all the masses were weighed on scales with one error.</summary>
    public sealed record SameScales : Source;

    public sealed record LinkCount : Source;

    /// <summary>A load whose centre may lie beyond the tip.</summary>
    public sealed record LoadPlace : Source;

    /// <summary>Friction that the recordings cannot tell from damping.</summary>
    public sealed record HiddenFriction : Source;

    /// <summary>A swing that leaves the plane in which one camera takes it to be.</summary>
    public sealed record OutOfPlane : Source;

    /// <summary>Other models that fit about as well.</summary>
    public sealed record OtherModels : Source;
}

/// <summary>One line of an uncertainty budget.</summary>
/// <param name="Source">What it is about.</param>
/// <param name="Down">How far below the value it reaches, in logarithms for a positive quantity.</param>
/// <param name="Up">The same above it.</param>
internal sealed record Contribution(Source Source, double Down, double Up)
{
    public double Size => Math.Max(Down, Up);

    public static Contribution BothWays(Source source, double halfWidth) => new(source, halfWidth, halfWidth);

    /// <summary>That reaches each of some shifts from the value.</summary>
    public static Contribution Reaching(Source source, params IEnumerable<double> shifts) =>
        new(source, -shifts.Append(0).Min() + 0, shifts.Append(0).Max());
}
