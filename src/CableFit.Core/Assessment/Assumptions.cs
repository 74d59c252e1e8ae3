using CableFit.Core.Choice;
using CableFit.Core.Estimation;
using CableFit.Core.Results;

namespace CableFit.Core.Assessment;

/// <summary>Something that a result rests on, and that its recordings cannot check.</summary>
internal enum Assumption
{
    /// <summary>A common factor on all the masses changes no motion.</summary>
    Masses,
    Length,
    Clock,
    Root,
    NoLoad,
    FlatSwing,
}

internal static class Assumptions
{
    // Of the length. If the motion checks it no better, a slip of 10% can go unnoticed.
    private const double CheckedLength = 0.04;

    public static Assumption[] Of(FitResult result)
    {
        if (result.Reduction is not null)
            return [];
        CableModel cable = result.Model;
        bool isPicture = result.Fitted.Any(fit => fit.Recording.IsPicture);
        bool isLengthFree = result.Fitted.All(fit => result.Experiment.Fit.Frees(Parameter.Length, fit.Dataset.SetUp));
        StatedNumber[] lengths = [.. result.Stated.Where(number => number.Given.Parameter == Parameter.Length)];
        bool isLengthChecked =
            lengths.Length > 0
            && lengths.All(length => CheckedTo(length, result) < CheckedLength * length.Given.Stated);

        // In a picture, gravity checks the length and the clock against each other.
        bool isClockChecked = isPicture && isLengthChecked && !lengths.Any(length => length.Given.IsOverruled);
        (Assumption Assumption, bool Holds)[] all =
        [
            (Assumption.Masses, result.Values.Any(value => value.Parameter.ScalesWithMass)),
            (Assumption.Length, !isLengthFree && !isLengthChecked),
            (Assumption.Clock, !isClockChecked),
            (
                Assumption.Root,
                result.ModelChoices.Any(tried =>
                    tried.Change is OtherRoot && Math.Abs(tried.Gain) < Math.Abs(tried.Needed)
                )
            ),
            (
                Assumption.NoLoad,
                result.ModelChoices.Any(tried => tried is { Change: OtherValue { IsForgotten: true }, IsKept: false })
            ),
            (Assumption.FlatSwing, isPicture),
        ];
        return [.. all.Where(one => one.Holds).Select(one => one.Assumption)];
    }

    // Another value may fit better, and be passed over since more links do too. The check is then no finer than the
    // distance to that value.
    private static double CheckedTo(StatedNumber number, FitResult result)
    {
        IEnumerable<double> halfWidths =
            from tried in result.ModelChoices
            where tried is { IsKept: false, MimicsLinks: true }
            where (tried.Change as OtherValue)?.Overruled.Identity == number.Given.Identity
            select Math.Sqrt(tried.Gain) / StatedValue.Deviations;
        return number.CheckedTo * halfWidths.Append(1).Max();
    }
}
