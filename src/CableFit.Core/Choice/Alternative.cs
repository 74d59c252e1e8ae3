using CableFit.Core.Estimation;

namespace CableFit.Core.Choice;

/// <summary>A model that was not taken, although it fits about as well as the chosen one, or better.</summary>
/// <param name="Change">By which it differs.</param>
/// <param name="Other">That model.</param>
/// <param name="Chosen">The chosen one, as well fitted as the other is.</param>
internal sealed record Alternative(Change Change, Candidate Other, Candidate Chosen)
{
    /// <summary>Whether it would have been chosen, had the user left the choice to the fit.</summary>
    public bool IsTakenBack { get; init; }

    /// <summary>Whether the lack of the change is a cause of the chosen model's misfit.</summary>
    public bool IsCause => Change.IsIn(Other.Hypothesis) && Other.Residuals.AreClearlyBelow(Chosen.Residuals);

    /// <summary>What it gives for a value of the chosen model; null if it has no such value.</summary>
    public double? ValueOf(FreeValue value) =>
        Other.Hypothesis.Free.Any(own => own.Identity == value.Identity)
            ? Change.TrueValue(Other.Hypothesis, value)
            : null;
}
