using CableFit.Core.Observation;
using CableFit.Tests.Architecture;
using CableFit.Tests.Footage;

namespace CableFit.Tests.Manual;

/// <summary>What troubleshooting.md quotes is what the program says.</summary>
public class MessageTests : Scratch
{
    private static readonly string[] Rope = ["--length", "2.585", "--mass-per-length", "0.1409", "--tip-mass", "1.381"];

    private static ManualPage Troubleshooting => ManualPage.Named("docs/troubleshooting.md");

    [SkippableFact]
    public void EveryQuotedMessageIsPrintedForItsFault()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "Only there can a native library be spoiled in this way.");
        string[] messages =
        [
            .. OfVideos().Select(refusal => refusal.Errors),
            .. OfDoubts(),
            .. OfTracks().Concat(OfRigs()).Select(refusal => refusal.Errors),
        ];
        string[] quotes = [.. Troubleshooting.Quotes];

        Assert.Equal(messages.Length, quotes.Length);
        foreach (var (quote, message) in quotes.Zip(messages))
            Check.Mentions(message, quote);
    }

    [Fact]
    public void EveryWarningIsListed()
    {
        string[] codes =
        [
            .. Compiled
                .Types.Where(type => type.BaseType?.FullName == typeof(Finding).FullName)
                .SelectMany(type => type.Methods.Where(method => method.IsConstructor))
                .SelectMany(Compiled.LiteralsOf),
        ];
        Assert.Contains("poor-fit", codes);
        Assert.Empty(codes.Except(Troubleshooting.InlineCode));
    }

    private static IEnumerable<string> OfDoubts()
    {
        Doubt[] doubts =
        [
            new Doubt.HangsUpwards(3),
            new Doubt.HardlyMoves(1),
            new Doubt.DoesNotSwing(),
            new Doubt.NoNoise(0),
            new Doubt.Jumps(0.1),
            new Doubt.MostlyUnseen(0.1),
            new Doubt.SpacingChanges(0.5),
            new Doubt.FoldsBack(),
            new Doubt.MoreMarkers(6, 4),
            new Doubt.RootMoves(20),
            new Doubt.SceneChanges(),
        ];
        Assert.Equal(typeof(Doubt).GetNestedTypes().Length, doubts.Length);
        return doubts.Select(doubt => TrackingWarnings.Of(new DoubtfulTracking("a.mp4", [doubt]))!.Value.Problem);
    }

    private IEnumerable<Outcome> OfVideos()
    {
        string[] Track(string video, params string[] flags) => ["track", video, .. flags, "--out", At("out")];
        string Grey(string name, params string[] codec)
        {
            Checkout.Ffmpeg(["-f", "lavfi", "-i", "color=gray:size=160x120:duration=1", .. codec, At(name)]);
            return At(name);
        }
        string[] BareFrom(Point root) =>
            Track(
                (FootageTest.Bare with { View = FootageTest.Bare.View with { Origin = root } }).Film(
                    At($"{root.Y}.mp4")
                ),
                "--markers-kind",
                "none"
            );
        string[] demo = Track(Checkout.DemoVideo, "--to", "2.5");
        string av1 = Grey("av1.mp4", "-c:v", "libaom-av1", "-cpu-used", "8");
        string spoiled = Path.GetDirectoryName(Write("spoiled/libgtk-3.so.0", ""))!;

        yield return Run(Track(Write("damaged.mp4", "\0\0\0"), "--markers", "6"));
        yield return RunApart(Track(av1, "--markers", "6"), ("PATH", At("nothing")));
        yield return Run(Track(Grey("grey.mp4"), "--markers", "6"));
        yield return Run(Track(At("grey.mp4"), "--markers", "6", "--markers-kind", "color"));
        yield return Run(BareFrom(new Point(320, -12)));
        yield return Run([.. BareFrom(new Point(320, 22)), "--region", "0,0,640,250"]);
        yield return Run(Track(At("grey.mp4"), "--points", "80,60"));
        yield return Run([.. demo, "--markers", "13"]);
        yield return Run([.. demo, "--markers-at", "0.1,0.2,0.3,0.4,0.5,0.6,0.7,0.8,0.9,2,2.1,2.585"]);
        yield return Run(["fit", Checkout.DemoVideo, .. Rope, "--markers", "12", "--to", "0.4", "--out", At("out")]);
        yield return RunApart([.. demo, "--markers", "12"], ("LD_LIBRARY_PATH", spoiled));
    }

    private IEnumerable<Outcome> OfTracks()
    {
        Tracks swing = Rigs.Rope.From(Rigs.RopeStart).Exact(Rigs.Times(2));
        string upsideDown = Write("down.csv", swing.Map(point => new Point(point.X, -point.Y)));
        yield return Run(["fit", Write("odd.csv", "t,foo,bar\n0,1,2\n1,2,3\n"), .. Rope]);
        yield return Run(["fit", upsideDown, .. Rope]);
    }

    private IEnumerable<Outcome> OfRigs()
    {
        string[] span = ["simulate", Path.Combine(Checkout.Root, "datasets", "span.toml"), "--out", At("out")];
        yield return Run([.. span, "--length", "2.4", "--far-end-at", "2.4,0"]);
        yield return Run([.. span, "--start-pluck", "0,-1"]);
        yield return Run(["fit", At("down.csv"), .. Rope, "--markers", "12", "--root-follow", "true"]);
    }
}
