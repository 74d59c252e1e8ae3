using System.Text.RegularExpressions;
using CableFit.Core.Results;
using CableFit.Core.Uncertainty;
using CableFit.Formats.Tables;

namespace CableFit.Formats.Output;

/// <summary>A batch as one table, with a row for each run.</summary>
internal static partial class SummaryTable
{
    private static readonly string[] Parts = ["", ".low", ".high", ".determined"];

    public static void Write(TextWriter writer, Campaign campaign)
    {
        FittedValue[] kinds = Campaign.Kinds(campaign.Runs);
        string[] header =
        [
            "run",
            "status",
            "trust",
            "odd",
            .. kinds.SelectMany(kind => Parts.Select(part => kind.Name + part)),
            "error.mean",
            "error.rms",
            "error.max",
            "links",
            "warnings",
            "message",
            "report",
        ];
        TableWriter.Write(writer, campaign.Runs.Select(run => Row(run, kinds, campaign.Oddity(run))).Prepend(header));
    }

    private static string[] Row(CampaignRun run, FittedValue[] kinds, string oddity)
    {
        ResultSummary? result = run.Result;
        static string Number(double? value) => TableWriter.Cell(value ?? double.NaN, "R");
        static string Flag(bool? value) =>
            value is null ? ""
            : value.Value ? "1"
            : "0";
        return
        [
            AsText(run.Name),
            run.Status,
            result is null ? "" : Quantity.Name(result.Trust),
            Flag(result is null ? null : oddity.Length > 0),
            .. kinds
                .Select(kind => run.ValueOf(kind.Name))
                .SelectMany(value =>
                    new[] { Number(value?.Value), Number(value?.Low), Number(value?.High), Flag(value?.IsDetermined) }
                ),
            Number(result?.Error.Mean),
            Number(result?.Error.Rms),
            Number(result?.Error.Max),
            Number(result?.Links),
            string.Join(' ', result?.Warnings.Select(warning => warning.Code).Distinct() ?? []),
            AsText(run.Problem ?? oddity),
            result is null ? "" : AsText($"{run.Name}/{ResultFiles.Report}"),
        ];
    }

    // A spreadsheet takes a cell that begins with one of these signs for a formula, and in some locales it parts cells at semicolons.
    private static string AsText(string text) =>
        FormulaStart().Replace(string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter)), "'");

    [GeneratedRegex("""(?<=^|;)(?=[\s"]*[=+\-@＝＋－＠])""")]
    private static partial Regex FormulaStart();
}
