using CableFit.Core.Results;
using CableFit.Core.Uncertainty;

namespace CableFit.Presentation;

/// <summary>A fitted value's names, digits and interval, as people see them.</summary>
internal static class ValueWords
{
    // The last digit shown is that of the half-width's first, or of its second if the first is a 1 or a 2.
    private const double HalfWidthsInLastDigit = 3;

    private const int FewestDigits = 2,
        UsualDigits = 3,
        DigitsOfStated = 4,
        MostDigits = 6;

    extension(FittedValue value)
    {
        /// <summary>As --set would name it.</summary>
        public string Key =>
            value.Owner is null
                ? value.Parameter.Key
                : Invariant($"{Keys.Recording}[{value.Owner + 1}].{value.Parameter.Key}");

        /// <summary>The key, with the value's place if the key has several.</summary>
        public string Name =>
            value.Parameter switch
            {
                { IsPerEntry: true } => EntryNames.Of(value.Parameter, value.Index),
                { IsList: true } => Invariant($"{value.Key}[{value.Index + 1}]"),
                _ => value.Key,
            };

        public string Label
        {
            get
            {
                if (value.Parameter.IsPerEntry)
                    return EntryNames.Label(value.Parameter, value.Index);
                string place = value.Parameter.IsList ? Invariant($" {value.Index + 1}") : "";
                string owner = value.Owner is null ? "" : Invariant($" in recording {value.Owner + 1}");
                return value.Parameter.Label + place + owner;
            }
        }
    }

    /// <summary>The total interval in words, with only the ends that the data set.</summary>
    public static string Range(FittedValue value) =>
        value switch
        {
            { HasInterval: false } => "no interval",
            { IsLowOpen: true, IsHighOpen: true } => "any value in its range",
            { IsLowOpen: true } => $"below {Number(value.TotalHigh, FewestDigits)}",
            { IsHighOpen: true } => $"above {Number(value.TotalLow, FewestDigits)}",
            _ => $"{End(value.TotalLow, value)} to {End(value.TotalHigh, value)}",
        };

    /// <summary>As many as the total interval supports.</summary>
    public static int Digits(FittedValue value) => DigitsOf(value.Value, value);

    /// <summary>The value with those digits and its unit.</summary>
    public static string WithUnit(FittedValue value) => Of(value.Value, value.Parameter, Digits(value));

    /// <summary>
    /// What a fit made of a stated number. It leans on gravity and the clock, which have no more digits.
    /// </summary>
    public static string Used(StatedNumber number) =>
        Of(number.Used.Value, number.Used.Parameter, Math.Min(Digits(number.Used), DigitsOfStated));

    /// <summary>One row of the table of a reduction's link counts.</summary>
    public static string[] Cells(ReductionStep step) =>
        [Invariant($"{step.Links}"), Millimetres(step.Error), Millimetres(step.CheckError), Number(step.SpeedUp, 2)];

    private static string End(double end, FittedValue value) => Number(end, DigitsOf(end, value));

    private static int DigitsOf(double number, FittedValue value)
    {
        if (!value.HasInterval)
            return UsualDigits;
        double lastDigit = (value.TotalHigh - value.TotalLow) / 2 / HalfWidthsInLastDigit;
        if (!value.IsDetermined || !(lastDigit > 0) || number == 0)
            return FewestDigits;
        double digits = Math.Floor(Math.Log10(Math.Abs(number))) - Math.Floor(Math.Log10(lastDigit)) + 1;
        return (int)Math.Clamp(digits, FewestDigits, MostDigits);
    }
}
