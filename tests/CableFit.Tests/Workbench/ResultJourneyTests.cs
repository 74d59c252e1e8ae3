using System.Text.RegularExpressions;
using CableFit.Tests.Formats;
using Microsoft.Playwright;

namespace CableFit.Tests.Workbench;

/// <summary>What is done with a result: remedies, campaigns, reducing and the report, in Chromium.</summary>
public partial class ResultJourneyTests : WorkbenchTest
{
    private const string Swing = "[[recording]]\nfile = 'swing.csv'\n";

    private ILocator Verdict => Page.Locator("#verdict");

    [Fact]
    public async Task AWarningNamesAFieldAndOneClickAppliesItsValue()
    {
        Write("lab/swing.csv", Swinging());
        await Open();
        await Button("swing.csv").ClickAsync();
        await Step("Cable");
        await Fill(("Length", "2.585"), ("Cable mass", "0.1409"), ("Tip mass", "1381"));
        await Fit();
        ILocator warnings = Page.Locator("#warnings");
        await Expect(warnings).ToContainTextAsync("“Tip mass” is 1381 kg");
        await Expect(Page.Locator("[data-panel=fit]")).Not.ToContainTextAsync(AnyKey(), new() { UseInnerText = true });
        await Look("9-remedy");

        await FitBy(Button("Set “Tip mass” to 1381 g, and fit again").First);
        await Expect(Verdict).ToHaveClassAsync("note good");
        Check.Near(0.0140667, await Shown("cable.bending_stiffness"), 0.1);
        await Look("9-remedied");

        await Button("Take that back").ClickAsync();
        await Expect(Page.Locator("#outdated")).ToBeVisibleAsync();
        await Saved("lab/swing.toml", "tip_mass = 1381\n");
    }

    [Fact]
    public async Task ASecondTabAndTheReportMarkAResultThatIsOutOfDateAndTheModelIsReduced()
    {
        Write("lab/swing.csv", Swinging());
        Assert.Equal(0, Run("fit", Write("lab/swing.toml", ExperimentTests.Rope + Swing)).Status);
        await Open();
        await Link("swing").ClickAsync();
        IPage second = await Page.Context.NewPageAsync();
        await second.GotoAsync(Page.Url);
        await Expect(second.Locator("#verdict")).ToHaveClassAsync("note good");
        await Expect(second.Locator("#outdated")).ToBeHiddenAsync();
        await Step("Cable");
        await Field("Tip mass").FillAsync("1.38");
        await Expect(second.Locator("#outdated")).ToBeVisibleAsync();
        await Look(second, "9-second-tab");
        await Step("Fit");
        await Expect((await OpenReport()).Locator("body")).ToContainTextAsync("This report is out of date");
        await Fit();
        await Expect(second.Locator("#outdated")).ToBeHiddenAsync();
        await Expect(second.Locator("#verdict")).ToBeVisibleAsync();

        await Button("Reduce this model").ClickAsync();
        await Expect(Field("Links in the model")).ToHaveValueAsync("12");
        await Button("Reduce").ClickAsync();
        await Expect(Page.Locator("#fit-note")).ToContainTextAsync("“Links to keep” 12 must be at least 2, and fewer");
        await Field("Links to keep").FillAsync("6");
        await FitBy(Button("Reduce"));
        await Expect(Verdict).ToContainTextAsync("6 links follow the 12-link model");
        Assert.Equal(12, (int)Json("lab/swing-results/fit.json")["links"]!);
    }

    [Fact]
    public async Task AModelIsDescribedAndReducedWithNoRecording()
    {
        await Open();
        await Button("Reduce a model with many links").ClickAsync();
        await Fill(("Length", "1"), ("Cable mass", "0.2"), ("Tip mass", "0.1"));
        await Look("9-model");
        await Link("Next: reduce").ClickAsync();
        await Expect(Page.Locator("#fit-note")).ToContainTextAsync("“Bending stiffness EI” is still needed");
        await Fill(
            ("Bending stiffness EI", "0.5"),
            ("Bending damping", "0.01"),
            ("Links in the model", "24"),
            ("Duration", "1"),
            ("Links to keep", "4, 8")
        );
        await FitBy(Button("Reduce"));
        await Expect(Verdict).ToContainTextAsync("8 links follow the 24-link model");
        await Expect(Field("Tip held at")).ToHaveValueAsync("0.45, -0.8");
        await Expect(Page.Locator("#warnings")).ToBeEmptyAsync();
        await Look("9-reduced");
        await Expect((await OpenReport()).Locator("header")).ToContainTextAsync("reduction");

        // The command line takes the same file, and gives the same numbers.
        Succeeds("reduce", At("lab/model.toml"), "--links", "8");
        Assert.Equal(
            Json("lab/model-results/fit.json")["parameters"]!.ToJsonString(),
            Json()["parameters"]!.ToJsonString()
        );
    }

    [Fact]
    public async Task ACampaignFitsTheFolderWithOneSetOfValuesAndComparesTheRuns()
    {
        const string Awkward = "<b>stiff #2 & 100%.csv";
        Write("lab/swing.csv", Swinging());
        Write($"lab/{Awkward}", Swinging(0.03));
        Write("lab/left-out.csv", Swinging());
        Write("lab/broken.csv", "t,x1,y1\n0,1,2\n");

        // The trim is that recording's own, and would leave little of the others.
        Write("lab/swing.toml", ExperimentTests.Rope + Swing + "to = 2.9\n");
        await Open();
        await Link("swing").ClickAsync();
        await Step("Fit");
        await Link("Fit the whole folder").ClickAsync();
        await Page.GetByLabel("Fit left-out.csv").UncheckAsync();
        await Button("Fit the ticked recordings").ClickAsync();
        await Expect(Page.Locator("#campaign-count")).ToContainTextAsync("of 3 recordings done");
        await Expect(Link("Open the summary")).ToBeVisibleAsync();
        await Expect(Page.Locator("#runs .badge")).ToHaveTextAsync(["Good", "Failed", "Not fitted yet", "Good"]);
        await Expect(Page.Locator("#run-comparison tbody").First).ToContainTextAsync(StifferFirst());
        await Look("9-campaign");
        Assert.Equal(88, Table("lab/swing-campaign-results/swing/swing/tracks.csv").Rows);
        Assert.Equal(91, Table($"lab/swing-campaign-results/{Awkward[..^4]}/{Awkward[..^4]}/tracks.csv").Rows);

        IPage summary = await Page.Context.RunAndWaitForPageAsync(() => Link("Open the summary").ClickAsync());
        await summary.GetByRole(AriaRole.Link, new() { Name = Awkward[..^4] }).ClickAsync();
        await Expect(summary.Locator("h1")).ToHaveTextAsync(Awkward[..^4]);

        // They are found again, and only while they are of these values.
        await Page.ReloadAsync();
        await Expect(Link("Open the summary")).ToBeVisibleAsync();
        Write("lab/swing.toml", ExperimentTests.Rope + Swing + "[load]\noffset = 0.01\n");
        await Expect(Page.Locator("#runs .badge")).ToHaveTextAsync(Enumerable.Repeat("Not fitted yet", 4));
        await Expect(Link("Open the summary")).ToBeHiddenAsync();
    }

    [Fact]
    public async Task TheReportFollowsADarkThemeIsZoomedAndReadOffAndPrintsLight()
    {
        Write("lab/swing.csv", Swinging());
        Succeeds("fit", Write("lab/swing.toml", ExperimentTests.Rope + Swing));
        await Open();
        await Page.GotoAsync("about:blank");
        await Page.SetContentAsync(await File.ReadAllTextAsync(At("out/report.html")));
        ILocator body = Page.Locator("body");
        await Expect(body).ToHaveCSSAsync("background-color", "rgb(255, 255, 255)");
        await Look("10-report");
        await Page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Dark });
        await Expect(body).ToHaveCSSAsync("background-color", "rgb(20, 24, 28)");

        ILocator figure = Page.Locator(
            "figure",
            new() { Has = Page.Locator("img[alt*='Tip'][alt*='x over time']") }
        ).First;
        await figure.GetByText("Zoom and read off").ClickAsync();
        await Press([.. Enumerable.Repeat("Shift+ArrowRight", 4), "+", "+", "+", "+"]);
        MatchCollection read = Reading().Matches(await figure.Locator("output").InnerTextAsync());
        double[] numbers = [.. read.Select(one => double.Parse(one.Groups[1].Value, CultureInfo.InvariantCulture))];
        Tracks measured = Table("out/swing/tracks.csv");
        Assert.Equal(1, numbers[0], 1e-4);
        Check.Near(measured[30, measured.Tip].X, numbers[1], 1e-4);
        await Expect(figure.Locator(".zoomed")).ToContainTextAsync("1.2");
        await Expect(figure.Locator(".zoomed")).Not.ToContainTextAsync("2.5");

        await Button("Show all").ClickAsync();
        LocatorBoundingBoxResult box = (await figure.Locator(".zoomed").BoundingBoxAsync())!;
        await Page.Mouse.MoveAsync(box.X + 0.7f * box.Width, box.Y + box.Height / 2);
        await Page.Mouse.DownAsync();
        await Page.Mouse.MoveAsync(box.X + 0.9f * box.Width, box.Y + box.Height / 2, new() { Steps = 3 });
        await Page.Mouse.UpAsync();
        await Expect(figure.Locator(".zoomed")).ToContainTextAsync("2.4");
        await Look("10-report-dark");

        await Page.EmulateMediaAsync(new() { Media = Media.Print });
        await Expect(body).ToHaveCSSAsync("background-color", "rgb(255, 255, 255)");
        await Expect(figure.Locator("img")).ToHaveCSSAsync("filter", "none");
        await Expect(figure.Locator("img")).ToBeVisibleAsync();
        await Expect(figure.Locator(".zoomed")).ToBeHiddenAsync();
    }

    private static Tracks Swinging(double stiffness = 0.0140667) =>
        Rigs
            .Rope.With(Parameter.BendingStiffness, stiffness)
            .From(Rigs.RopeStart, 0.5)
            .Exact(Rigs.Times(3))
            .WithNoise(5e-4, new Random(1));

    [GeneratedRegex(@"\b(cable|fit|root|recording|uncertainty)\.[a-z]")]
    private static partial Regex AnyKey();

    [GeneratedRegex(@"stiff.*0\.0(29|30).*swing.*0\.01(3|4)")]
    private static partial Regex StifferFirst();

    [GeneratedRegex(@": (-?[0-9.]+)")]
    private static partial Regex Reading();
}
