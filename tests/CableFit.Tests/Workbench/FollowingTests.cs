using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Formats.Experiments;
using Microsoft.Playwright;
using Scalar = OpenCvSharp.Scalar;

namespace CableFit.Tests.Workbench;

/// <summary>The tools with which a user shows what to follow, in Chromium.</summary>
public class FollowingTests : WorkbenchTest
{
    private const string Cable = "[cable]\nlength = 1.2\nmass_per_length = 0.15\ntip_mass = 0.3\n";
    private const string Swing = "[[recording]]\nfile = 'swing.mp4'\n";

    private static readonly Scene Marked = new();
    private static readonly Scene Bare = new() { Colors = [], CableColor = Scalar.All(40) };

    private ILocator Found => Page.Locator("#found");

    private ILocator Prompt => Page.Locator("#tool-prompt");

    private ILocator Rings => Page.Locator("#stage .candidate");

    private string Text => File.ReadAllText(At("lab/swing.toml"));

    private Experiment InFile => new ExperimentReader(Settings.Load(At("lab/swing.toml")), Purpose.Track).Read();

    [Fact]
    public async Task ARegionIsDraggedOrGivenByKeysAndIsTakenBack()
    {
        Tracks truth = Marked.TruePixels;
        void DrawOther(OpenCvSharp.Mat frame, double time)
        {
            foreach (Point point in truth.Row(truth.RowsBefore(time)))
                Scene.Disc(frame, point with { X = 0.4 * point.X - 60 }, 5, Scene.Red);
        }
        await Begin(Marked with { Colors = [Scene.Blue], Foreground = DrawOther });
        await Button("Draw a region").ClickAsync();
        var (from, to) = (await SpotOf(new Point(600, 5)), await SpotOf(new Point(150, 395)));
        await Page.Mouse.MoveAsync(from.X, from.Y);
        await Page.Mouse.DownAsync();
        await Page.Mouse.MoveAsync(to.X, to.Y, new() { Steps = 3 });
        await Page.Mouse.UpAsync();
        await Expect(Page.Locator("#stage .region")).ToBeAttachedAsync();
        await Expect(Found).ToHaveTextAsync("6 blue markers found.");
        Assert.Equal(new Region(150, 5, 600, 395), InFile.Recordings[0].Region);
        await Look("6-region");

        // From the middle to beyond the top left corner, and then to beyond the bottom.
        await Button("Draw a region").PressAsync("Enter");
        await Press([.. Times(25, "Shift+A"), .. Times(20, "Shift+W"), "Enter"]);
        await Expect(Prompt).ToHaveTextAsync("Click the opposite corner.");
        await Press([.. Times(11, "Shift+D"), .. Times(30, "Shift+S"), "Enter"]);
        await Expect(Found).ToHaveTextAsync("6 red markers found.");
        Assert.True(InFile.Recordings[0].Region is { Left: 0, Top: 0, Right: > 140 and < 180, Bottom: 400 }, Text);

        await Page.ReloadAsync();
        await Button("Undo").ClickAsync();
        await Expect(Found).ToHaveTextAsync("6 blue markers found.");
        await Button("Whole picture").ClickAsync();
        await Expect(Page.Locator("#stage .region")).ToHaveCountAsync(0);
        Assert.Null(InFile.Recordings[0].Region);
    }

    [Fact]
    public async Task WhenTrackingFailsTheRingsThatArePickedAreFollowed()
    {
        await Begin(Marked, "[markers]\ncount = 9\ncolor = 'red'\n" + Swing);
        await Expect(Found).ToContainTextAsync("click the rings");
        await Expect(Rings).ToHaveCountAsync(6);
        await Look("6-rings");
        int frame = int.Parse(
            (await Page.Locator("#stage").GetAttributeAsync("data-frame"))!,
            CultureInfo.InvariantCulture
        );
        Tracks truth = Marked.TruePixels;

        // Every second marker: one by a click beside its middle, one by mistake and again, and the last by keys.
        foreach (int marker in new[] { 1, 2, 2, 3 })
            await Click(truth[frame, marker] + new Point(4, 2));
        await Press("p", "Enter");
        await Expect(Prompt).ToContainTextAsync("3 features so far");
        await Look("6-rings-picked");
        await Press("Shift+Enter");
        await Expect(Found).ToHaveTextAsync("3 clicked features.");
        RecordingSource saved = InFile.Recordings[0];
        Assert.Equal(frame / 30.0, saved.PointsTime!.Value, 1e-6);
        Assert.All([0, 1, 2], i => Check.Below(0.5, saved.Points[i].DistanceTo(truth[frame, 2 * i + 1])));
        Check.Mentions(Text, "points = [[");

        await Press("Control+z");
        await Expect(Rings).ToHaveCountAsync(6);
        Assert.Equal((9, 1), (InFile.Model.Markers!.Count, InFile.Colors.Length));
        Assert.Empty(InFile.Recordings[0].Points);
    }

    [Fact]
    public async Task FeaturesClickedOnAPhoneAreFollowedAndChangeOnlyTheirOwnRecording()
    {
        await Begin(Marked, Swing + "from = 0.2\n" + Swing);
        await Page.SetViewportSizeAsync(390, 780);
        Tracks truth = Marked.TruePixels;
        await Button("Click features").ClickAsync();
        await ExpectFrame(6);
        await Click(truth[6, 0]);
        await ShowFrame(40);
        await Expect(Prompt).ToContainTextAsync("Your clicks are in frame 7");
        foreach (Point pixel in new[] { truth[40, 2], new Point(100, 100) })
            await Click(pixel);
        await Button("Take back").ClickAsync();
        await Click(truth[40, 5]);
        await Expect(Prompt).ToBeInViewportAsync();
        await Look("6-phone-features");
        await Button("Done").ClickAsync();
        await Expect(Found).ToHaveTextAsync("2 clicked features.");
        await ShowFrame(20);
        Check.Below(3, await MissOfRing(1, truth[20, 5]));

        await Page.Locator("#which select").SelectOptionAsync(new SelectOptionValue { Index = 1 });
        await Expect(Found).ToHaveTextAsync("6 red markers found.");
    }

    [Fact]
    public async Task ABareCableIsFittedFromItsRootAndTipWithNoCount()
    {
        await Begin(Footage.FootageTest.Stout, Cable + "[markers]\ncolor = 'red'\n" + Swing);
        await Expect(Found).ToContainTextAsync("no moving red markers");
        Tracks truth = Footage.FootageTest.Stout.TruePixels;
        await Button("Click root and tip").ClickAsync();
        await ShowFrame(30);
        await Click(Bare.View.Origin);
        await Expect(Prompt).ToHaveTextAsync("Click the tip.");
        await Click(truth[30, truth.Tip]);
        await Expect(Found).ToContainTextAsync("points along the bare cable");
        await Look("6-bare");
        Assert.Equal((MarkerKind.None, 2), (InFile.Kind, InFile.Recordings[0].Points.Length));

        await Step("Review");
        await Expect(Page.Locator("#marker-state")).ToHaveTextAsync("tracked");
        await Press("u");
        await Expect(Page.Locator("#saved")).ToContainTextAsync("1 correction");
        await Fit();
        Check.Near(0.08, await Shown("cable.bending_stiffness"), 0.15);
        Assert.False(InFile.Model.Markers!.IsCounted);

        // The correction was of a point on the line, and would be wrong for any other.
        await Step("Cable");
        await Button("Reset").ClickAsync();
        await Expect(Page.Locator("#follow-note")).ToContainTextAsync("swing.corrections.csv are no longer used");
        Assert.True(InFile is { Kind: MarkerKind.Auto, Recordings: [{ Points: [], CorrectionsPath: null }] }, Text);
        await Button("Undo").ClickAsync();
        await Expect(Page.Locator("#kind")).ToHaveValueAsync("none");
        Assert.NotNull(InFile.Recordings[0].CorrectionsPath);
    }

    [Fact]
    public async Task PointsPlacedByHandInEveryThirdFrameAreEnoughForAFit()
    {
        await Begin(Marked, Cable + Swing);
        Tracks truth = Marked.TruePixels;
        var random = new Random(1);
        async Task Place(int frame)
        {
            await ExpectFrame(frame);
            foreach (int marker in new[] { 1, 3, 5 })
                await Click(truth[frame, marker] + new Point(random.Between(-1, 1), random.Between(-1, 1)));
        }
        await Button("Place by hand").ClickAsync();
        await Place(0);
        await Button("Done").ClickAsync();
        await Expect(Prompt).ToHaveTextAsync("Click point 1 of 3.");
        await Expect(Page.Locator("#review-notes")).ToContainTextAsync("Points in 1 frame.");

        // A slip is undone. The cable is still held, so the cursor appears on the point, and the next one is hidden.
        await ExpectFrame(3);
        await Click(new Point(50, 50));
        await Press("Control+z", "Enter", "Enter", "u");
        await Expect(Prompt).ToHaveTextAsync("Click point 3 of 3.");
        await Press("Enter");
        for (int frame = 6; frame < truth.Rows; frame += 3)
        {
            await Place(frame);
            if (frame == 30)
                await Look("6-by-hand");
        }
        await Expect(Prompt).ToBeHiddenAsync();
        await Expect(Page.Locator("#review-notes")).ToContainTextAsync("Points in 31 frames.");
        await Fit();
        await Look("6-by-hand-fit");
        Tracks placed = Table("lab/swing-results/swing/pixels.csv");
        Check.Below(2, placed[3, 0].DistanceTo(truth[3, 1]));
        Assert.Equal(
            [false, true, false],
            new[] { placed[3, 1], placed[3, 2], placed[4, 2] }.Select(one => one.IsSeen)
        );
        Check.Below(0.005, (double)Json("lab/swing-results/fit.json")["error"]!["mean"]!);
    }

    [Fact]
    public async Task TheRootIsPickedWithTheKeysAlone()
    {
        await Begin(Marked, Cable + Swing);
        await Expect(Found).ToHaveTextAsync("6 red markers found.");
        await Button("Pick the root").PressAsync("Enter");
        await Press("Shift+ArrowRight", "ArrowDown", "ArrowDown");
        await Look("6-root-by-keys");
        await Press("Enter");
        await Saved("lab/swing.toml", "root_near");
        await ExpectFrame(0);
        await Expect(Button("Pick the root")).ToBeFocusedAsync();

        // The cursor begins on the root that was found, and a step is two pixels of the screen.
        double scale = (await SpotOf(new Point(1, 0))).X - (await SpotOf(default)).X;
        Point expected = Marked.View.Origin + new Point(20, 4) / scale;
        Check.Below(1.5, expected.DistanceTo(InFile.Recordings[0].RootNear!.Value));
    }

    [Fact]
    public async Task TrackingThatIsInDoubtIsSaidBeforeAnyFit()
    {
        await Begin(Marked with { View = new View(new Point(320, 378), 290, Math.PI, true) });
        await Expect(Page.Locator("#doubts")).ToContainTextAsync("seems to hang upwards");
        await Look("6-doubt");
        await Step("Review");
        await Expect(Page.Locator("#review-notes")).ToContainTextAsync("seems to hang upwards");
    }

    private static IEnumerable<string> Times(int count, string key) => Enumerable.Repeat(key, count);

    private async Task Begin(Scene scene, string experiment = Swing)
    {
        scene.Film(At("lab/swing.mp4"));
        Write("lab/swing.toml", experiment);
        await Open();
        await Page.GetByRole(AriaRole.Link, new() { Name = "swing" }).ClickAsync();
        await Expect(Page.Locator("#facts")).ToContainTextAsync("91 frames");
        await Step("Cable");
    }

    // On the screen.
    private async Task<double> MissOfRing(int marker, Point pixel)
    {
        LocatorBoundingBoxResult ring = (await Page.Locator($"[data-marker='{marker}'] circle").BoundingBoxAsync())!;
        var (x, y) = await SpotOf(pixel);
        return double.Hypot(ring.X + ring.Width / 2 - x, ring.Y + ring.Height / 2 - y);
    }
}
