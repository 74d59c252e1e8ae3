using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace CableFit.Reports.Page;

/// <summary>
/// Markup. Whatever is put into it is escaped unless it is markup itself, so a user's text stays text.
/// </summary>
internal readonly record struct Html(string Markup)
{
    public static Html Empty => new("");

    public static Html Of(ref Builder markup) => new(markup.ToString());

    public static Html Text(string text) => new(WebUtility.HtmlEncode(text));

    public static Html Join(params IEnumerable<Html> parts) =>
        new(string.Join('\n', parts.Select(part => part.Markup)));

    public static Html Paragraph(string text) => Of($"<p>{text}</p>");

    /// <summary>One for each remark that there is.</summary>
    public static Html Paragraphs(params string?[] remarks) =>
        Join(remarks.OfType<string>().Where(remark => remark.Length > 0).Select(Paragraph));

    /// <summary>A table whose first column names its rows. It scrolls sideways on a narrow page.</summary>
    public static Html Table(string[] header, IEnumerable<IEnumerable<Html>> rows, string style = "")
    {
        static Html Cell(Html cell, int column) =>
            column == 0 ? Of($"<th scope=\"row\">{cell}</th>") : Of($"<td>{cell}</td>");
        Html names = Join(header.Select(name => Of($"<th scope=\"col\">{name}</th>")));
        Html head = header.Length == 0 ? Empty : Of($"<thead><tr>{names}</tr></thead>");
        Html body = Join(rows.Select(cells => Of($"<tr>{Join(cells.Select(Cell))}</tr>")));
        return Of(
            $"<div class=\"scroll\" tabindex=\"0\"><table class=\"{style}\">{head}<tbody>{body}</tbody></table></div>"
        );
    }

    public static Html Table(string[] header, IEnumerable<IEnumerable<string>> rows, string style = "") =>
        Table(header, rows.Select(row => row.Select(Text)), style);

    [InterpolatedStringHandler]
    internal readonly ref struct Builder(int literalLength, int formattedCount)
    {
        private readonly StringBuilder markup = new(literalLength + formattedCount);

        public void AppendLiteral(string literal) => markup.Append(literal);

        public void AppendFormatted(Html html) => markup.Append(html.Markup);

        public void AppendFormatted(string text) => AppendFormatted(Text(text));

        public void AppendFormatted(double number, string format = "0.####") =>
            markup.Append(number.ToString(format, CultureInfo.InvariantCulture));

        public override string ToString() => markup.ToString();
    }
}
