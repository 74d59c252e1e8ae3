using CableFit.Vision.Frames;
using OpenCvSharp;

namespace CableFit.Tests.Footage;

/// <summary>Footage that is pictures: TIFF stacks, and folders of frames.</summary>
public class StackTests : FootageTest
{
    private static readonly Scene Brief = Plain with { Instants = Plain.Instants[..45] };

    public static TheoryData<string> Stacks =>
        ["eight.tif", "ten.tif", "packed.tif", "tiled.tif", "float.tif", "red.tif", "planes.tif"];

    [Theory]
    [MemberData(nameof(Stacks))]
    public void EveryDepthAndLayoutGivesTheSameBytes(string name)
    {
        using FrameReader stack = FrameReader.Open(new Clip(Sample(name)) { Rate = 1 });
        using var frame = new FramePixels();
        foreach (int page in new[] { 2, 0, 1 })
        {
            Assert.True(stack.Seek(page) && stack.Advance() && stack.Decode(frame));
            foreach (var (row, column) in new[] { (0, 0), (3, 17), (17, 19) })
            {
                var ramp = (byte)(40 * page + 2 * row + 6 * column);
                Assert.Equal(
                    name is "red.tif" or "planes.tif" ? new Vec3b(0, 0, ramp) : new Vec3b(ramp, ramp, ramp),
                    frame.Whole().At<Vec3b>(row, column)
                );
            }
        }
    }

    [Theory]
    [MemberData(nameof(Stacks))]
    public async Task ADamagedStackIsRefusedOrRead(string name)
    {
        void ReadAll()
        {
            using FrameReader stack = FrameReader.Open(new Clip(At(name)) { Rate = 1 });
            using var frame = new FramePixels();
            while (stack.Advance())
                Assert.True(stack.Decode(frame) && frame.Whole().Type() == MatType.CV_8UC3);
        }
        Assert.InRange(
            await Fuzz.Refusals(await File.ReadAllBytesAsync(Sample(name)), At(name), ReadAll),
            1,
            Fuzz.Trials - 1
        );
    }

    [Fact]
    public void TwelveBitsAreTrackedInAStackAndInAFolder()
    {
        Mat[] frames =
        [
            .. Brief
                .Frames()
                .Select(frame =>
                {
                    var deep = new Mat();
                    frame.ConvertTo(deep, MatType.CV_16U, 16);
                    return deep;
                }),
        ];
        Cv2.ImWrite(At("stack.tif"), frames);
        Directory.CreateDirectory(At("clip"));
        foreach (var (number, frame) in frames.Index())
        {
            using (frame)
                frame.SaveImage(At(Invariant($"clip/{number}.tif")));
        }
        Matches(Brief.TruePixels, Track(At("stack.tif"), "--rate", "30"));
        Matches(Brief.TruePixels, Track(At("clip"), "--rate", "30"));
        Refuses(["track", At("stack.tif")], "TIFF stack has no times", "--rate");
        Refuses(["track", Sample("channels.tif"), "--rate", "30"], "ImageJ", "one channel");
    }

    [Fact]
    public void ADamagedPictureLeavesItsRowEmpty()
    {
        Directory.CreateDirectory(At("clip"));
        foreach (var (number, frame) in Brief.Frames().Index())
            frame.SaveImage(At(Invariant($"clip/{number}.bmp")));
        Write("clip/30.bmp", "broken");
        Tracks tracked = Track(At("clip"), "--rate", "30");
        Matches(Brief.TruePixels, tracked, seen: 0.97);
        Assert.False(tracked[30, 5].IsSeen);
        Assert.Equal(["damaged-frames"], TrackWarnings);
    }

    [Theory]
    [InlineData("Img-000002 Img-000001 Img000000 Img000002", "0 1 2 4")]
    [InlineData("a_-10 a_-9 a_-8", "0 1 2")]
    [InlineData("f-1 f+0 f+1", "0 1 2")]
    [InlineData("frame-8 frame-9 frame-10", "0 1 2")]
    [InlineData("t0s t0.25s t0.5s t1s t1.25s", "0 1 2 4 5")]
    [InlineData("t=-0,5 t=-0,25 t=0,0", "0 1 2")]
    [InlineData("0.033 0.067 0.1 0.133", "0 1 2 3")]
    [InlineData("run2.0998 run2.0999 run2.1000 run2.1002", "0 1 2 4")]
    [InlineData("run2.1 run2.2 run2.9 run2.10 run2.11", "0 1 8 9 10")]
    [InlineData("2024-01-05_9 2024-01-05_10 2024-01-06_1", "0 1 2")]
    [InlineData("a10 a20 a30 a50", "0 1 2 3")]
    public void NamesGiveTheOrderAndTheDroppedFrames(string names, string numbers)
    {
        string[] files = Array.ConvertAll(names.Split(' '), name => name + ".png");
        Assert.Equal(files, FrameNames.InOrder([.. files.Reverse()]));
        Assert.Equal(numbers, string.Join(' ', FrameNames.Numbers(files)));
    }

    [Fact]
    public void HeicIsRefusedWithTheCommandThatConvertsIt()
    {
        string photo = Write("photos/IMG_1.HEIC", "\0\0\0\u0018ftypheic\0\0\0\0");
        Refuses(["calibrate", At("photos"), "--pattern", "9x6"], "HEIC", "mogrify");
        Refuses(["track", photo], "HEIC", "mogrify");
    }
}
