using CableFit.Core.Results;
using CableFit.Core.Uncertainty;

namespace CableFit.Presentation;

/// <summary>A fitted value's names, digits and interval, as people see them.</summary>
internal static class ValueWords
{
    // The last digit is a few times finer than the interval, within what is worth reading.
    private const double DigitsPastInterval = 1.5;
    private const int FewestDigits = 3,
        MostDigits = 6;

    extension(FittedValue value)
    {
        /// <summary>As --set would name it.</summary>
        public string Key =>
            value.Owner is null
                ? value.Parameter.Key
                : Invariant($"{Keys.Recording}[{value.Owner + 1}].{value.Parameter.Key}");

        /// <summary>The key, with the value's place if the key has several.</summary>
        public string Name => value.Parameter.IsList ? Invariant($"{value.Key}[{value.Index + 1}]") : value.Key;

        public string Label
        {
            get
            {
                string place = value.Parameter.IsList ? Invariant($" {value.Index + 1}") : "";
                string owner = value.Owner is null ? "" : Invariant($" in recording {value.Owner + 1}");
                return value.Parameter.Label + place + owner;
            }
        }
    }

    /// <summary>An interval in words, with only the ends that the data set.</summary>
    public static string Range(FittedValue value) =>
        value switch
        {
            { HasInterval: false } => "no interval",
            { IsLowOpen: true, IsHighOpen: true } => "any value in its range",
            { IsLowOpen: true } => $"below {Number(value.High, FewestDigits)}",
            { IsHighOpen: true } => $"above {Number(value.Low, FewestDigits)}",
            _ => $"{Number(value.Low, Digits(value))} to {Number(value.High, Digits(value))}",
        };

    /// <summary>Enough digits to tell an interval's ends apart, and no more.</summary>
    public static int Digits(FittedValue value)
    {
        if (!value.IsDetermined || !(value.High > value.Low))
            return FewestDigits;
        double known = Math.Log10(Math.Abs(value.Value) / (value.High - value.Low));
        return (int)Math.Clamp(Math.Ceiling(known + DigitsPastInterval), FewestDigits, MostDigits);
    }

    /// <summary>The value with those digits and its unit.</summary>
    public static string WithUnit(FittedValue value) => Of(value.Value, value.Parameter, Digits(value));

    /// <summary>One row of the table of a reduction's link counts.</summary>
    public static string[] Cells(ReductionStep step) =>
        [Invariant($"{step.Links}"), Millimetres(step.Error), Millimetres(step.CheckError), Number(step.SpeedUp, 2)];
}
