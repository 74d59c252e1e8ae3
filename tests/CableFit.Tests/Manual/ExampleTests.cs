using System.Diagnostics;
using System.Text.RegularExpressions;
using CableFit.Core.Observation;
using CableFit.Formats.Experiments;
using CableFit.Formats.Tables;

namespace CableFit.Tests.Manual;

/// <summary>The manual's commands and files are run as they stand on its pages.</summary>
public partial class ExampleTests : Lab
{
    private const string Launcher = "./cablefit ";

    public static TheoryData<string> PagesWithCommands =>
        [.. ManualPage.All.Where(page => CommandsOf(page).Any()).Select(page => page.Name)];

    public static TheoryData<string> Experiments => [.. ManualPage.All.SelectMany(page => page.Snippets("toml"))];

    [SkippableTheory]
    [MemberData(nameof(PagesWithCommands))]
    public void CommandsWorkInTheirOrder(string page)
    {
        Furnish();
        foreach (string command in CommandsOf(ManualPage.Named(page)))
        {
            if (command.StartsWith(Launcher + "ui", StringComparison.Ordinal))
                Serves(command);
            else
                Assert.NotEmpty(Runs(command));
        }
    }

    [Theory]
    [MemberData(nameof(Experiments))]
    public void AnExperimentIsReadOnceItHasARecordingAndACableOrAMechanism(string snippet)
    {
        Settings settings = Settings.Parse(snippet, At("experiment.toml"));
        Key markers = settings[Keys.MarkersAt] is null ? Keys.MarkersCount : Keys.MarkersAt;
        (Key Key, object Value)[] rest =
        [
            (Keys.CableLength, 2.585),
            (Keys.CableMassPerLength, 0.14),
            (markers, 12.0),
            (Keys.RecordingFile, "tracks.csv"),
        ];
        if (MechanismReader.IsAlone(settings))
            rest = rest[^1..];
        foreach (var (key, value) in rest.Where(needed => settings[needed.Key] is null))
            settings.Set(key, value, key.Flag);
        Assert.NotEmpty(new ExperimentReader(settings, Purpose.Fit).Read().Recordings);
    }

    [Fact]
    public void TheCorrectionsAreRead()
    {
        string path = Write("corrections.csv", ManualPage.Named("docs/workbench.md").Snippets("csv").Single());
        Correction[] read = [.. CorrectionsFile.Of(new RecordingSource("", "") { CorrectionsPath = path }, 12)];
        Assert.Equal([new Correction(60, 6, new Point(812.5, 640.25)), new Correction(61, 6, Point.Unseen)], read);
    }

    [SkippableFact]
    public void TheDemosResultsLoadInPythonAndHaveTheFilesThatMatlabIsTold()
    {
        Furnish();
        Runs(Launcher + "demo");
        ManualPage page = ManualPage.Named("docs/results.md");
        Write("load.py", page.Snippets("python").Single());
        Assert.StartsWith("good 0.014", Runs("python3 load.py"), StringComparison.Ordinal);

        MatchCollection files = QuotedPath().Matches(page.Snippets("matlab").Single());
        Assert.NotEmpty(files);
        Assert.All(files, file => Assert.True(File.Exists(At(file.Groups[1].Value))));
    }

    [Fact]
    public void NoSnippetIsOfAKindThatNoTestReads()
    {
        string[] tested = ["sh", "toml", "csv", "python", "matlab", "csharp", "mermaid"];
        Assert.All(ManualPage.All.SelectMany(page => page.Blocks), block => Assert.Contains(block.Info, tested));
    }

    // The others install, build or pack, which scripts/check-packages tries. A bare ./cablefit is only its name.
    private static IEnumerable<string> CommandsOf(ManualPage page) =>
        page.ShellLines.Concat(page.InlineCode).Where(line => line.StartsWith(Launcher, StringComparison.Ordinal));

    [GeneratedRegex("'([^']+/[^']+)'")]
    private static partial Regex QuotedPath();

    private void Serves(string command)
    {
        using Process server = Type(command);
        string? first = server.StandardOutput.ReadLine();
        server.Kill();
        server.WaitForExit();
        Assert.Contains("http://127.0.0.1:", first, StringComparison.Ordinal);
    }
}
