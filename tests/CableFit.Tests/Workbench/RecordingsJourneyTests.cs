using CableFit.Formats.Lenses;
using Microsoft.Playwright;

namespace CableFit.Tests.Workbench;

/// <summary>Several recordings, lens files and tables that need explaining, in Chromium.</summary>
public class RecordingsJourneyTests : WorkbenchTest
{
    private ILocator Facts => Page.Locator("#facts");

    private ILocator Verdict => Page.Locator("#verdict");

    [Fact]
    public async Task TwoLoadsAreFittedAsOneCableAndAThirdIsPredicted()
    {
        string Film(string name, double load) =>
            new Scene { Model = new Scene().Model.With(Parameter.TipMass, load) }.Film(At(name));
        await Open();
        await Drop("#drop", Film("b-light.mp4", 0.1), Film("a-heavy.mp4", 0.3));
        await Expect(Facts).ToContainTextAsync("a-heavy.mp4");
        await Drop("#adding", Write("holiday.txt", "Dear diary"), Film("c-middle.mp4", 0.2));
        await Expect(Page.Locator("#attached")).ToContainTextAsync("c-middle.mp4 is recording 3.");
        await Expect(Page.Locator("#attached")).ToContainTextAsync("holiday.txt has no rows of numbers");
        await Page.Locator("#which select").SelectOptionAsync("c-middle.mp4");
        await Expect(Facts).ToContainTextAsync("c-middle.mp4");
        await Chooser("Used to").SelectOptionAsync("check");
        await Expect(Page.Locator("#which select")).ToContainTextAsync("c-middle.mp4 (check)");
        await Look("8-recordings");

        await Step("Cable");
        await Fill(("Length", "1.2"), ("Cable mass", "0.15"), ("Tip mass", "0.3"), ("Own tip mass", "200 g"));

        // At once, before the last of them has been saved.
        await Page.Locator("#which select").SelectOptionAsync("b-light.mp4");
        await Expect(Field("Own tip mass")).ToHaveValueAsync("");
        await Field("Own tip mass").FillAsync("0.1");
        await Expect(Page.Locator("#diagram")).ToContainTextAsync("Tip mass 0.1 kg");
        await Field("Own tip mass").ScrollIntoViewIfNeededAsync();
        await Look("8-own-load");

        // A removal that is taken back leaves each recording its own values.
        await Step("Recording");
        await Button("Remove this recording").ClickAsync();
        await Expect(Facts).ToContainTextAsync("c-middle.mp4");
        await Button("Take that back").ClickAsync();
        await Expect(Facts).ToContainTextAsync("b-light.mp4");

        await Fit();
        await Expect(Verdict).ToHaveClassAsync("note good");
        await Expect(Verdict).ToContainTextAsync("c-middle is predicted to");
        Check.Below(0.005, (double)Json("lab/a-heavy-results/fit.json")["recordings"]![2]!["error"]!["mean"]!);
        Check.Near(0.004, await Shown("cable.bending_stiffness"), 0.02);
        await Look("8-family-fit");
        await Expect((await OpenReport()).Locator("body")).ToContainTextAsync("Recordings side by side");

        // A message about one recording's own value leads to that recording's field.
        await Page.EvaluateAsync(
            "async () => (await import('./words.js'))"
                + ".tell(document.querySelector('#verdict'), 'recording[3].cable.tip_mass is off.')"
        );
        await Expect(Verdict).ToHaveTextAsync("“Own tip mass” of recording 3 is off.");
        await Link("“Own tip mass”").ClickAsync();
        await Expect(Field("Own tip mass")).ToHaveValueAsync("200");
    }

    [Fact]
    public async Task AWideLensIsMeasuredFromPhotosOrGivenAsAFile()
    {
        string clip = new Scene { Camera = (_, pixel) => Chessboard.WideLens.ToPixel(pixel) }.Film(At("wide.mp4"));
        string lens = Write("camera.yml", "K: [420, 0, 319.5, 0, 420, 199.5, 0, 0, 1]\nD: [-0.22, 0.05, 0, 0]");
        await Open();
        await Drop("#drop", lens);
        await Expect(Page.Locator("#drop-problem")).ToContainTextAsync("Drop it together with its recording");
        await Drop("#drop", [lens, clip, .. Chessboard.Photograph(Chessboard.WideLens, At("photos"))]);
        await Expect(Page.Locator("#attached")).ToHaveTextAsync("camera.yml is the lens file.");

        // It does not say which of two models it is.
        await Step("Cable");
        await Fill(("Length", "1.2"), ("Cable mass", "0.15"), ("Tip mass", "0.3"));
        await Page.Locator("#found").GetByText("Lens model").ClickAsync();
        await Expect(Chooser("Lens model")).ToBeFocusedAsync();
        await Chooser("Lens model").SelectOptionAsync("standard");
        await Saved("lab/wide.toml", "lens_model");

        await Field("Inner corners").FillAsync("9");
        await Button("Make the lens file").ClickAsync();
        await Expect(Page.Locator("#lens-note")).ToContainTextAsync("“Inner corners” must be");
        await Field("Inner corners").FillAsync("9 x 6");
        await Button("Make the lens file").ClickAsync();
        await Expect(Page.Locator("#lens-note")).ToContainTextAsync("made from 10 poses");
        await Expect(Chooser("Lens file")).ToHaveValueAsync("chessboard-results/lens.yml");
        Check.Near(420, LensFile.Read(At("lab/chessboard-results/lens.yml")).Focal.X, 0.01);
        await Look("8-lens");

        await Fit();
        await Expect(Verdict).ToHaveClassAsync("note good");
        Check.Near(0.004, await Shown("cable.bending_stiffness"), 0.03);
        await Expect((await OpenReport()).Locator("body")).ToContainTextAsync("lens.yml");

        // The photos are not taken for frames of a swing.
        await Link("CableFit").ClickAsync();
        await Expect(Page.Locator("#recordings button")).ToHaveTextAsync(["wide.mp4"]);
    }

    [Fact]
    public async Task ColumnsAndAxesAreChosenFromAPreviewAndTheTracksAreTurned()
    {
        // In millimetres, with z up, in a plane at an angle to the axes. The last column is a temperature.
        Tracks swing = new Scene()
            .Model.From(new Start(StartShape.Settled, new Point(0.55, -0.95)))
            .Exact(Rigs.Times(2));
        string Row(int row) =>
            Invariant($"{swing.Times[row]},")
            + string.Concat(
                swing
                    .Row(row)
                    .ToArray()
                    .Select(point => Invariant($"{800 * point.X:F1},{600 * point.X:F1},{1000 * point.Y:F1},"))
            )
            + "21.5";
        string header = string.Join(
            ',',
            Enumerable.Range(0, 20).Select(column => Invariant($"Kanal {(char)('A' + column)}{column}"))
        );
        await Open();
        await Drop(
            "#drop",
            Write("odd.csv", string.Join('\n', [header, .. Enumerable.Range(0, swing.Rows).Select(Row)]))
        );
        await Expect(Page.Locator("#problem")).ToContainTextAsync("“Columns”");
        await Expect(Page.Locator("#roles")).ToContainTextAsync("21.5");
        await Button("Fill as time, x, y, z, …").ClickAsync();
        await Chooser("Column 20").SelectOptionAsync("not used");
        await Look("8-columns");
        await Button("Use these columns").ClickAsync();
        await Chooser("Unit of the tracks").SelectOptionAsync("mm");
        await Chooser("Axis that points up").SelectOptionAsync("z");
        await Saved("lab/odd.toml", "\"z6\", \"-\"]", "up = \"z\"");
        await Expect(Page.Locator("#stage [data-marker]")).ToHaveCountAsync(6);

        // From the side, a plane swing is one upright line.
        const string Spread =
            "() => { const xs = [...document.querySelectorAll('#stage circle')].map((one) => one.cx.baseVal.value); "
            + "return Math.max(...xs) - Math.min(...xs); }";
        Assert.True(await Page.EvaluateAsync<double>(Spread) > 50);
        await Page.Locator("#turn").FillAsync("90");
        Check.Below(0.5, await Page.EvaluateAsync<double>(Spread));
        await Page.Locator("#turn").FillAsync("40");
        await Look("8-turned");

        // A file that names its markers has a box for each.
        await Drop("#stage", Write("named.csv", swing));
        await Page.Locator("#take").GetByLabel("1").UncheckAsync();
        await Expect(Page.Locator("#stage [data-marker]")).ToHaveCountAsync(5);
        await Expect(Page.Locator("#turning")).ToBeHiddenAsync();
        await Look("8-markers");
        await Button("Untick all").ClickAsync();
        await Page.Locator("#take").GetByLabel("3").CheckAsync();
        await Expect(Field("Columns")).ToHaveValueAsync("3");
    }

    [Fact]
    public async Task AUnitStaysWithItsExperimentAndATimeMayBeTypedAsAClockShowsIt()
    {
        Write("lab/swing.csv", Rigs.Rope.From(Rigs.RopeStart).Exact(Rigs.Times(3)));
        foreach (string name in new[] { "first", "second" })
            Write($"lab/{name}.toml", "[[recording]]\nfile = 'swing.csv'\n");
        await Open();
        await Link("first").ClickAsync();
        await Field("Start").FillAsync("0:01");
        await Expect(Facts).ToContainTextAsync("61 rows are used");
        await Step("Cable");
        await Chooser("Unit of cable mass").SelectOptionAsync("g in all");
        await Chooser("Unit of tip mass").SelectOptionAsync("g");
        await Fill(("Cable mass", "364"), ("Tip mass", "1381"), ("Length", "2.585 meters"));
        await Expect(Page.Locator("[data-key='cable.mass_per_length'] small")).ToHaveTextAsync("0.141 kg per metre");

        await Link("CableFit").ClickAsync();
        await Link("second").ClickAsync();
        await Step("Cable");
        await Fill(("Cable mass", "0.1409"), ("Tip mass", "1.381"));
        await Saved("lab/second.toml", "mass_per_length = 0.1409\n", "tip_mass = 1.381\n");
        await Saved("lab/first.toml", "mass = \"364 g\"", "tip_mass = \"1381 g\"");
    }
}
