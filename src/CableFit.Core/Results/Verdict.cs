using CableFit.Core.Optimization;
using static CableFit.Core.Results.Quantity;

namespace CableFit.Core.Results;

/// <summary>The first thing that a reader is told: how far the result can be relied on.</summary>
internal sealed record Verdict(Trust Trust, string Headline, string Detail)
{
    public static Verdict Of(FitResult result)
    {
        RecordingFit worst = result.Fitted.MaxBy(recording => recording.TameError / recording.Travel)!;
        double share = worst.TameError / worst.Travel;
        string error = $"The mean error is {Millimetres(result.Error.Mean)}";
        if (result.Status == StopReason.Interrupted)
            return new(Trust.None, "Interrupted: these are only the best values so far.", $"{error}.");
        if (result.Reduction is { } reduction)
        {
            return new(
                result.IsHopeless ? Trust.None
                    : share > 0.05 ? Trust.Limited
                    : Trust.Good,
                Invariant(
                    $"{result.Model.LinkCount} links follow the {reduction.Fine.Rig.Count}-link model to {Millimetres(result.Error.Mean)} on average."
                ),
                $"On a release that was not fitted the error is {Millimetres(result.Recordings[^1].Error.Mean)}. The values belong to the reduced model, not to the material."
            );
        }

        string detail =
            $"{error}, with tracking noise of {Millimetres(worst.Noise)} in each coordinate."
            + string.Concat(
                result
                    .Recordings.Where(recording => recording.IsCheck)
                    .Select(check => $" {check.Name} is predicted to {Millimetres(check.Error.Mean)}.")
            );
        string[] open = [.. result.Values.Where(value => !value.IsDetermined).Select(value => value.Key).Distinct()];
        string undetermined = string.Concat(
            result
                .Warnings.Where(warning => warning.Code is Diagnosis.NotDetermined or Diagnosis.LoadPlace)
                .Select(warning => warning.Problem + " ")
        );
        if (result.Warns(Diagnosis.PoorFit))
        {
            return result.IsHopeless
                ? new(Trust.None, "The model does not match the recording. Do not use these values.", detail)
                : new(
                    Trust.Limited,
                    "The model matches the recording only roughly: the values may be off by more than their intervals.",
                    undetermined + detail
                );
        }
        if (open.Length > 0)
            return new(
                Trust.Limited,
                $"The model matches the recording, but {string.Join(" and ", open)} {(open.Length == 1 ? "is" : "are")} not determined.",
                undetermined + detail
            );
        if (result.Warns(Diagnosis.LoadPlace))
            return new(
                Trust.Limited,
                "The model matches the recording, but its stiffness depends on the load's place.",
                undetermined + detail
            );
        if (result.Status is not (StopReason.Converged or StopReason.Plateau))
            return new(Trust.Limited, "The fit stopped before its values had settled.", detail);
        if (result.Warns(Diagnosis.PoorPrediction))
            return new(Trust.Limited, "The model matches the fitted recordings, but predicts another poorly.", detail);
        return new(
            Trust.Good,
            "The model matches the recording, and every value is determined.",
            detail
                + (
                    result.Warns(Diagnosis.CoarseModel)
                        ? Invariant(
                            $" The values belong to this {result.Model.LinkCount}-link model, not to the material."
                        )
                        : ""
                )
        );
    }
}
