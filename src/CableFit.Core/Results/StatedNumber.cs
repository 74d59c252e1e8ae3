using CableFit.Core.Estimation;
using CableFit.Core.Uncertainty;

namespace CableFit.Core.Results;

/// <summary>A number that the user has measured, and what the fit made of it.</summary>
/// <param name="Given">As it was stated.</param>
/// <param name="Used">The model's value, with its interval.</param>
/// <param name="CheckedTo">
/// The half-width to which the recordings and the other numbers alone would give it, in its own unit.
/// </param>
internal sealed record StatedNumber(StatedValue Given, FittedValue Used, double CheckedTo)
{
    /// <param name="answer">Of a fit.</param>
    /// <param name="freeValues">How many it has.</param>
    /// <param name="covariance">Null if it has no intervals.</param>
    public static StatedNumber[] AllOf(SearchPoint answer, int freeValues, Covariance? covariance)
    {
        StatedNumber Of(StatedValue given, int index)
        {
            double value = given.ValueIn(answer);
            FittedValue Between(double low, double high) =>
                new(given.Parameter, given.Index, value, low, high, IsLowOpen: false, IsHighOpen: false)
                {
                    Owner = given.Owner,
                };
            if (covariance is null)
                return new StatedNumber(given, Between(double.NaN, double.NaN), double.NaN);

            var (center, halfWidth) = (given.Read(answer), covariance.HalfWidths[freeValues + index]);
            var (low, high) = (given.ToValue(center - halfWidth), given.ToValue(center + halfWidth));
            double left = Math.Min(1, covariance.PriorSharesLeft[index]);
            double checkedTo = given.IsOverruled ? (high - low) / 2 : given.HalfWidth * Math.Sqrt(left / (1 - left));
            return new StatedNumber(given, Between(low, high), checkedTo);
        }
        return
        [
            .. answer
                .Stated.Select(Of)
                .OrderBy(number =>
                    (
                        number.Given.Owner,
                        Parameter.All.Index().FirstOrDefault(one => one.Item == number.Given.Parameter).Index
                    )
                ),
        ];
    }
}
