using System.IO.Compression;
using System.Text.RegularExpressions;
using CableFit.Tests.Formats;
using Microsoft.Playwright;

namespace CableFit.Tests.Workbench;

/// <summary>The workbench as a technician uses it, in Chromium.</summary>
public partial class JourneyTests : WorkbenchTest
{
    [Fact]
    public async Task FromDroppingTheDemoVideoToAReportWithTheRightValues()
    {
        await Open();
        await Look("0-empty");
        await Drop("#drop", Checkout.DemoVideo);
        await Expect(Page.Locator("#facts")).ToContainTextAsync("1920 × 1080 pixels, 210 frames");
        await Page.GetByLabel("Frame", new() { Exact = true }).FillAsync("4");
        await Button("Start at this frame").ClickAsync();
        await Expect(Page.Locator("#facts")).ToContainTextAsync("206 frames are used");
        await Look("1-recording");

        await Step("Cable");
        await Expect(Page.Locator("#found")).ToContainTextAsync("12 red markers found");
        await Field("Length").FillAsync("-2");
        await Expect(Page.Locator("[data-key='cable.length'] small"))
            .ToContainTextAsync("“Length” is -2, but must be more than 0");
        await Look("2-cable-mistyped");
        await Page.GetByLabel("Unit of length", new() { Exact = true }).SelectOptionAsync("cm");
        await Field("Length").FillAsync("258,5");
        await Page.GetByLabel("Unit of cable mass").SelectOptionAsync("g/m");
        await Field("Cable mass").FillAsync("140.9");
        await Field("Tip mass").FillAsync("1.381");
        await Expect(Page.Locator("#found")).ToHaveTextAsync("12 red markers found.");
        await Expect(Page.Locator("#stage [data-marker]")).ToHaveCountAsync(12);
        await Look("2-cable");

        // Frame 61, marker 7: moved 12 pixels right by dragging. Frame 62, marker 7: unseen. A third change is undone.
        await Step("Review");
        await Page.GetByLabel("Frame", new() { Exact = true }).FillAsync("60");
        await Expect(Page.Locator("#stage")).ToHaveAttributeAsync("data-frame", "60");
        double scale = (await Page.Locator("#stage").BoundingBoxAsync())!.Width / 1920;
        await DragMarker(6, 12 * scale);
        await Press("ArrowRight", "u", "ArrowDown", "Shift+W", "Control+z", "ArrowLeft", "ArrowUp", "+", "+", "+");
        await Expect(Page.Locator("#saved")).ToHaveTextAsync("2 corrections saved in rope.corrections.csv");
        await Expect(Page.Locator("#stage")).ToHaveAttributeAsync("data-frame", "60");
        await Look("3-review");

        // Another trim tracks the video again, and the corrections stay on their frames.
        await Step("Recording");
        await Field("Start").FillAsync("");
        await Step("Fit");
        await Button("Start the fit").ClickAsync();
        await Expect(Page.Locator("#fit-error")).ToContainTextAsync("mm");
        await Look("4-progress");
        await Expect(Page.Locator("#verdict")).ToContainTextAsync("every value is determined");
        Check.Near(0.0140667, await Shown("cable.bending_stiffness"), 0.01);
        Check.Near(0.00868129, await Shown("cable.bending_damping"), 0.002);
        await Expect(Page.Locator("#replay-error")).ToContainTextAsync("Mean error 0.");
        await Button("All").ClickAsync();
        await Page.GetByLabel("Frame", new() { Exact = true }).FillAsync("95");
        await Expect(Page.Locator("#stage")).ToHaveAttributeAsync("data-frame", "95");
        Check.Below(1, await ModelMiss());
        await Look("4-fit");
        await Page.Locator("#damping").FillAsync("1");
        await Expect(Page.Locator("#damping-value")).ToHaveTextAsync("0.0868 N m² s (× 10)");
        Assert.True(await ModelMiss() > 10);
        await Look("4-sliders");

        IPage report = await OpenReport();
        await Expect(report.Locator("body")).ToContainTextAsync("Points corrected by the user: 2");
        await Expect(report.Locator(".values")).ToContainTextAsync("0.0086");
        await report.Locator(".player input").FillAsync("30");
        await Expect(report.Locator(".player output")).ToHaveTextAsync("1.00 s");
        IDownload download = await Page.RunAndWaitForDownloadAsync(() => Page.GetByText("Download all").ClickAsync());
        await using (ZipArchive archive = await ZipFile.OpenReadAsync(await download.PathAsync()))
            Assert.Contains("rope-results/rope/tracks.csv", archive.Entries.Select(entry => entry.FullName));

        // The number of markers was found, and is not the user's.
        Assert.DoesNotContain("count", await File.ReadAllTextAsync(At("lab/rope.toml")), StringComparison.Ordinal);

        // The command line takes the same files, and gives the same numbers.
        Succeeds("fit", At("lab/rope.toml"));
        Assert.Equal(
            Json("lab/rope-results/fit.json")["parameters"]!.ToJsonString(),
            Json()["parameters"]!.ToJsonString()
        );
        Tracks pixels = Table("out/rope/pixels.csv"),
            model = Table("out/rope/model.csv"),
            measured = Table("out/rope/tracks.csv");
        Assert.False(pixels[61, 6].IsSeen);
        Assert.Equal(
            12,
            (measured[60, 6] - model[60, 6]).X * (double)Json()["recordings"]![0]!["view"]!["scale"]!,
            1.0
        );

        // Even a server that is killed loses nothing.
        await Restart();
        await Button("As fitted").ClickAsync();
        await Expect(Page.Locator("#offline")).ToBeVisibleAsync();
        await Page.GotoAsync(Address.ToString());
        await Page.GetByRole(AriaRole.Link, new() { Name = "rope", Exact = true }).ClickAsync();
        await Expect(Page.Locator("#replay-error")).ToContainTextAsync("Mean error 0.");
        await Expect(Page.Locator("#fit-note")).ToBeHiddenAsync();
        await Button("Dark view").ClickAsync();
        await Page.SetViewportSizeAsync(768, 1024);
        await Look("5-tablet-fit");
        await Step("Cable");
        await Expect(Field("Length")).ToHaveValueAsync("258,5");
        await Expect(Page.GetByLabel("Unit of length", new() { Exact = true })).ToHaveValueAsync("cm");
        await Look("5-tablet-cable");
    }

    [Fact]
    public async Task AClickOnAStepIsNotUndoneByTheAddressFollowingTheFrame()
    {
        Write("lab/swing.csv", Rigs.Rope.From(Rigs.RopeStart).Exact(Rigs.Times(1)));
        await Open();
        await Button("swing.csv").ClickAsync();
        await Expect(Page.Locator("#steps")).ToBeVisibleAsync();
        await Page.EvaluateAsync(
            """
            async () => {
              const { bench } = await import("./bench.js");
              document.querySelector("[data-step=fit]").click();
              bench.updateAddress();
            }
            """
        );
        await Expect(Page.Locator("#fit-note")).ToContainTextAsync("still needed");
    }

    [Fact]
    public async Task AWrongGuessIsCorrectedByClickingAndAFitSurvivesAReloadAndACancel()
    {
        // With a second chain of another colour, which the guess prefers.
        var scene = new Scene { Colors = [Scene.Blue] };
        Tracks truth = scene.TruePixels;
        (
            scene with
            {
                Foreground = (frame, time) =>
                {
                    foreach (Point point in truth.Row(truth.RowsBefore(time)))
                        Scene.Disc(frame, point with { X = point.X - 120 }, 5, new OpenCvSharp.Scalar(0, 0, 255));
                    if (time is > 1.5 and < 1.6)
                        Scene.Disc(frame, truth[truth.RowsBefore(time), 3], 9, scene.Wall);
                },
            }
        ).Film(At("lab/swing.mp4"));
        await Open();
        await Button("swing.mp4").ClickAsync();
        await Step("Fit");
        await Expect(Page.Locator("#fit-note")).ToContainTextAsync("still needed");
        await Link("Go to the field").ClickAsync();
        await Expect(Page.Locator("#found")).ToContainTextAsync("6 red markers found");
        await Field("Markers").FillAsync("9");
        await Expect(Page.Locator("#found")).ToContainTextAsync("the experiment has 9");
        await Look("2-cable-wrong-count");
        await Button("Use 6").ClickAsync();
        await Expect(Page.Locator("#found")).ToHaveTextAsync("6 red markers found.");
        await ShowFrame(0);
        await Pick("Pick the colour", truth[0, 2]);
        await Expect(Page.Locator("#found")).ToHaveTextAsync("6 blue markers found.");
        await Pick("Pick the root", scene.View.Origin + new Point(4, 3));
        foreach (var (label, text) in new[] { ("Length", "1.2"), ("Cable mass", "0.15"), ("Tip mass", "0.3") })
            await Field(label).FillAsync(text);

        await Step("Review");
        await Expect(Page.Locator("#review-notes")).ToContainTextAsync("2 frames to look at");
        await Button("Next doubtful frame").ClickAsync();
        await Expect(Page.Locator("#marker-state")).ToHaveTextAsync("not seen");
        await Expect(Page.Locator("#stage")).ToHaveAttributeAsync("data-frame", "46");
        await Look("3-review-gap");
        await Press("d");
        await Expect(Page.Locator("#saved")).ToContainTextAsync("1 correction");
        await Expect(Page).ToHaveURLAsync(AtFrame46());
        await Page.ReloadAsync();
        await Expect(Page.Locator("#stage .fixed")).ToHaveCountAsync(1);
        await Button("Undo").ClickAsync();
        await Expect(Page.Locator("#saved")).ToContainTextAsync("0 corrections");

        await Step("Fit");
        await Button("Start the fit").ClickAsync();
        await Expect(Page.Locator("#fit-error")).ToContainTextAsync("mm");
        await Page.ReloadAsync();
        await Expect(Page.Locator("#verdict")).ToContainTextAsync("every value is determined");

        // The click was 5 pixels off, and is only a first guess.
        Check.Near(0.004, await Shown("cable.bending_stiffness"), 0.02);
        string finished = await File.ReadAllTextAsync(At("lab/swing-results/fit.json"));
        await File.AppendAllTextAsync(At("lab/swing.toml"), "\n[simulation]\ntolerance = 1e-10");
        await Button("Fit again").ClickAsync();
        await Button("Cancel").ClickAsync();
        await Expect(Page.Locator("#fit-note")).ToContainTextAsync("cancelled");
        Assert.Equal(finished, await File.ReadAllTextAsync(At("lab/swing-results/fit.json")));
        await Page.GetByRole(AriaRole.Link, new() { Name = "CableFit" }).ClickAsync();
        await Expect(Page.Locator("#experiments")).ToContainTextAsync("Changed since this result");
    }

    [Fact]
    public async Task ResultsOfTheCommandLineAreListedComparedAndPlayedWithNamesAsText()
    {
        const string Name = "<img src=x onerror=alert(1)> & \"two\" #2";
        foreach (var (stem, stiffness) in new[] { ("first", 0.014), (Name, 0.02) })
        {
            Write(
                $"lab/{stem}.csv",
                Rigs.Rope.With(Parameter.BendingStiffness, stiffness)
                    .From(Rigs.RopeStart, 0.5)
                    .Exact(Rigs.Times(4))
                    .WithNoise(0.001, new Random(1))
            );
            Assert.Equal(
                0,
                Run(
                    "fit",
                    Write($"lab/{stem}.toml", ExperimentTests.Rope + $"[[recording]]\nfile = '{stem}.csv'")
                ).Status
            );
        }
        Write("lab/broken.toml", "[cable]\nlenght = 2");
        Write("lab/garbled.toml", "[cable]\nlength = = 2");
        await Open();
        await Expect(Page.Locator("#experiments")).ToContainTextAsync("garbled.toml, line 2: cannot read");
        await Expect(Page.Locator("#experiments")).ToContainTextAsync("broken.toml, line 2: unknown key cable.lenght");
        await Page.GetByLabel("Compare first").CheckAsync();
        await Page.GetByLabel($"Compare {Name}").CheckAsync();
        await Expect(Page.Locator("#comparison tbody").First).ToContainTextAsync(StiffnessesInOrder());
        await Look("0-comparison");
        await Page.GetByRole(AriaRole.Link, new() { Name = Name }).ClickAsync();
        await Expect(Page.Locator("#title")).ToHaveTextAsync(Name);
        await Expect(Page.Locator("#replay-error")).ToContainTextAsync("Mean error 1.2");
        await Expect(Page.Locator("#stage circle").Last).ToBeAttachedAsync();
        Check.Below(2, await ModelMiss());
        Assert.Equal(1, await Page.Locator("img").CountAsync());
        await Step("Review");
        await Button("Dark view").ClickAsync();
        await Look("3-review-tracks");
    }

    [Fact]
    public async Task TheModelAndEachRecordingsSetUpCanBeStated()
    {
        Tracks tracks = Rigs.Rope.From(Rigs.RopeStart, 0.5).Exact(Rigs.Times(3));
        Write("lab/a.csv", tracks);
        Write("lab/b.csv", tracks);
        Write("lab/two.toml", ExperimentTests.Rope + "[[recording]]\nfile = 'a.csv'\n[[recording]]\nfile = 'b.csv'\n");
        ILocator Box(string label) =>
            Page.Locator("[data-key='fit.free']").GetByRole(AriaRole.Checkbox, new() { Name = label });
        await Open();
        await Page.GetByRole(AriaRole.Link, new() { Name = "two" }).ClickAsync();
        await Step("Cable");
        await Page.GetByText("Mounting, markers and model").ClickAsync();
        await Field("Length is known to").FillAsync("5 mm");
        await Saved("lab/two.toml", "length = \"5 mm\"");
        await Field("Cable mass is known to").FillAsync("2%");
        await Saved("lab/two.toml", "mass = \"2%\"");
        await Field("Tip mass is known to").FillAsync("2 g");
        await Saved("lab/two.toml", "tip_mass = \"2 g\"");
        await Look("2-cable-uncertainty");
        await Expect(Box("Whatever the recording calls for")).ToBeCheckedAsync();
        await Box("Friction moment").CheckAsync();
        await Saved("lab/two.toml", "\"cable.friction_moment\", \"cable.stick_stiffness\"]");
        await Expect(Box("Whatever the recording calls for")).Not.ToBeCheckedAsync();
        await Field("Load offset").FillAsync("5 cm");
        await Saved("lab/two.toml", "offset = \"5 cm\"");
        await Page.Locator("#which select").SelectOptionAsync("b.csv");
        await Field("Own tip mass").FillAsync("1.2");
        await Saved("lab/two.toml", "file = 'b.csv'\ncable.tip_mass = 1.2");
        await Look("2-cable-set-up");
    }

    [Fact]
    public async Task ABadFileIsRefusedWhereItWasDroppedAndLeavesNothingBehind()
    {
        await Open();
        await File.WriteAllBytesAsync(At("holiday.mp4"), [.. Enumerable.Range(0, 5000).Select(i => (byte)(i * i))]);
        await Drop("#drop", At("holiday.mp4"));
        await Expect(Page.Locator("#drop-problem")).ToContainTextAsync("holiday.mp4 cannot be read as a video");
        await Look("0-bad-file");
        await Drop("#drop", Write("notes.txt", "Dear diary"));
        await Expect(Page.Locator("#drop-problem")).ToContainTextAsync("notes.txt");
        Assert.Empty(Directory.GetFileSystemEntries(At("lab")));

        // Tracks without times are kept, and the page asks for the rate.
        string[] lines = await File.ReadAllLinesAsync(
            Write("timed.csv", Rigs.Rope.From(Rigs.RopeStart).Exact(Rigs.Times(2)))
        );
        await Drop(
            "#drop",
            Write("untimed.csv", string.Join('\n', lines.Select(line => line[(line.IndexOf(',') + 1)..])))
        );
        await Expect(Page.Locator("#problem")).ToContainTextAsync("“Rate”");
        await Look("1-recording-untimed");
        await Field("Rate").FillAsync("30");
        await Expect(Page.Locator("#facts")).ToContainTextAsync("61 rows in 2.00 s");

        // Or it takes a file of times, which replaces the rate.
        await Drop(
            "#adding",
            Write("clock.csv", "t\n" + string.Join('\n', Rigs.Times(1, 60).Select(time => Invariant($"{time}"))))
        );
        await Expect(Page.Locator("#attached")).ToHaveTextAsync("clock.csv is the times file.");
        await Expect(Page.Locator("#facts")).ToContainTextAsync("61 rows in 1.00 s");
        await Expect(Field("Rate")).ToHaveValueAsync("");

        await Page.GoBackAsync();
        await Button("Try the demo").ClickAsync();
        await Step("Cable");
        await Expect(Field("Tip mass")).ToHaveValueAsync("1.381");

        // The check of a screen does notice a barrier.
        await Page.EvaluateAsync("document.querySelector('aside').append(document.createElement('input'))");
        Check.Mentions((await Assert.ThrowsAnyAsync<Exception>(() => Look("barrier"))).Message, "label: <input>");
    }

    private static IPageAssertions Expect(IPage page) => Assertions.Expect(page);

    [GeneratedRegex("frame=46$")]
    private static partial Regex AtFrame46();

    [GeneratedRegex(@"two.*0\.0(199|20).*first.*0\.01(39|4)")]
    private static partial Regex StiffnessesInOrder();

    // On the screen, from the last ring to the end of the drawn model.
    private Task<double> ModelMiss() =>
        Page.EvaluateAsync<double>(
            """
            () => {
              const model = document.querySelector("#stage .model");
              const ring = [...document.querySelectorAll("#stage circle")].at(-1);
              const end = model.getPointAtLength(model.getTotalLength());
              return Math.hypot(end.x - ring.cx.baseVal.value, end.y - ring.cy.baseVal.value);
            }
            """
        );

    private async Task DragMarker(int marker, double right)
    {
        float[] at = await Page.EvaluateAsync<float[]>(
            $"() => {{ const box = document.querySelector('[data-marker=\"{marker}\"] "
                + $"circle').getBoundingClientRect(); return [box.x + box.width / 2, box.y + box.height / 2]; }}"
        );
        await Page.Mouse.MoveAsync(at[0], at[1]);
        await Page.Mouse.DownAsync();
        await Page.Mouse.MoveAsync(at[0] + (float)right, at[1], new() { Steps = 4 });
        await Page.Mouse.UpAsync();
    }

    private async Task Pick(string button, Point pixel)
    {
        await Button(button).ClickAsync();
        await Click(pixel);
    }
}
