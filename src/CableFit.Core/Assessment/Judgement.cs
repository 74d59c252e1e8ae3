using CableFit.Core.Observation;
using CableFit.Core.Results;

namespace CableFit.Core.Assessment;

/// <summary>The gravest thing that limits a result, or that nothing does.</summary>
internal enum Grounds
{
    Interrupted,
    Reduction,
    WrongModel,
    DoubtfulTracking,
    WeakGeometry,
    ImplausibleInput,
    InputDisagrees,
    RoughMatch,
    NotDetermined,
    LoadPlace,
    ShortRecording,
    NotConverged,
    PoorPrediction,
    Sound,
}

/// <summary>How far a result can be relied on, and why.</summary>
internal sealed record Judgement(Trust Trust, Grounds Grounds)
{
    // Of the markers' movement. A reduced model with a larger error is visibly another swing.
    private const double RoughReduction = 0.05;

    public static Judgement Of(ModelFit result)
    {
        Grounds grounds = GroundsOf(result);
        Trust trust = grounds switch
        {
            Grounds.Interrupted or Grounds.WrongModel => Trust.None,
            Grounds.Reduction => TrustInReduction(result),
            Grounds.Sound => Trust.Good,
            _ => Trust.Limited,
        };
        return new Judgement(trust, grounds);
    }

    private static Grounds GroundsOf(ModelFit result)
    {
        if (result.Status == StopReason.Interrupted)
            return Grounds.Interrupted;
        if (result is FitResult { Reduction: not null })
            return Grounds.Reduction;
        if (result.Has(FindingCodes.PoorFit) && result.IsWrongModel)
            return Grounds.WrongModel;
        if (result.FittedMatches.Any(recording => recording.Recording.IsInDoubt))
            return Grounds.DoubtfulTracking;
        if (result.Findings.Any(finding => finding is WeakGeometry { IsGrave: true }))
            return Grounds.WeakGeometry;
        if (result.Has(FindingCodes.ImplausibleInput))
            return Grounds.ImplausibleInput;
        if (result.Has(FindingCodes.InputDisagrees))
            return Grounds.InputDisagrees;
        if (result.Has(FindingCodes.PoorFit))
            return Grounds.RoughMatch;
        if (!result.MainValues.All(value => value.IsDetermined))
            return Grounds.NotDetermined;
        if (result.Has(FindingCodes.LoadPlace))
            return Grounds.LoadPlace;
        if (result.Has(FindingCodes.ShortRecording))
            return Grounds.ShortRecording;
        if (result.Status is not (StopReason.Converged or StopReason.Plateau))
            return Grounds.NotConverged;
        return result.Has(FindingCodes.PoorPrediction) ? Grounds.PoorPrediction : Grounds.Sound;
    }

    private static Trust TrustInReduction(ModelFit result)
    {
        if (result.IsWrongModel)
            return Trust.None;
        return result.WorstFitted.InlierError / result.WorstFitted.Travel > RoughReduction ? Trust.Limited : Trust.Good;
    }
}
