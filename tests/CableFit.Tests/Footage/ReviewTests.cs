using CableFit.Formats.Experiments;
using CableFit.Vision;
using CableFit.Vision.Frames;

namespace CableFit.Tests.Footage;

/// <summary>What lets a user check and mend the tracking: exact frames, corrections, a hint at the root, and the cache.</summary>
public class ReviewTests : Scratch
{
    private static readonly Scene Scene = new();

    [Theory]
    [InlineData("a.mp4", "-g 24 -bf 3")]
    [InlineData("a.mkv", "-g 30 -x264-params open-gop=1")]
    [InlineData("a.mp4", "-g 20 -vf select=mod(n\\,7) -vsync vfr")]
    [InlineData("a.avi", "-c:v mpeg4 -g 15 -bf 2")]
    [InlineData("a.mts", "-g 25")]
    public void AnyFrameIsTheSameInWhateverOrderItIsAsked(string name, string options)
    {
        var clip = new Clip(new RecordingSource("", (Scene with { Instants = Rigs.Times(7) }).Film(At(name), options)));
        using var inOrder = new FrameViewer(clip, _ => { }, default);
        using var atRandom = new FrameViewer(clip, _ => { }, default);
        byte[][] frames = Numbers.Generate(inOrder.Times.Length, inOrder.Jpeg);
        var random = new Random(1);
        int[] order = [frames.Length - 1, 100, 99, 98, 0, .. Numbers.Generate(25, _ => random.Next(frames.Length))];
        Assert.All(order, frame => Assert.Equal(frames[frame], atRandom.Jpeg(frame)));
    }

    [Fact]
    public void CorrectionsStayOnTheirFramesWhateverIsTrimmedAndTheFitLeavesThemAlone()
    {
        string video = Scene.Film(At("a.mp4")),
            corrections = Write("c.csv", "Frame;Marker;X;Y\n1;1;5;5\n41;3;100,5;200\n50;6;;\n");
        Succeeds(["fit", video, .. Scene.Flags, "--from", "0.1", "--corrections", corrections]);
        Tracks pixels = Table("out/a/pixels.csv");
        Assert.Equal(new Point(100.5, 200), pixels[37, 2]);
        Assert.False(pixels[46, 5].IsSeen);
        Assert.Equal(2, (int)Json()["recordings"]![0]!["corrected_points"]!);
        Check.Mentions(File.ReadAllText(At("out/fitted.toml")), "corrections = \"../c.csv\"");
    }

    [Theory]
    [InlineData("frame,marker,x,y\n3,13,1,1", "line 2", "from 1 to 12")]
    [InlineData("frame,marker,x,y\n0,1,1,1", "line 2", "frame")]
    [InlineData("frame,marker,x,y\n3,1,1,", "line 2", "both")]
    [InlineData("frame,marker,x,y\n3,1,1,1\n3,1,,", "line 3", "twice")]
    [InlineData("3,1,1,1", "c.csv", "header")]
    public void ABadCorrectionIsRefusedWithItsLine(string text, string place, string word) =>
        Refuses(
            [
                "track",
                Write("a.csv", Rigs.Rope.From(Rigs.RopeStart).Exact(Rigs.Times(2))),
                "--corrections",
                Write("c.csv", text),
            ],
            place,
            word
        );

    [Fact]
    public void APlaceNearTheRootDecidesWhichEndIsCountedFirst()
    {
        Tracks truth = Scene.TruePixels;
        Succeeds(
            "track",
            Scene.Film(At("a.mp4")),
            "--markers",
            "6",
            "--root-near",
            Invariant($"{truth[0, 5].X},{truth[0, 5].Y}")
        );
        Check.Below(0.5, Table("out/a/pixels.csv").DistancesTo(truth.Reversed()).Median());
    }

    [Fact]
    public void TheCacheGivesWhatTrackingGaveUntilTheTrackersInputChanges()
    {
        string path = Write("a.toml", "[markers]\ncount = 6\n[[recording]]\nfile = 'a.mp4'");
        Scene.Film(At("a.mp4"));
        int trackings = 0;
        Recording Recall(params (string Key, string Value)[] changes)
        {
            Settings settings = Settings.Load(path);
            foreach (var (key, value) in changes)
                settings.Override(key, value, key);
            Experiment experiment = new ExperimentReader(settings, Purpose.Track).Read();
            return new TrackingCache(At("cache")).Recall(
                experiment,
                experiment.Recordings[0],
                () =>
                {
                    trackings++;
                    return new Recordings(experiment, new Job(settings), null).Load()[0];
                },
                default
            );
        }
        Recording fresh = Recall(),
            kept = Recall(("cable.length", "3"), ("cable.links", "24"));
        Assert.Equal(1, trackings);
        Assert.Equal(fresh.Tracks.Points, kept.Tracks.Points);
        Assert.Equal(fresh.Footage!.Colors, kept.Footage!.Colors);
        Assert.Equal(fresh.Footage.Stills[1].Jpeg, kept.Footage.Stills[1].Jpeg);

        File.WriteAllText(Directory.GetFiles(At("cache")).Single(), "damaged");
        Recall();
        Assert.Equal(30, Recall(("recording.from", "1")).FirstFrame);
        (Scene with { Colors = [Scene.Green] }).Film(At("a.mp4"));
        Assert.Equal(("green", 4), (Recall().Footage!.ColorNames, trackings));
    }
}
