using CableFit.Core.Choice;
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
            && lengths.All(length => length.CheckedTo < HiddenLength.Checked * length.Given.Stated)
            && !result.ModelChoices.Any(tried => tried is { IsUndecided: true, IsKept: false });

        // In a picture, gravity checks the length and the clock against each other.
        bool isClockChecked =
            result.Fitted.Any(fit => fit.Recording.LacksScale)
            && isLengthChecked
            && !lengths.Any(length => length.Given.IsOverruled);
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
}
