using CableFit.Core.Choice;
using CableFit.Core.Estimation;
using CableFit.Core.Results;
using CableFit.Core.Uncertainty;

namespace CableFit.Core.Assessment;

/// <summary>A change that was tried as the cause of a misfit, and what it gave.</summary>
/// <param name="Change">To the model.</param>
/// <param name="Error">The mean error with it, in metres.</param>
/// <param name="Values">The shared ones with it, and any stated number that it overrules.</param>
internal sealed record Cause(Change Change, double Error, FittedValue[] Values)
{
    // More would be a list of guesses again.
    private const int MostNamed = 2;

    /// <summary>If the clock is the cause: how many of its seconds are one true second.</summary>
    public double? Slowdown { get; private init; }

    /// <summary>Those that lower the error most, best first.</summary>
    public static Cause[] BestOf(FitResult result) =>
        [
            .. result
                .Alternatives.Where(other => other.IsCause)
                .OrderBy(other => other.Other.Residuals.RelativeError)
                .Take(MostNamed)
                .Select(other => Of(other, result)),
        ];

    public static Cause Of(Alternative alternative, FitResult result)
    {
        Hypothesis other = alternative.Other.Hypothesis;
        IEnumerable<FittedValue> free = other
            .Free.Where(value => value is { Owner: null, Parameter.IsList: false })
            .Select(value =>
                FittedValue.WithoutInterval(
                    value.Parameter,
                    value.Index,
                    null,
                    alternative.Change.TrueValue(other, value)
                )
            );
        IEnumerable<FittedValue> stated = alternative.Change is OtherValue { Overruled: var given }
            ? [FittedValue.WithoutInterval(given.Parameter, given.Index, given.Owner, given.ValueIn(other.Estimate))]
            : [];

        // A fit counts some errors less than the result's mean does, so it is the ratio that carries over.
        double error =
            result.Error.Mean * alternative.Other.Residuals.MeanError / alternative.Chosen.Residuals.MeanError;
        return new Cause(alternative.Change, error, [.. stated, .. free])
        {
            Slowdown = alternative.Change is OtherClock ? OtherClock.Slowdown(other) : null,
        };
    }
}
