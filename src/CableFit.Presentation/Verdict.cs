using CableFit.Core.Assessment;
using CableFit.Core.Observation;
using CableFit.Core.Results;

namespace CableFit.Presentation;

/// <summary>The first thing that a reader is told: how far the result can be relied on.</summary>
internal sealed record Verdict(Trust Trust, string Headline, string Detail)
{
    public static Verdict Of(ModelFit result)
    {
        var (trust, grounds) = Judgement.Of(result);
        return new Verdict(trust, HeadlineOf(result, grounds), DetailOf(result, grounds));
    }

    /// <summary>A result as it is listed and stored.</summary>
    public static ResultSummary Summary(ModelFit result)
    {
        var (trust, headline, detail) = Of(result);
        (string, string)[] warnings =
        [
            .. Warnings.Of(result.Findings).Select(warning => (warning.Code, warning.Message)),
        ];
        return new ResultSummary(
            result.Experiment.Name,
            result.Status,
            trust,
            $"{headline} {detail}",
            result.Values,
            result.Error,
            warnings,
            result.LinkCount
        )
        {
            Material = (result as FitResult)?.Material,
            Assumptions = AssumptionWords.Of(result),
        };
    }

    private static string HeadlineOf(ModelFit result, Grounds grounds) =>
        grounds switch
        {
            Grounds.Interrupted => "Interrupted: these are only the best values so far.",
            Grounds.Reduction when result is FitResult { Reduction: { } reduction } => Invariant(
                $"{result.LinkCount} links follow the {reduction.Fine.Rig.Count}-link model to "
                    + $"{Millimetres(result.Error.Mean)} on average."
            ),
            Grounds.WrongModel
                when result.Findings.Any(finding => finding is PoorMatch { Symptoms: [HeldFarEnd, ..] }) =>
                "This looks like a span, but was fitted with a free end. Do not use these values.",
            Grounds.WrongModel => "The model does not match the recording. Do not use these values.",
            Grounds.DoubtfulTracking => "The tracking is in doubt: check its picture before you use these values.",
            Grounds.WeakGeometry =>
                "The cameras do not fix the swing well: the values may be off by more than their intervals.",
            Grounds.ImplausibleInput => "A number looks like a slip: check it before you use these values.",
            Grounds.InputDisagrees =>
                "The motion disagrees with the experiment: check that before you use these values.",
            Grounds.RoughMatch =>
                "The model matches the recording only roughly: the values may be off by more than their intervals.",
            Grounds.NotDetermined => $"The model matches the recording, but {Undetermined(result)} not determined.",
            Grounds.LoadPlace => "The model matches the recording, but its stiffness depends on the load's place.",
            Grounds.ShortRecording => "The recording is short: the values may be off by more than their intervals.",
            Grounds.NotConverged => "The fit stopped before its values had settled.",
            Grounds.PoorPrediction => "The model matches the fitted recordings, but predicts another poorly.",
            _ => "The model matches the recording, and every value is determined.",
        };

    private static string DetailOf(ModelFit result, Grounds grounds) =>
        grounds switch
        {
            Grounds.Interrupted => $"The mean error is {Millimetres(result.Error.Mean)}.",
            Grounds.Reduction =>
                $"On a release that was not fitted the error is {Millimetres(result.Matches[^1].Error.Mean)}. "
                    + $"The values belong to the reduced model, not to the material.",
            Grounds.Sound when result.Has(FindingCodes.CoarseModel) && result is FitResult { Material: null } =>
                Invariant(
                    $"{Errors(result)} The values belong to this {result.LinkCount}-link model, not to the material."
                ),
            _ => Doubts(result) + Errors(result),
        };

    private static string Undetermined(ModelFit result)
    {
        string[] keys =
        [
            .. result.MainValues.Where(value => !value.IsDetermined).Select(value => value.Key).Distinct(),
        ];
        return $"{Quantity.Listed(keys)} {(keys.Length == 1 ? "is" : "are")}";
    }

    private static string Doubts(ModelFit result)
    {
        IEnumerable<Finding> doubts = result.Findings.Where(finding =>
            finding
                is DoubtfulTracking
                    or WeakGeometry { IsGrave: true }
                    or ImplausibleInput
                    or InputDisagrees
                    or NotDetermined
                    or Indistinguishable
                    or LoadPlace
                    or ShortRecording
        );
        return string.Concat(Warnings.Of(doubts).Select(warning => warning.Problem + " "));
    }

    private static string Errors(ModelFit result)
    {
        IEnumerable<string> checks = result
            .Matches.Where(recording => recording.IsCheck)
            .Select(check => $" {check.Name} is predicted to {Millimetres(check.Error.Mean)}.");
        string noise = Millimetres(result.WorstFitted.Noise);
        return $"The mean error is {Millimetres(result.Error.Mean)}, with tracking noise of {noise} in each coordinate."
            + string.Concat(checks);
    }
}
