using System.Security.Cryptography;
using System.Text;

namespace CableFit.Reports.Page;

/// <summary>What all the pages have in common.</summary>
internal static class Document
{
    // Of the script in the first release's reports, which must still play.
    private const string FirstPlayerHash = "PCMrYKsjV9WQ82w0iGwuSNMarT6s7dNQX+KrM+2R3KQ=";

    /// <summary>
    /// A content security policy under which a page works, and one that only pretends to be ours can do nothing.
    /// </summary>
    public static string Policy
    {
        get
        {
            IEnumerable<string> hashes = Scripts
                .Select(script => Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script.Markup))))
                .Append(FirstPlayerHash);
            return $"sandbox allow-scripts; default-src 'none'; img-src data:; style-src 'unsafe-inline'; "
                + $"script-src {string.Join(' ', hashes.Select(hash => $"'sha256-{hash}'"))}";
        }
    }

    private static Html[] Scripts => [Resource("player.js"), Resource("zoom.js")];

    private static Html Style => Resource("report.css");

    /// <summary>A whole page, which needs no other file.</summary>
    public static Html Of(string title, Html body) =>
        Html.Of(
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{title}</title>
            <style>{Style}</style></head>
            <body><main>{body}</main>{Html.Join(Scripts.Select(Embedded))}</body>
            </html>

            """
        );

    /// <summary>A page that was written earlier, with a notice on top.</summary>
    public static string MarkedAsOutdated(string page)
    {
        const string Opening = "<body>";
        const string Notice =
            "<aside class=\"warning\"><p><b>This report is out of date.</b> "
            + "The experiment has changed since it was made. Fit again.</p></aside>";
        int place = page.IndexOf(Opening, StringComparison.Ordinal);
        return place < 0 ? page : page.Insert(place + Opening.Length, Notice);
    }

    public static Html Header(string kind, string name) => Html.Of($"<header><p>{kind}</p><h1>{name}</h1></header>");

    public static Html Banner(Verdict verdict)
    {
        var (trust, headline, detail) = verdict;
        return Html.Of($"<div class=\"verdict {Name(trust)}\"><strong>{headline}</strong><p>{detail}</p></div>");
    }

    public static Html WarningsOf(IReadOnlyList<Finding> findings)
    {
        static Html Entry(Warning warning) =>
            Html.Of(
                $"<div class=\"warning\"><p><b>{warning.Problem}</b> <code>{warning.Code}</code></p>"
                    + $"<p>{warning.Remedy}</p></div>"
            );
        return findings.Count == 0
            ? Html.Empty
            : Html.Join([Html.Of($"<h2>Warnings</h2>"), .. Warnings.Of(findings).Select(Entry)]);
    }

    private static Html Embedded(Html script) => Html.Of($"<script>{script}</script>");

    private static Html Resource(string name)
    {
        using var reader = new StreamReader(typeof(Document).Assembly.GetManifestResourceStream(name)!);
        return new Html(reader.ReadToEnd());
    }
}
