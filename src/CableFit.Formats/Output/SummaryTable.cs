using System.Text.RegularExpressions;
using CableFit.Core.Assessment;
using CableFit.Core.Uncertainty;
using CableFit.Formats.Tables;

namespace CableFit.Formats.Output;

/// <summary>A batch as one table, with a row for each run.</summary>
internal static partial class SummaryTable
{
    private static readonly string[] Parts = ["", ".low", ".high", ".determined"];

    // After all the others, so that those keep their places.
    private static readonly string[] TotalParts = [".total_low", ".total_high"];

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
            .. kinds.SelectMany(kind => TotalParts.Select(part => kind.Name + part)),
        ];
        IEnumerable<string[]> rows = campaign.Runs.Select(run =>
            Row(run, kinds, CampaignWords.Anomalies(campaign, run))
        );
        TableWriter.Write(writer, rows.Prepend(header));
    }

    private static string[] Row(CampaignRun run, FittedValue[] kinds, string anomalies)
    {
        ResultSummary? result = run.Result;
        return
        [
            AsText(run.Name),
            Quantity.Name(run.Status),
            result is null ? "" : Quantity.Name(result.Trust),
            Flag(result is null ? null : anomalies.Length > 0),
            .. kinds.Select(run.ValueLike).SelectMany(Cells),
            Number(result?.Error.Mean),
            Number(result?.Error.Rms),
            Number(result?.Error.Max),
            Number(result?.Links),
            string.Join(' ', result?.Warnings.Select(warning => warning.Code).Distinct() ?? []),
            AsText(run.Problem ?? anomalies),
            result is null ? "" : AsText($"{run.Name}/{ResultNames.Report}"),
            .. kinds
                .Select(run.ValueLike)
                .SelectMany(value => new[] { Number(value?.TotalLow), Number(value?.TotalHigh) }),
        ];
    }

    private static string[] Cells(FittedValue? value) =>
        [Number(value?.Value), Number(value?.Low), Number(value?.High), Flag(value?.IsDetermined)];

    private static string Number(double? value) => TableWriter.Cell(value ?? double.NaN, "R");

    private static string Flag(bool? value) => value is { } known ? Number(known ? 1 : 0) : "";

    // A spreadsheet takes a cell that begins with one of these signs for a formula, and in some locales it separates
    // cells at semicolons.
    private static string AsText(string text) =>
        FormulaStart().Replace(string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter)), "'");

    [GeneratedRegex("""(?<=^|;)(?=[\s"]*[=+\-@＝＋－＠])""")]
    private static partial Regex FormulaStart();
}
