using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace CableFit.Tests.Support;

/// <summary>A page of the manual, read as GitHub reads it.</summary>
/// <param name="Name">Its path in the checkout.</param>
/// <param name="Document">Its content.</param>
internal sealed record ManualPage(string Name, MarkdownDocument Document)
{
    private static readonly MarkdownPipeline GitHub = new MarkdownPipelineBuilder()
        .UsePipeTables()
        .UseAutoIdentifiers(AutoIdentifierOptions.GitHub)
        .Build();

    public static ManualPage[] All { get; } =
    [
        .. new[] { "", "docs", "datasets" }
            .SelectMany(folder => Directory.GetFiles(Path.Combine(Checkout.Root, folder), "*.md"))
            .Order(StringComparer.Ordinal)
            .Select(file => new ManualPage(NameOf(file), Markdown.Parse(File.ReadAllText(file), GitHub))),
    ];

    public string Folder => Path.GetDirectoryName(Path.Combine(Checkout.Root, Name))!;

    /// <summary>What stands between backticks.</summary>
    public IEnumerable<string> InlineCode => Document.Descendants<CodeInline>().Select(code => code.Content);

    public IEnumerable<string> Links => Document.Descendants<LinkInline>().Select(link => link.Url!);

    public IEnumerable<string> Anchors =>
        Document.Descendants<HeadingBlock>().Select(heading => heading.GetAttributes().Id!);

    public IEnumerable<FencedCodeBlock> Blocks => Document.Descendants<FencedCodeBlock>();

    public IEnumerable<string> ShellLines =>
        Snippets("sh").SelectMany(code => code.Replace("\\\n", "", StringComparison.Ordinal).Split('\n'));

    /// <summary>The text between double quotes, outside code.</summary>
    public IEnumerable<string> Quotes =>
        Document
            .Descendants<ParagraphBlock>()
            .Select(paragraph => string.Concat(paragraph.Inline!.Descendants<LiteralInline>()))
            .SelectMany(text => text.Split('"').Where((_, index) => index % 2 == 1));

    public static ManualPage Named(string name) => All.Single(page => page.Name == name);

    public static string NameOf(string file) => Path.GetRelativePath(Checkout.Root, file).Replace('\\', '/');

    public IEnumerable<string> Snippets(string language) =>
        Blocks.Where(block => block.Info == language).Select(block => block.Lines.ToString());
}
