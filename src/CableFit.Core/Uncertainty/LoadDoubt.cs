using CableFit.Core.Choice;
using CableFit.Core.Estimation;

namespace CableFit.Core.Uncertainty;

/// <summary>
/// A load that lies a little beyond the tip would match the recordings as well, with another bending stiffness.
/// </summary>
/// <remarks>
/// One load hardly tells its offset from the stiffness, so the offset is not fitted. Its effect is shown instead.
/// </remarks>
/// <param name="Offset">The one that was tried.</param>
/// <param name="Stiffness">The bending stiffness that goes with it.</param>
internal sealed record LoadDoubt(double Offset, double Stiffness)
{
    // Of the cable's length: about half the size of a weight that one would hang on it.
    private const double OffsetShare = 0.05;

    // Of the whole mass. The offset of a lighter load moves the stiffness by a few percent at most.
    private const double HeavyLoad = 0.15;

    /// <summary>
    /// Null if the user has placed the load, or its place does not matter, or the recordings rule the offset out.
    /// </summary>
    public static LoadDoubt? Of(FitContext context, Candidate answer)
    {
        var (chosen, residuals) = answer;
        if (!CouldMatter(chosen) || residuals.AreOnlyNoise || residuals.AreOutOfStep)
            return null;
        context.Report(new Stage.TryingLoadOffset());
        double offset = OffsetShare * chosen.Estimate.FirstModel.Length;
        Hypothesis moved = chosen.With(chosen.Model.With(Parameter.LoadOffset, offset));
        Estimate seed = new Search(Candidate.ContextBeside(answer, context), moved.Free).Follow(
            moved.Estimate,
            Search.WindowFromClose
        );
        if (Candidate.Settled(context, moved with { Estimate = seed }, residuals) is not { } other)
            return null;
        double stiffness = other.Hypothesis.Model.Value(Parameter.BendingStiffness);
        bool differs = Math.Abs(stiffness / chosen.Model.Value(Parameter.BendingStiffness) - 1) > Refinement.Coarse;
        return differs && residuals.GainOver(other.Residuals) < ModelChoice.Needed(1)
            ? new LoadDoubt(offset, stiffness)
            : null;
    }

    private static bool CouldMatter(Hypothesis chosen)
    {
        CableModel[] cables = Array.ConvertAll(chosen.Datasets, dataset => dataset.ModelOf(chosen.Model));
        return chosen.Keys.Contains(Parameter.BendingStiffness)
            && !cables.Any(cable => cable.Has(Parameter.LoadOffset) || cable.Ends.IsHeld)
            && cables.Any(cable => cable.Value(Parameter.TipMass) >= HeavyLoad * cable.TotalMass);
    }
}
