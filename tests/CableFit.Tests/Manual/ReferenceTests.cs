using System.Text.RegularExpressions;
using CableFit.Tests.Architecture;

namespace CableFit.Tests.Manual;

/// <summary>Whatever the manual names exists: pages, headings, scripts, keys, flags and types.</summary>
public partial class ReferenceTests : Scratch
{
    private static readonly string[] Commands =
    [
        "demo",
        "ui",
        "fit",
        "track",
        "simulate",
        "modes",
        "reduce",
        "batch",
        "convert",
        "calibrate",
        "init",
    ];

    public static TheoryData<string> Pages => [.. ManualPage.All.Select(page => page.Name)];

    [Theory]
    [MemberData(nameof(Pages))]
    public void LinksLeadToFilesAndHeadings(string name)
    {
        ManualPage page = ManualPage.Named(name);
        foreach (string[] link in page.Links.Where(url => !url.Contains("://")).Select(url => url.Split('#')))
        {
            string target = Path.GetFullPath(link[0] is "" ? Path.GetFileName(name) : link[0], page.Folder);
            Assert.True(Path.Exists(target), link[0]);
            if (link is [_, var anchor])
                Assert.Contains(anchor, ManualPage.Named(ManualPage.NameOf(target)).Anchors);
        }
    }

    [Fact]
    public void TheReadmeListsEveryPage()
    {
        IEnumerable<string> pages = ManualPage.All.Select(page => page.Name).Except(["README.md"]);
        Assert.Empty(pages.Except(ManualPage.Named("README.md").Links));
    }

    [Fact]
    public void ScriptsExist()
    {
        string[] scripts = Named(Script());
        Assert.NotEmpty(scripts);
        Assert.All(scripts, script => Assert.True(File.Exists(Path.Combine(Checkout.Root, script))));
    }

    [Fact]
    public void KeysExistAndEachIsExplained()
    {
        string[] tables = [.. Keys.All.Select(key => key.Table)];
        string[] endings = ["json", "csv", "svg", "html", "toml"];
        bool IsKey(string[] parts) => tables.Contains(parts[0]) && !endings.Contains(parts[^1]);
        Assert.All(Named(DottedName()).Where(name => IsKey(name.Split('.'))), Keys.RequireKnown);

        IEnumerable<string> explained = ManualPage.Named("docs/experiment-file.md").InlineCode;
        Assert.Empty(Keys.All.Select(key => key.Name).Except(explained));
    }

    [Fact]
    public void FlagsExist()
    {
        string help = string.Concat(Commands.Select(command => Run(command, "--help", "all").Output));
        Assert.Empty(Named(Flag()).Except(Flag().Matches(help).Select(flag => flag.Value)));
    }

    [Theory]
    [InlineData("docs/architecture.md")]
    [InlineData("CONTRIBUTING.md")]
    public void TypesAndMembersExist(string page)
    {
        IEnumerable<string> NamesIn(Mono.Cecil.TypeDefinition type) =>
            [
                .. type.Namespace.Split('.'),
                type.Name.Split('`')[0],
                .. type.Methods.Select(method => method.Name),
                .. type.Properties.Select(property => property.Name),
                .. type.Fields.Select(field => field.Name),
            ];
        string[] tests = [.. typeof(ReferenceTests).Assembly.GetTypes().Select(type => type.Name)];
        IEnumerable<string> names = ManualPage.Named(page).InlineCode.Where(code => TypeName().IsMatch(code));
        Assert.Empty(
            names.SelectMany(name => name.Split('.')).Except(Compiled.Types.SelectMany(NamesIn)).Except(tests)
        );
    }

    [Fact]
    public void AFirstFitIsShownADozenFlagsAndTheGroupsHaveTheRest()
    {
        string[] FlagsOf(params string[] group) =>
            [.. ListedFlag().Matches(Run(["fit", "--help", .. group]).Output).Select(flag => flag.Groups[1].Value)];
        string[] first = FlagsOf();
        string[] grouped = [.. Cli.FlagGroup.All.SelectMany(group => FlagsOf(group.Name))];

        Assert.Equal(12, first.Length);
        Assert.Equal(grouped.Distinct(), grouped);
        Assert.Equal(FlagsOf("all").Order(), first.Union(grouped).Order());
    }

    // In code that is not another program's command.
    private static string[] Named(Regex pattern) =>
        [
            .. ManualPage
                .All.SelectMany(page => page.InlineCode.Concat(page.ShellLines))
                .Select(code => OtherProgramsWords().Replace(code, ""))
                .SelectMany(code => pattern.Matches(code).Select(match => match.Value))
                .Distinct(),
        ];

    [GeneratedRegex(@"^(dotnet|sudo) .*| -- .*|(?<=^scripts/\S+) .*")]
    private static partial Regex OtherProgramsWords();

    [GeneratedRegex(@"^(scripts|benchmarks|\.ci)/[a-z-]+")]
    private static partial Regex Script();

    [GeneratedRegex(@"(?<![\w./\]-])[a-z_]+(\.[a-z_]+)+(?![\w.])")]
    private static partial Regex DottedName();

    [GeneratedRegex("--[a-z][a-z-]*")]
    private static partial Regex Flag();

    [GeneratedRegex("^  (--[a-z-]+)", RegexOptions.Multiline)]
    private static partial Regex ListedFlag();

    [GeneratedRegex(@"^[A-Z]\w*[a-z]\w*(\.[A-Z]\w+)*$")]
    private static partial Regex TypeName();
}
