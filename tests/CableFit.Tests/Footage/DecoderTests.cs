using System.Runtime.InteropServices;
using CableFit.Core.Observation;
using CableFit.Vision.Detection;
using CableFit.Vision.Frames;
using OpenCvSharp;

namespace CableFit.Tests.Footage;

/// <summary>An installed ffmpeg's libraries, against OpenCV, which stands in for them elsewhere.</summary>
public class DecoderTests : FootageTest
{
    // Of 255. On other processors OpenCV may round otherwise.
    private static readonly int MostLevelsApart = RuntimeInformation.RuntimeIdentifier.EndsWith(
        "x64",
        StringComparison.Ordinal
    )
        ? 0
        : 4;

    // Saturated and moving, in a size that is no multiple of any vector's.
    private const string Pattern = "-f lavfi -i testsrc2=size=202x116:rate=30:duration=1.5";

    private const string H264 = "-pix_fmt yuv420p -c:v libx264 -preset veryfast -g 12",
        H265 = "-pix_fmt yuv420p -c:v libx265 -preset ultrafast -g 12 -x265-params log-level=none";

    public DecoderTests() => OpenCv.Load();

    [SkippableTheory]
    [InlineData(H264)]
    [InlineData(H265)]
    [InlineData(H264 + " -colorspace bt709 -color_range tv")]
    [InlineData(H264 + " -colorspace bt709 -color_range pc")]
    [InlineData(H264 + " -pix_fmt yuvj420p")]
    [InlineData(H265 + " -colorspace bt2020nc -color_range pc")]
    [InlineData(H264 + " -vf setsar=4/3 -flags +ildct")]
    [InlineData(H264 + " -vf select=mod(n\\,7) -output_ts_offset 0.5")]
    public void BothGiveTheSameFrames(string options) => Assert.InRange(Compare(Encode(options)), 38, 45);

    [SkippableFact]
    public void BothShowOnlyWhatAnEditListDoes()
    {
        string[] sound = ["-f", "lavfi", "-i", "sine=duration=2"];
        Checkout.Ffmpeg([
            .. sound,
            "-ss",
            "0.6",
            "-i",
            Encode(H264),
            "-map",
            "0",
            "-map",
            "1",
            "-c:v",
            "copy",
            At("a:b%d.mov"),
        ]);
        Assert.Equal(27, Compare(At("a:b%d.mov")));
    }

    [SkippableFact]
    public void BothPassOverADamagedFrame()
    {
        byte[] bytes = File.ReadAllBytes(Encode(H264 + " -g 1"));

        // The beginning of a key frame's slice follows its length.
        int half = bytes.Length / 2;
        int slice = half + bytes.AsSpan(half).IndexOf((ReadOnlySpan<byte>)[0x65, 0x88]);
        bytes.AsSpan(slice - sizeof(int), 40).Fill(byte.MaxValue);
        File.WriteAllBytes(At("clip.mp4"), bytes);
        Assert.Equal(44, Compare(At("clip.mp4"), lost: 1));
    }

    [SkippableTheory]
    [InlineData(H264)]
    [InlineData(H265)]
    public void ASeekLandsOnTheFrameOfItsTime(string options)
    {
        using LibavDecoder decoder = Open(Encode(options));
        foreach (int frame in new[] { 30, 4, 44, 12, 0 })
        {
            Assert.True(decoder.Seek(frame / 30.0) && decoder.Advance());
            Assert.Equal(frame, 30 * decoder.Time, 1e-6);
        }
    }

    [SkippableFact]
    public void PatchesAreTheSameInThePlanesAsInTheWholeFrame()
    {
        using LibavDecoder decoder = Open(Encode(H264));
        using FramePixels planes = new(),
            whole = new();
        int found = 0;
        for (int hue = 0; decoder.Advance(); hue += 25)
        {
            Assert.True(decoder.Decode(planes) && decoder.Decode(whole));
            var detector = new BlobDetector(hue, leastContrast: 20);
            Blob[] blobs = detector.Find(planes.Picture, new PixelMarks());
            Assert.Equal(detector.Find(new Picture(whole.Whole()), new PixelMarks()), blobs);
            found += blobs.Length;

            var box = new Rect(hue % 150, 7, 51, 30);
            using Mat part = new(),
                expected = new(whole.Whole(), box);
            planes.CopyTo(box, part);
            Assert.Equal(0, Cv2.Norm(expected, part, NormTypes.INF));
        }
        Assert.InRange(found, 45, int.MaxValue);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void WhatIsPassedOverAsPaleIsPaleAtEveryBrightness(bool isFullRange)
    {
        var matrix = new ColorMatrix(isFullRange);
        for (int chroma = 5; chroma < 250; chroma += 4)
        {
            var (lowest, count) = ColorMatrix.DifferencesPalerThan(chroma);
            ushort[] ends = [lowest[0], (ushort)(lowest[0] + count[0] - 1)];
            var chromas =
                from blue in ends
                from red in ends
                from light in Enumerable.Range(0, 256)
                let color = matrix.Apply(new((ushort)light), matrix.TintsOf(new(blue), new(red)))
                select MarkerColor.Chroma(color.Red[0], color.Green[0], color.Blue[0]).Length;
            Check.Below(chroma, chromas.Max());
        }
    }

    [Theory]
    [InlineData("clip.mp4", H264 + " -pix_fmt yuv444p")]
    [InlineData("clip.mp4", H264 + " -pix_fmt yuv420p10le")]
    [InlineData("clip.mp4", H264 + " -s 32x32")]
    [InlineData("clip.mp4", H264 + " -frames:v 1")]
    [InlineData("clip.mp4", "-c:v mpeg4")]
    [InlineData("clip.mkv", H264)]
    public void OtherClipsAreLeftToOpenCv(string name, string options) =>
        Assert.Null(LibavDecoder.Open(Encode(options, name)));

    [Fact]
    public void APlaylistIsNotFollowed()
    {
        Encode(H264);
        Assert.Null(LibavDecoder.Open(Write("list.mp4", "ffconcat version 1.0\nfile clip.mp4\n")));
    }

    [Fact]
    public async Task ADamagedFileIsReadOrLeftToOpenCv()
    {
        int read = 0;
        void Read()
        {
            using LibavDecoder? decoder = LibavDecoder.Open(At("bad.mp4"));
            using var frame = new FramePixels();
            while (decoder?.Advance() == true && decoder.Decode(frame))
                read += frame.Whole().Empty() ? 0 : 1;
        }
        Assert.Equal(
            0,
            await Fuzz.Refusals(await File.ReadAllBytesAsync(Encode(H264 + " -t 0.2")), At("bad.mp4"), Read)
        );
        Assert.Equal(Libav.Installed is not null, read > 0);
    }

    [Fact]
    public void TheTracksAreTheSameWithoutTheLibraries()
    {
        Scene brief = Plain with { Instants = Plain.Instants[..45] };
        Checkout.TagRotation(brief.Film(At("stored.mp4"), "-vf transpose=clock"), At("clip.mp4"), 90);
        Outcome outcome = RunApart(
            ["track", At("clip.mp4"), "--markers", "6", "--out", At("other")],
            (Libav.Switch, "opencv")
        );
        Assert.True(outcome.Status == 0, outcome.Errors);
        Matches(Table("other/clip/pixels.csv"), Track(At("clip.mp4")), rms: 0.01, worst: 0.03);
    }

    private static LibavDecoder Open(string path)
    {
        Skip.If(Libav.Installed is null, "ffmpeg's libraries are not installed.");
        return Assert.IsType<LibavDecoder>(LibavDecoder.Open(path));
    }

    // How many frames there are.
    private static int Compare(string path, int lost = 0)
    {
        using LibavDecoder ours = Open(path);
        using var theirs = new OpenCvDecoder(path);
        using FramePixels one = new(),
            other = new();
        Assert.Equal(theirs.StatedRate, ours.StatedRate);
        Assert.Equal(theirs.PixelAspect, ours.PixelAspect);
        int frames = 0;
        for (; theirs.Advance(); frames++)
        {
            Assert.True(ours.Advance() && ours.Decode(one) && theirs.Decode(other));
            Assert.Equal(theirs.Time, ours.Time, 1e-9);
            Assert.InRange(Cv2.Norm(one.Whole(), other.Whole(), NormTypes.INF), 0, MostLevelsApart);
        }
        Assert.False(ours.Advance());
        Assert.Equal((lost, lost), (theirs.LostFrames, ours.LostFrames));
        return frames;
    }

    private string Encode(string options, string name = "clip.mp4")
    {
        Checkout.Ffmpeg([.. $"{Pattern} {options}".Split(' '), At(name)]);
        return At(name);
    }
}
