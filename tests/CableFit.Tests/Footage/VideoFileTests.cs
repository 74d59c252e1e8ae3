using System.Text;
using CableFit.Vision.Frames;

namespace CableFit.Tests.Footage;

/// <summary>The ways in which ordinary video files differ, and the programs that decode them.</summary>
public class VideoFileTests : FootageTest
{
    private const string Av1 = "-c:v libaom-av1 -cpu-used 8 -usage realtime -pix_fmt yuv420p";

    private static readonly Scene Brief = Plain with { Instants = Plain.Instants[..45] };

    [Theory]
    [InlineData(2, 1)]
    [InlineData(3, 0.15)]
    public void FramesThatAreAllRepeatedAreUsedOnce(int times, double pace)
    {
        Scene slow = Plain with { Instants = [.. Plain.Instants[..45].Select(time => 0.4 + pace * time)] };
        Tracks tracked = Track(slow.Film(At("clip.mp4"), Invariant($"-vf fps={30 * times}")));
        int[] fresh = [.. Enumerable.Range(0, tracked.Rows).Where(row => tracked[row, 5].IsSeen)];
        Assert.Equal(45, fresh.Length);
        Check.Same(
            Enumerable.Repeat(1 / 30.0, 44),
            fresh.Select(row => tracked.Times[row]).ToArray().Differences(),
            1e-5
        );
        Assert.Contains("repeated-frames", TrackWarnings);
    }

    [Fact]
    public void ARateThatIsAlmostDoubledIsUndone()
    {
        FitsRight((Plain with { Instants = Rigs.Times(3, 25) }).Film(At("clip.mp4"), "-vf fps=60", rate: 25));
        Assert.InRange((double)Json()["error"]!["mean"]!, 1e-5, 0.002);
    }

    [Theory]
    [InlineData("hflip", -1, 0, 0, 1)]
    [InlineData("vflip", 1, 0, 0, -1)]
    [InlineData("transpose=cclock_flip", 0, 1, 1, 0)]
    [InlineData("transpose=clock_flip", 0, -1, -1, 0)]
    public void AMirroredClipIsTrackedAsItIsShown(string stored, int a, int b, int c, int d)
    {
        Checkout.TagMatrix(Brief.Film(At("stored.mp4"), "-vf " + stored), At("clip.mp4"), a, b, c, d);
        Matches(Brief.TruePixels, Track(At("clip.mp4")));
    }

    [Theory]
    [InlineData("clip.h264", "")]
    [InlineData("clip.mjpeg", "-c:v mjpeg -q:v 2 -pix_fmt yuvj420p")]
    public void ABareStreamTakesItsTimesFromTheUser(string name, string codec)
    {
        string path = Brief.Film(At(name), codec, rate: 25);
        Matches(Brief.TruePixels, Track(path, "--rate", "30"));
        Assert.Empty(TrackWarnings);
        string Times(int count) =>
            Write("times.csv", "t\n" + string.Join('\n', Plain.Instants[..count].Select(time => Invariant($"{time}"))));
        Matches(Brief.TruePixels, Track(path, "--times", Times(45)));
        Refuses(["track", path, "--times", Times(46)], "46 times", "45 frames");
        Refuses(["track", path, "--times", Times(44)], "44 times", "more frames");
    }

    [Theory]
    [InlineData("clip.mp4", "0.04")]
    [InlineData("clip.mkv", "0.04")]
    [InlineData("clip.mov", "1.5")]
    public void AThumbnailOrAPreviewThatComesFirstIsPassedOver(string name, string seconds)
    {
        string[] preview = ["-f", "lavfi", "-i", $"color=size=64x48:duration={seconds}"];
        Checkout.Ffmpeg([
            .. preview,
            "-i",
            Brief.Film(At("main.mp4")),
            "-map",
            "0",
            "-map",
            "1",
            "-c:v:1",
            "copy",
            At(name),
        ]);
        Matches(Brief.TruePixels, Track(At(name)));
        Assert.Empty(TrackWarnings);
    }

    [Fact]
    public void TenBitsOfGreyInSixteenAreNotBlack()
    {
        Checkout.Ffmpeg([
            "-f",
            "lavfi",
            "-i",
            "color=size=32x32:duration=0.2,format=gray16le,geq=lum=800",
            "-c:v",
            "ffv1",
            At("deep.mkv"),
        ]);
        using FrameReader video = FrameReader.Open(new Clip(At("deep.mkv")));
        Assert.Equal(
            Enumerable.Repeat(200.0, 5),
            video.Read(_ => true, _ => false).Select(one => one.Frame.Whole().Mean().Val1)
        );
    }

    [Fact]
    public void ADamagedFrameInTheMiddleEndsNothing()
    {
        byte[] bytes = File.ReadAllBytes(Plain.Film(At("whole.avi"), "-c:v mjpeg -q:v 2 -pix_fmt yuvj420p"));
        int chunk = bytes.Length / 2 + bytes.AsSpan(bytes.Length / 2).IndexOf("00dc"u8);
        Array.Clear(bytes, chunk + 8, BitConverter.ToInt32(bytes, chunk + 4));
        File.WriteAllBytes(At("clip.avi"), bytes);
        Tracks tracked = Track(At("clip.avi"));
        Assert.Equal(Plain.Instants.Length - 1, tracked.Rows);
        Check.Near(Plain.Instants[^1], tracked.Times[^1], 1e-6);
        Assert.Equal(["damaged-frames"], TrackWarnings);
    }

    [Theory]
    [InlineData("clip.mp4", "-ss 1.4 -i VIDEO -c copy")]
    [InlineData("clip.mp4", "-i VIDEO -f lavfi -i sine=duration=6 -c:v copy")]
    [InlineData("clip.mkv", "-i VIDEO -f lavfi -i sine=duration=6 -c:v copy -c:a flac")]
    [InlineData("clip.mts", "-i VIDEO -f lavfi -i sine=duration=6 -c:v copy")]
    public void ATrimmedClipOrOneWithLongerSoundIsNotCalledCutOff(string name, string arguments)
    {
        string video = Plain.Film(At("whole.mp4"));
        Checkout.Ffmpeg([.. arguments.Split(' ').Select(word => word == "VIDEO" ? video : word), At(name)]);
        Track(At(name));
        Assert.DoesNotContain("truncated-video", TrackWarnings);
    }

    [Fact]
    public void AMatroskaFileThatIsCutOffIsStillCalledSo()
    {
        byte[] whole = File.ReadAllBytes(Plain.Film(At("whole.mkv")));
        File.WriteAllBytes(At("clip.mkv"), whole[..(whole.Length * 3 / 4)]);
        Track(At("clip.mkv"));
        Assert.Contains("truncated-video", TrackWarnings);
    }

    [Fact]
    public async Task DamagedBoxesAreNeverFollowedOutOfTheFile()
    {
        Checkout.Ffmpeg(["-f", "lavfi", "-i", "color=size=16x16:duration=0.2", At("small.mp4")]);
        void Read()
        {
            Assert.All(QuickTimeTrack.AllIn(At("bad.mp4")), track => Assert.True(track.Duration >= 0));
            FootageFormats.IsKnownToBeWhole(At("bad.mp4"));
        }
        Assert.Equal(0, await Fuzz.Refusals(await File.ReadAllBytesAsync(At("small.mp4")), At("bad.mp4"), Read));
    }

    // Each stands in for a version of ffmpeg, and hands on to the real one what that version would take.
    [SkippableTheory]
    [InlineData("case \"$*\" in *-vsync*) echo '[fatal] Unrecognized option' >&2; exit 8;; esac", 0, "")]
    [InlineData(
        "case \"$*\" in *rawvideo*) echo '[av1 @ 0x1] [error] No decoder' >&2; exit 69;; esac",
        2,
        "status 69 and said: \"No decoder\""
    )]
    public void FfmpegGetsOnlyOptionsThatItHasAndItsFailureIsPassedOn(string script, int status, string message)
    {
        Skip.If(OperatingSystem.IsWindows(), "The stand-in is a shell script.");
        string? path = Environment.GetEnvironmentVariable("PATH");
        string program = Write("bin/ffmpeg", $"#!/bin/sh\n{script}\nPATH='{path}' exec ffmpeg \"$@\"\n");
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(program, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        Outcome outcome = RunApart(["track", Brief.Film(At("clip.mp4"), Av1), "--markers", "6"], ("PATH", At("bin")));
        Assert.True(outcome.Status == status, outcome.Errors);
        Check.Mentions(outcome.Errors, message);
    }

    [Theory]
    [InlineData(1252, @"C:\Prüfung\绳子.mp4", true)]
    [InlineData(1251, @"C:\канат.mp4", true)]
    [InlineData(932, @"C:\ロープ.mp4", false)]
    public void OnWindowsAPathReachesTheDecoderInBytesThatItUnderstands(int codePage, string path, bool isUtf8)
    {
        Encoding ansi = CodePagesEncodingProvider.Instance.GetEncoding(codePage)!;
        byte[] passed = ansi.GetBytes(OpenCv.ThroughCodePage(path, ansi));
        Assert.Equal(path, (isUtf8 ? Encoding.UTF8 : ansi).GetString(passed));
    }

    [Theory]
    [InlineData("linux-arm64", "apt-get")]
    [InlineData("linux-musl-x64", "none for linux-musl-x64")]
    [InlineData("linux-arm", "none for linux-arm")]
    [InlineData("osx-x64", "build it on this one")]
    [InlineData("win-x64", "Media Feature Pack")]
    public void AdviceOnTheNativeLibraryFitsTheSystem(string platform, string words)
    {
        Check.Mentions(OpenCv.Advice(platform), words);
        Assert.Equal(platform == "linux-arm64", OpenCv.Advice(platform).Contains("apt-get", StringComparison.Ordinal));
    }
}
