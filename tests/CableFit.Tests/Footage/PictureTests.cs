using OpenCvSharp;
using Point = CableFit.Core.Numerics.Point;

namespace CableFit.Tests.Footage;

public class PictureTests : FootageTest
{
    [Theory]
    [InlineData("null")]
    [InlineData("transpose=clock", 90)]
    [InlineData("hflip,vflip", 180)]
    [InlineData("transpose=cclock", 270)]
    public void RotationTagsGiveUprightPixels(string stored, int tag = 0)
    {
        Checkout.TagRotation(Plain.Film(At("stored.mp4"), $"-vf {stored}"), At("clip.mp4"), tag);
        Matches(Plain.TruePixels, Track(At("clip.mp4")));
    }

    [Fact]
    public void PixelsThatAreNotSquareAreMadeSo()
    {
        FitsRight(Plain.Film(At("clip.mp4"), "-vf scale=480:400,setsar=4/3"));
        Check.Below(0.01, Math.Abs((double)Json()["recordings"]![0]!["view"]!["stretch"]![0]!));
    }

    [Theory]
    [InlineData(
        "ensaio três 试验.mp4",
        "-c:v libx265 -preset ultrafast -crf 14 -pix_fmt yuv420p10le -x265-params log-level=none"
    )]
    [InlineData("clip.webm", "-c:v libvpx-vp9 -deadline realtime -crf 12 -b:v 0 -pix_fmt yuv420p")]
    [InlineData("clip.mkv", "-c:v libaom-av1 -cpu-used 8 -usage realtime -crf 12 -pix_fmt yuv420p")]
    public void OtherCodecsAndNamesAreRead(string name, string options) =>
        Matches(Plain.TruePixels, Track(Plain.Film(At(name), options)), rms: 0.4, worst: 1.6);

    [Fact]
    public void FourKIsTracked()
    {
        Scene large = Plain with
        {
            Size = new Size(3840, 2160),
            View = Plain.View with { Origin = new Point(1900, 100), Scale = 1600 },
            Instants = [.. Plain.Instants.Skip(10).Take(20)],
        };
        Matches(large.TruePixels, Track(large.Film(At("clip.mp4"), "-preset ultrafast")));
    }

    [Fact]
    public void WithoutFfmpegAnUnreadableCodecIsNamedAndTheDecoderKeepsQuiet()
    {
        string path = (Plain with { Instants = Rigs.Times(0.2) }).Film(
            At("clip.mp4"),
            "-c:v libaom-av1 -cpu-used 8 -usage realtime -pix_fmt yuv420p"
        );
        Outcome outcome = RunApart(["track", path, "--markers", "6"], ("PATH", At("nothing")));
        Assert.Equal(2, outcome.Status);
        Check.Mentions(Assert.Single(outcome.Errors.Trim().Split('\n')), "AV1", "ffmpeg -i");
    }

    [Fact]
    public void FilesThatHoldNoVideoAreRefused()
    {
        Refuses(["track", Write("empty.mp4", ""), "--markers", "6"], "empty.mp4", "cannot be read");
        Refuses(["track", Write("text.mp4", "not a video"), "--markers", "6"], "text.mp4", "cannot be read");
    }
}
