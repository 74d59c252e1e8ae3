using CableFit.Core.Results;

namespace CableFit.Core.Assessment;

/// <summary>The motion calls for something else than the experiment states.</summary>
internal abstract record InputDisagrees() : Finding(FindingCodes.InputDisagrees)
{
    /// <summary>The fit has taken another number.</summary>
    /// <param name="Number">Stated and used.</param>
    /// <param name="Cable">A model that has it.</param>
    public sealed record Value(StatedNumber Number, CableModel Cable) : InputDisagrees;

    /// <summary>The fit has kept the stated type, although another fits better. Errors are in metres.</summary>
    public sealed record Root(RootType Stated, double Error, Cause Better) : InputDisagrees;

    /// <summary>The fit has kept the stated length and links, although more links call for another length.</summary>
    public sealed record Length(double Stated, double Better, int Links) : InputDisagrees;

    /// <summary>The fit has taken the root to lie this many metres from where it is said to be.</summary>
    public sealed record Origin(string Recording, double Distance) : InputDisagrees;
}

/// <summary>A number that hardly any cable has.</summary>
internal abstract record ImplausibleInput() : Finding(FindingCodes.ImplausibleInput)
{
    public sealed record HeavyLoad(double Load, double CableMass) : ImplausibleInput;

    /// <param name="Key">By which the mass was given.</param>
    /// <param name="Mass">Its value.</param>
    /// <param name="SteelDiameter">Of a solid bar as heavy.</param>
    public sealed record HeavyCable(Parameter Key, double Mass, double SteelDiameter) : ImplausibleInput;

    /// <summary>In kg/m³, from the mass and the diameter.</summary>
    public sealed record Density(double Value, bool IsTooHigh) : ImplausibleInput;

    /// <summary>In Pa, from the bending stiffness and the diameter.</summary>
    public sealed record Modulus(double Value) : ImplausibleInput;

    public sealed record StiffForItsMass(double Stiffness, double MassPerLength) : ImplausibleInput;

    /// <param name="Length">As stated.</param>
    /// <param name="Period">Of the swing.</param>
    /// <param name="Unit">That would explain it, with the length in metres that it gives.</param>
    public sealed record LongForItsPeriod(double Length, double Period, (LengthUnit Name, double Metres)? Unit)
        : ImplausibleInput;

    /// <summary>A length that only the period gives.</summary>
    public sealed record FittedLength(double Length) : ImplausibleInput;

    public sealed record OddPeriod(double Seconds, bool IsTooLong) : ImplausibleInput;

    /// <summary>A diameter or an offset that is not small beside the cable's length.</summary>
    public sealed record LargePart(Parameter Key, double Metres) : ImplausibleInput;

    public sealed record Angle(Parameter Key, double Radians) : ImplausibleInput;

    public sealed record Gravity(double Value) : ImplausibleInput;
}
