namespace CableFit.Core.Assessment;

internal enum LengthUnit
{
    Millimetres,
    Centimetres,
    Inches,
    Feet,
}

/// <summary>The units that a length may have been typed in by mistake.</summary>
internal static class LengthUnits
{
    /// <summary>The likeliest first.</summary>
    public static (LengthUnit Unit, double InMetre)[] All { get; } =
    [
        (LengthUnit.Centimetres, 100),
        (LengthUnit.Millimetres, 1000),
        (LengthUnit.Inches, 39.37),
        (LengthUnit.Feet, 3.281),
    ];

    /// <summary>The first whose number in a metre passes a test; null if none does.</summary>
    public static (LengthUnit Unit, double InMetre)? First(Func<double, bool> explains) =>
        Array.FindIndex(All, other => explains(other.InMetre)) is var found and >= 0 ? All[found] : null;
}
