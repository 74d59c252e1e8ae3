using CableFit.Core.Estimation;

namespace CableFit.Core.Choice;

/// <summary>
/// Where to look for a wrong length that the stiffness has made up for, as it nearly can for a stiff cable in a
/// picture.
/// </summary>
internal static class HiddenLength
{
    /// <summary>Of the length. If the motion checks it no better, a slip of 10% can go unnoticed.</summary>
    public const double Checked = 0.04;

    // Of the length: how well the motion checks it. Below the first, too few links cannot hide more than a few percent.
    // Above the second, no slip could gain enough to be believed.
    private const double FirmCheck = 0.004,
        NoCheck = 0.1;

    // The slopes across friction's corners are rough, and so promise a check about this many times as fine as it is.
    private const double OverpromiseWithFriction = 3;

    // In logarithms. The valley is so flat that a fit stays where it began, so one begins at a slip to each side.
    private static readonly double[] Slips = [-0.1, 0.1];

    public static bool IsPossible(OtherValue length, Candidate fit)
    {
        if (fit.Residuals.AreMisfit)
            return false;
        bool hasFriction = fit.Hypothesis.Estimate.FirstModel.HasFriction;
        double promised = fit.Residuals.Promises.HalfWidthIfOverruled(length.Overruled);
        return promised > (hasFriction ? FirmCheck / OverpromiseWithFriction : FirmCheck) && promised < NoCheck;
    }

    /// <summary>Whether the motion cannot tell a quite different length from the stated one.</summary>
    public static bool IsFarButAsGood(OtherValue length, Attempt attempt) =>
        Math.Abs(length.Overruled.Read(attempt.Model.Hypothesis.Estimate)) > Checked
        && attempt.Outcome.Gain > -NearMisses.CloseCall;

    /// <summary>With the length overruled, and all else moved to suit it.</summary>
    public static Hypothesis[] Seeds(OtherValue length, Candidate fit)
    {
        StatedValue free = length.Overruled;
        return
        [
            .. from slip in Slips
            let moved = fit.Residuals.Promises.AlongValley(free, slip)
            where moved is not null
            select new Hypothesis(moved, fit.Hypothesis.Free).With(free, free.ToValue(slip)),
        ];
    }
}
