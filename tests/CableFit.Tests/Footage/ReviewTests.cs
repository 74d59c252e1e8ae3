using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Editing;
using CableFit.Formats.Experiments;
using CableFit.Formats.Output;
using CableFit.Vision;
using CableFit.Vision.Frames;
using CableFit.Vision.Trackers;
using CableFit.Workflows;

namespace CableFit.Tests.Footage;

/// <summary>
/// What lets a user check and correct the tracking: exact frames, corrections, a hint at the root, and the cache.
/// </summary>
public class ReviewTests : Scratch
{
    private static readonly Scene Scene = new();

    [Theory]
    [InlineData("a.mp4", "-g 24 -bf 3")]
    [InlineData("a.mkv", "-g 30 -x264-params open-gop=1")]
    [InlineData("a.mp4", "-g 20 -vf select=mod(n\\,7) -fps_mode vfr")]
    [InlineData("a.avi", "-c:v mpeg4 -g 15 -bf 2")]
    [InlineData("a.mts", "-g 25")]
    public void AnyFrameIsTheSameInWhateverOrderItIsAsked(string name, string options)
    {
        var clip = new Clip((Scene with { Instants = Rigs.Times(7) }).Film(At(name), options));
        using var inOrder = FrameViewer.Open(clip, _ => { }, default);
        using var atRandom = FrameViewer.Open(clip, _ => { }, default);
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
    public void TheCacheKeepsFindingsAndTheLens()
    {
        var lens = new Lens(
            new Point(420, 420),
            new Point(319.5, 199.5),
            new BrownConrady([-0.2, 0.05, 0, 0]),
            640,
            400
        );
        Finding[] findings =
        [
            new FramesRepeat("a", 2, 9, new Retiming.Restored(25)),
            new MarkersHidden("a", [new(1, 0.5)]),
        ];
        var tracked = new TrackedFootage(Scene.TruePixels, new(640, 400, 0, []), lens, 3, findings, new Pictures([]));
        var request = new TrackingRequest(new Clip(Write("a.mp4", "")), [1], []) { Lens = lens };
        new TrackingCache(At("cache")).Recall(request, () => tracked, default);

        TrackedFootage kept = new TrackingCache(At("cache")).Recall(
            request,
            () => throw new InvalidOperationException(),
            default
        );
        Assert.Equal(Presentation.Warnings.Of(findings), Presentation.Warnings.Of(kept.Findings));
        Assert.Equal(lens.ToIdeal(new Point(10, 10)), kept.Lens!.ToIdeal(new Point(10, 10)));
        Assert.NotEqual(
            TrackingCache.DigestOf(request, ""),
            TrackingCache.DigestOf(
                request with
                {
                    Lens = lens with { Distortion = new BrownConrady([0, 0, 0, 0]) },
                },
                ""
            )
        );
    }

    [Fact]
    public void AFitIsPlayedAgainWithTheTracksThatItUsed()
    {
        // The markers are not counted here, but fitted.toml will state their count.
        (Scene with { Instants = Scene.Instants[..45] }).Film(At("a.mp4"));
        string path = Write(
            "a.toml",
            "[cable]\nlength = 1.2\nmass_per_length = 0.15\ntip_mass = 0.3\nlinks = 6\nbending_stiffness = 0.004\n"
                + "[markers]\ncolor = 'red'\n[[recording]]\nfile = 'a.mp4'\n[fit]\nfree = ['cable.bending_damping']"
        );
        var cache = new TrackingCache(At("cache"));
        FitWorkflow.Run(new Job(Settings.Load(path), At("out")) { Cache = cache, KeepsLastResult = true });
        double Play()
        {
            var job = new Job(Settings.Load(At("out/fitted.toml"))) { Cache = cache };
            var replay = (Replay)Replay.Load(job, StoredResult.Read(At("out/fit.json")), 0);
            return replay.Run(replay.Fitted, default).Error;
        }
        string kept = Assert.Single(Directory.GetFiles(At("cache")));
        Check.Near((double)Json()["error"]!["mean"]!, Play(), 0.05);
        Assert.Equal([kept], Directory.GetFiles(At("cache")));

        File.Delete(kept);
        Check.Near((double)Json()["error"]!["mean"]!, Play(), 0.05);
        Assert.NotEqual(kept, Assert.Single(Directory.GetFiles(At("cache"))));
    }

    [Fact]
    public void TheCacheGivesWhatTrackingGaveUntilTheTrackersInputChanges()
    {
        string path = Write("a.toml", "[markers]\ncount = 6\n[[recording]]\nfile = 'a.mp4'");
        Scene.Film(At("a.mp4"));
        int trackings = 0;
        TrackedFootage Recall(params (string Key, string Value)[] changes)
        {
            Settings settings = Settings.Load(path);
            foreach (var (key, value) in changes)
                settings.Override(key, value, key);
            Experiment experiment = new ExperimentReader(settings, Purpose.Track).Read();
            TrackingRequest request = RecordingLoader
                .For(experiment, new Job(settings))
                .RequestFor(experiment.Recordings[0]);
            TrackedFootage Track()
            {
                trackings++;
                return VideoTracker.Track(request);
            }
            return new TrackingCache(At("cache")).Recall(request, Track, default);
        }
        TrackedFootage fresh = Recall();
        TrackedFootage kept = Recall(("cable.length", "3"), ("cable.links", "24"));
        Assert.Equal(1, trackings);
        Assert.Equal(fresh.Tracks.Points, kept.Tracks.Points);
        Assert.Equal(fresh.Footage.Colors, kept.Footage.Colors);
        Assert.Equal(fresh.Pictures.Stills[1].Jpeg, kept.Pictures.Stills[1].Jpeg);

        File.WriteAllText(Directory.GetFiles(At("cache")).Single(), "damaged");
        Recall();
        Assert.Equal(30, Recall(("recording.from", "1")).FirstFrame);
        (Scene with { Colors = [Scene.Green] }).Film(At("a.mp4"));
        Assert.Equal(("green", 4), (Recall().Footage.ColorNames, trackings));
    }
}
