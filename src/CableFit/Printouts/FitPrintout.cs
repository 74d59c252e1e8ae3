using CableFit.Core.Results;
using CableFit.Core.Uncertainty;
using CableFit.Formats;
using CableFit.Formats.Output;

namespace CableFit.Printouts;

/// <summary>What a fit or a reduction says: its verdict, and then its values.</summary>
internal static class FitPrintout
{
    public static Printout Of(ModelFit result, string folder)
    {
        var (verdict, printout) = (Verdict.Of(result), new Printout());
        var cable = result as FitResult;
        printout.Warn(result.Findings);
        printout.Line(verdict.Headline);
        printout.Line(verdict.Detail);
        printout.Remarks(AssumptionWords.Of(result));
        if (cable is not null)
            printout.Remarks(ChoiceWords.OfMarkers(cable), ChoiceWords.Chosen(cable));
        printout.Line();
        printout.Table(
            Array.ConvertAll(result.MainValues, value => Row(value, isReduced: cable?.Reduction is not null))
        );
        printout.Line();
        foreach (
            RecordingFit filmed in cable?.Wholes.Select(whole => whole.Parts[0]).Where(fit => fit.Cameras.Length > 0)
                ?? []
        )
        {
            printout.Table([
                CameraWords.Header,
                .. filmed.Cameras.Select(own =>
                    CameraWords.Row(own.Clip, own.Camera, filmed.Cameras[0].Camera, filmed.Middle)
                ),
            ]);
            printout.Line();
        }

        printout.Remarks(cable is null ? null : ModelWords.OfMaterial(cable), BudgetWords.Advice(result));
        if (cable?.Reduction is { } reduction)
        {
            printout.Table([
                ["links", "error", "other release", "speed-up"],
                .. reduction.Series.Select(ValueWords.Cells),
            ]);
            printout.Line();
        }
        else if (cable is { Recordings: [{ Trial.Rig.HasFriction: true }, ..] })
        {
            printout.Line(ModelWords.OnlyForMotion);
        }
        printout.Written("Report", folder, cable?.Reduction is null ? Command.Fit : Command.Reduce, ResultNames.Report);
        return printout;
    }

    // A reduced model's values are wanted as a set, whether or not each is determined.
    private static string[] Row(FittedValue value, bool isReduced) =>
        [
            value.Name,
            value.IsDetermined || !value.HasInterval || isReduced ? ValueWords.WithUnit(value) : "not determined",
            value.HasInterval ? $"95% interval: {ValueWords.Range(value)}" : ValueWords.Range(value),
        ];
}
