namespace CableFit.Tests.Footage;

public class TimeTests : FootageTest
{
    [Fact]
    public void DroppedFramesKeepTheirTrueTimes()
    {
        Scene kept = Plain with { Instants = [.. Plain.Instants.Where((_, i) => i % 7 != 3)] };
        Matches(
            kept.TruePixels,
            Track(Plain.Film(At("clip.mp4"), @"-vf select=not(eq(mod(n\,7)\,3)) -fps_mode passthrough"))
        );
        Assert.Equal(["uneven-frames"], TrackWarnings);
    }

    [Fact]
    public void MatroskasMillisecondClockIsNeitherUnevenNorRounded()
    {
        Scene fast = Plain with { Instants = Rigs.Times(1.5, 240) };
        Matches(fast.TruePixels, Track(fast.Film(At("clip.mkv"), rate: 240)));
        Assert.Empty(TrackWarnings);
    }

    [Fact]
    public void RepeatsInPlaceOfLostFramesAreLeftOut()
    {
        Scene stuttering = Plain with
        {
            Instants = [.. Plain.Instants.Select((time, i) => i > 20 && i % 6 == 0 ? Plain.Instants[i - 1] : time)],
        };
        Matches(Plain.TruePixels, Track(stuttering.Film(At("clip.mp4"))), seen: 0.85);
        Assert.Equal(["repeated-frames"], TrackWarnings);
    }

    [Fact]
    public void AConvertedFrameRateIsUndone()
    {
        FitsRight((Plain with { Instants = Rigs.Times(3, 25) }).Film(At("clip.mp4"), "-vf fps=30", rate: 25));
        Assert.Contains("repeated-frames", Warnings());
    }

    [Theory]
    [InlineData("mp4", "-movflags use_metadata_tags -metadata com.android.capture.fps=120")]
    [InlineData("mov", "-movflags use_metadata_tags -metadata com.apple.quicktime.capture.fps=120")]
    [InlineData("mp4", "", "--capture-rate", "120")]
    public void SlowMotionGetsItsTrueTimes(string container, string options, params string[] flags)
    {
        Scene slow = Plain with { Instants = Rigs.Times(1.2, 120) };
        Matches(slow.TruePixels, Track(slow.Film(At($"clip.{container}"), options), flags));
    }

    [Theory]
    [InlineData("com.android.capture.fps=120")]
    [InlineData("com.apple.quicktime.full-frame-rate-playback-intent=0")]
    public void SlowMotionStoredAtItsTrueRateIsLeftAlone(string tag)
    {
        Scene fast = Plain with { Instants = Rigs.Times(1.2, 120) };
        Matches(
            fast.TruePixels,
            Track(fast.Film(At("clip.mov"), $"-movflags use_metadata_tags -metadata {tag}", rate: 120))
        );
    }

    [Fact]
    public void ACutOffFileIsTrackedAsFarAsItGoes()
    {
        byte[] whole = File.ReadAllBytes(Plain.Film(At("whole.mp4"), "-movflags faststart"));
        File.WriteAllBytes(At("clip.mp4"), whole[..(whole.Length * 3 / 4)]);
        Tracks tracked = Track(At("clip.mp4"));
        Assert.InRange(tracked.Rows, 40, 85);
        Matches(Plain.TruePixels.Slice(0, tracked.Rows - 4), tracked.Slice(0, tracked.Rows - 4));
        Assert.Contains("truncated-video", TrackWarnings);
        Assert.DoesNotContain("damaged-frames", TrackWarnings);
    }

    [Fact]
    public void InterlacedVideoIsTrackedInOneField()
    {
        string path = (Plain with { Instants = Rigs.Times(3, 60)[..^1] }).Film(
            At("clip.mp4"),
            "-vf interlace=lowpass=0,scale=interl=1 -flags +ildct+ilme",
            rate: 60
        );
        Matches(Plain.TruePixels.Slice(0, 90), Track(path), rms: 0.6, worst: 2, seen: 0.98);
        Assert.Equal(["interlaced"], TrackWarnings);
    }

    [Fact]
    public void APartIsExactlyTheTailOfTheWhole()
    {
        string path = Plain.Film(At("clip.mp4"));
        Tracks whole = Track(path).From(1.3),
            part = Track(path, "--from", "1.3");
        Assert.Equal(whole.Times, part.Times);
        Assert.Equal(whole.Points, part.Points);
    }

    [Fact]
    public void AFolderIsReadInNaturalOrderAndNeedsItsTimes()
    {
        Directory.CreateDirectory(At("clip"));
        foreach (var (number, frame) in Plain.Frames().Index())
            frame.SaveImage(At(Invariant($"clip/shot{number + 1}.png")));
        Matches(Plain.TruePixels, Track(At("clip"), "--rate", "30"));
        Matches(
            Plain.TruePixels,
            Track(
                At("clip"),
                "--times",
                Write("times.csv", "t\n" + string.Concat(Plain.Instants.Select(time => Invariant($"{time + 5}\n"))))
            )
        );
        Refuses(["track", At("clip"), "--markers", "6"], "recording.rate");
        Refuses(
            ["track", At("clip"), "--markers", "6", "--times", Write("few.csv", "t\n0\n1\n")],
            "2 times",
            "91 frames"
        );
    }

    [Theory]
    [InlineData("--readout-time", "25 ms")]
    [InlineData("--free", "cable.bending_stiffness,cable.bending_damping,camera.readout_time")]
    public void ARollingShutterIsAllowedFor(params string[] flags)
    {
        FitsRight((Plain with { Readout = 0.025 }).Film(At("clip.mp4")), flags);
        Check.Below(0.0008, (double)Json()["error"]!["mean"]!);
        if (flags[0] == "--free")
            Check.Near(0.025, Fitted(Parameter.ReadoutTime), 0.05);
    }
}
