using CableFit.Core.Assessment;
using CableFit.Core.Choice;
using CableFit.Core.Results;

namespace CableFit.Presentation;

/// <summary>The words for a stated number that the motion, or common sense, contradicts.</summary>
internal static class InputWarnings
{
    // Slow motion on most phones.
    private const int UsualSlowdown = 4;

    // A ratio within a factor of two of a thousand is taken for grams.
    private const double GramsTolerance = 2;

    public static (string Problem, string Remedy)? Of(Finding finding) =>
        finding switch
        {
            InputDisagrees.Value(var number, var cable) => (Problem(number), Remedy(number, cable)),
            InputDisagrees.Root(var stated, var error, var better) => (
                $"{Keys.RootType} is \"{Name(stated)}\", but the motion calls for {better.Change.Words}: the error "
                    + $"falls from {Millimetres(error)} to {Millimetres(better.Error)}{CauseWords.Values(better)}.",
                $"The values shown keep the stated root. Look at the mounting, and set {better.Change.Name}, or "
                    + $"leave both {Keys.RootType} and {Keys.FitFree} out."
            ),
            InputDisagrees.Length(var stated, var better, var links) => (
                Invariant($"{Parameter.Length.Key} is {Stated(stated, Parameter.Length)}, but with {links} links ")
                    + $"the motion calls for about {Quantity.Of(better, Parameter.Length, 3)}.",
                $"The values shown keep the stated length. Measure again, or leave both {Keys.CableLinks} and "
                    + $"{Keys.FitFree} out."
            ),
            InputDisagrees.Origin(var recording, var distance) => (
                $"In {recording}, the motion calls for a root {Millimetres(distance)} from {Keys.RecordingOrigin}.",
                "The fit has used that. Correct the origin, or leave it out."
            ),
            ImplausibleInput odd => Of(odd),
            _ => null,
        };

    public static bool LooksLikeGrams(StatedNumber number) =>
        number.Given.Parameter.ScalesWithMass
        && Math.Abs(Math.Log(number.Used.Value / number.Given.Stated * OtherValue.GramsInKilogram))
            < Math.Log(GramsTolerance);

    /// <summary>A key's unit, with grams for its kilograms.</summary>
    public static string GramsOf(Parameter key) => key.Unit.Replace("kg", "g", StringComparison.Ordinal);

    private static string Stated(double value, Parameter key) => Invariant($"{value:G6} {Unit(key.Unit)}").TrimEnd();

    private static string Problem(StatedNumber number)
    {
        var (given, used) = (number.Given, number.Used);
        string stated = given.Stated == 0 ? "0 or not given" : Stated(given.Stated, given.Parameter);
        return $"{used.Name} is {stated}, but the motion calls for {ValueWords.Used(number)}.";
    }

    private static string Remedy(StatedNumber number, CableModel cable) =>
        $"The fit has used that value. Measure again, and correct it. {OtherReason(number, cable)}".TrimEnd();

    private static string OtherReason(StatedNumber number, CableModel cable)
    {
        var (key, ratio) = (number.Given.Parameter, number.Used.Value / number.Given.Stated);
        if (LooksLikeGrams(number))
            return "It looks like grams.";
        if (key == Parameter.TipMass && number.Given.Stated > 0)
            return $"Only the ratio of the masses shows, so the cable may instead weigh "
                + $"{Quantity.Of(cable.CableMass / ratio, Parameter.Mass, 3)}. Every stiffness and damping is then "
                + $"{Number(1 / ratio, 3)} times as large.";
        if (key != Parameter.Length)
            return "";
        bool mayBeLoad = ratio > 1 && cable.Value(Parameter.TipMass) > 0;
        string others = mayBeLoad ? $"{Keys.LoadOffset}, " : "";
        return $"If it is right, check {others}the frame rate and {Keys.EnvironmentGravity}.";
    }

    private static (string Problem, string Remedy) Of(ImplausibleInput odd) =>
        odd switch
        {
            ImplausibleInput.HeavyLoad(var load, var cableMass) => (
                $"{Keys.CableTipMass} is {Stated(load, Parameter.TipMass)}, which is {Number(load / cableMass, 2)} "
                    + $"times the cable's own mass.",
                InUnit(load, "grams", "g")
            ),
            ImplausibleInput.HeavyCable(var key, var mass, var diameter) => (
                $"{key.Key} is {Stated(mass, key)}, as heavy as a steel bar {Millimetres(diameter)} thick.",
                InUnit(mass, "grams", GramsOf(key))
            ),
            ImplausibleInput.Density(var density, var isTooHigh) => (
                $"The cable's mass and {Keys.CableDiameter} give a density of {Number(density, 2)} kg/m³, which no "
                    + $"cable has.",
                isTooHigh
                    ? "The mass may be in grams. Write each with its unit."
                    : "The diameter may be in centimetres or millimetres. Write each with its unit."
            ),
            ImplausibleInput.Modulus(var modulus) => (
                $"The bending stiffness and {Keys.CableDiameter} give a modulus of {Number(modulus / 1e9, 2)} GPa, "
                    + $"more than diamond has.",
                "A mass may be in grams, or the length in centimetres. Write each with its unit."
            ),
            ImplausibleInput.StiffForItsMass(var stiffness, var perLength) => (
                $"No material gives a bending stiffness of {Quantity.Of(stiffness, Parameter.BendingStiffness, 2)} "
                    + $"with only {Quantity.Of(perLength, Parameter.MassPerLength, 2)}.",
                "The tip mass may be in grams, or the length in centimetres, inches or feet. Write each with its unit."
            ),
            ImplausibleInput.LongForItsPeriod(var length, var period, var unit) => (
                $"{Keys.CableLength} is {Stated(length, Parameter.Length)}, but the cable swings in only "
                    + $"{Number(period, 2)} s.",
                unit is var (name, _)
                    ? InUnit(length, Name(name), MisfitWarnings.Symbol(name))
                    : "Check its unit, and the recording's clock."
            ),
            ImplausibleInput.FittedLength(var length) => (
                $"The period gives a length of {Quantity.Of(length, Parameter.Length, 3)}, more than a room is high.",
                Invariant(
                    $"If this is slow motion, give the true frame rate in {Keys.CameraCaptureRate}: slowed "
                        + $"{UsualSlowdown} times, the cable would be "
                        + $"{Quantity.Of(length / (UsualSlowdown * UsualSlowdown), Parameter.Length, 2)} long."
                )
            ),
            ImplausibleInput.OddPeriod(var seconds, var isTooLong) => (
                $"The cable swings with a period of {Number(seconds, 2)} s.",
                isTooLong
                    ? $"The times may be milliseconds ({Keys.RecordingUnits}), frame numbers "
                        + $"({Keys.RecordingRate}) or slow motion ({Keys.CameraCaptureRate})."
                    : $"Check the unit of the times ({Keys.RecordingUnits}) and {Keys.RecordingRate}."
            ),
            ImplausibleInput.LargePart(var key, var metres) => (
                $"{key.Key} is {Stated(metres, key)}, more than the cable is long.",
                InUnit(metres, "millimetres", "mm")
            ),
            ImplausibleInput.Angle(var key, var radians) => (
                $"{key.Key} is {Stated(radians, key)}, more than a whole turn.",
                InUnit(radians, "degrees", "deg")
            ),
            ImplausibleInput.Gravity(var gravity) => (
                $"{Keys.EnvironmentGravity} is {Stated(gravity, Parameter.Gravity)}.",
                "It may be in centimetres or feet. On Earth it is 9.81, which is the default."
            ),
            _ => throw new System.Diagnostics.UnreachableException(),
        };

    private static string InUnit(double value, string unit, string symbol) =>
        Invariant($"If you meant {unit}, write \"{value:G6} {symbol}\", and fit again.");
}
