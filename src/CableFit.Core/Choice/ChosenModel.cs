using CableFit.Core.Estimation;

namespace CableFit.Core.Choice;

/// <summary>The model that the recordings call for, and what was tried on the way to it.</summary>
internal sealed record ChosenModel(Hypothesis Hypothesis, ChangeOutcome[] Outcomes)
{
    /// <summary>Other models that fit about as well, or better.</summary>
    public Alternative[] Alternatives { get; init; } = [];

    /// <summary>The same with twice the links, if that was fitted on the way.</summary>
    public Hypothesis? Finer { get; init; }
}

/// <summary>The last word on one change.</summary>
/// <param name="Change">What was tried.</param>
/// <param name="ErrorWith">The mean error of the best model that has it, in metres.</param>
/// <param name="ErrorWithout">That of the same model without it.</param>
/// <param name="Gain">As in <see cref="ResidualStatistics.GainOver"/>.</param>
/// <param name="Needed">The gain at which it earns its place.</param>
internal sealed record ChangeOutcome(Change Change, double ErrorWith, double ErrorWithout, double Gain, double Needed)
{
    /// <inheritdoc cref="Change.StandsIn"/>
    public bool StandsIn { get; init; }

    /// <summary>Whether twice the links do as well without it.</summary>
    public bool MimicsLinks { get; init; }

    /// <summary>Whether it changes the values greatly, and yet fits about as well.</summary>
    public bool IsUndecided { get; init; }

    public bool EarnsItsPlace => Gain > Needed && !StandsIn && !MimicsLinks;

    public bool IsClearlyWorse => Gain < -Math.Abs(Needed);

    public bool IsKept { get; init; }
}
