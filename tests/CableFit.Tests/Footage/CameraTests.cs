using CableFit.Core.Observation;
using CableFit.Formats.Lenses;
using OpenCvSharp;
using Point = CableFit.Core.Numerics.Point;

namespace CableFit.Tests.Footage;

public class CameraTests : FootageTest
{
    private static readonly Lens Wide = Chessboard.WideLens;

    [Fact]
    public void TheLensModelIsOpenCvsAndCanBeUndone()
    {
        Lens lens = Wide with
        {
            Focal = new Point(420, 410),
            Distortion = new BrownConrady([
                -0.2,
                0.05,
                0.002,
                -0.001,
                0.01,
                0.02,
                0.001,
                0.003,
                0.001,
                0.002,
                -0.001,
                0.001,
            ]),
        };
        Cv2.ProjectPoints(
            [new Point3f(0.5f, -0.25f, 1)],
            [0, 0, 0],
            [0, 0, 0],
            new[,]
            {
                { 420, 0, 319.5 },
                { 0, 410, 199.5 },
                { 0, 0, 1 },
            },
            lens.Distortion.Coefficients,
            out Point2f[] expected,
            out _
        );
        Point ideal = lens.Center + 410 * new Point(0.5, -0.25),
            pixel = lens.ToPixel(ideal);
        Check.Same([expected[0].X, expected[0].Y], [pixel.X, pixel.Y], 1e-4);
        Check.Below(1e-6, lens.ToIdeal(pixel).DistanceTo(ideal));
    }

    [Fact]
    public void TheFisheyeModelIsOpenCvsAndCanBeUndone()
    {
        Lens lens = Wide with { Distortion = new Fisheye([0.05, 0.04, -0.03, 0.01]) };
        Point2d[] rays = [new(0, 0), new(0.5, -0.25), new(-2, 1.2)];
        using var pixels = new Mat();
        using var matrix = Mat.FromArray(
            new[,]
            {
                { 420, 0, 319.5 },
                { 0, 420, 199.5 },
                { 0, 0, 1 },
            }
        );
        Cv2.FishEye.DistortPoints(Mat.FromArray(rays), pixels, matrix, Mat.FromArray(lens.Distortion.Coefficients));
        foreach (var (index, ray) in rays.Index())
        {
            Point ideal = lens.Center + 420 * new Point(ray.X, ray.Y);
            var expected = new Point(pixels.At<Point2d>(index).X, pixels.At<Point2d>(index).Y);
            Check.Below(1e-6, lens.ToPixel(ideal).DistanceTo(expected));
            Check.Below(1e-6, lens.ToIdeal(expected).DistanceTo(ideal));
        }
    }

    [Theory]
    [InlineData(
        "K: [420, 0, 319.5, 0, 420, 199.5, 0, 0, 1]\nD: [0.05, 0.04, 0, 0, 0]\ndistortion_model: equidistant",
        true
    )]
    [InlineData(
        "intrinsics: [420, 420, 319.5, 199.5]\ndistortion_coeffs: [0.05, 0.04, 0, 0]\ndistortion_model: radtan",
        false
    )]
    [InlineData("K: [420, 0, 319.5, 0, 420, 199.5, 0, 0, 1]\nD: [0.05, 0.04, 0, 0]\nfisheye_model: 0", false)]
    [InlineData("K: [1420, 0, 319.5, 0, 1420, 199.5, 0, 0, 1]\nD: [0.05, 0.04, 0.001, 0]", false)]
    public void ALensFileThatShowsItsModelIsNotAskedAbout(string text, bool isFisheye) =>
        Assert.Equal(isFisheye, LensFile.Read(Write("lens", text)).Distortion is Fisheye);

    [Fact]
    public void AFisheyeIsAskedAboutAndThenUndone()
    {
        Lens lens = Wide with { Distortion = new Fisheye([0.05, 0.04, -0.03, 0.01]) };
        string file = Write(
            "lens.json",
            """{"DIM":[640,400],"K":[[420,0,319.5],[0,420,199.5],[0,0,1]],"D":[[0.05],[0.04],[-0.03],[0.01]]}"""
        );
        string clip = (Plain with { Camera = (_, pixel) => lens.ToPixel(pixel) }).Film(At("clip.mp4"));
        Refuses(["fit", clip, .. Scene.Flags, "--calibration", file], "lens.json", "--lens-model");
        FitsRight(clip, "--calibration", file, "--lens-model", "fisheye");
        Check.Mentions(File.ReadAllText(At("out/fitted.toml")), "lens_model = \"fisheye\"");
    }

    [Fact]
    public void AResultFromBeforeTheQuestionIsPlayedWithAStandardLens()
    {
        Lens lens = Wide with { Distortion = new BrownConrady([-0.2, 0.04, 0, 0]) };
        string file = Write("lens", "K: [420, 0, 319.5, 0, 420, 199.5, 0, 0, 1]\nD: [-0.2, 0.04, 0, 0]");
        string clip = (Plain with { Camera = (_, pixel) => lens.ToPixel(pixel) }).Film(At("clip.mp4"));
        FitsRight(clip, "--calibration", file, "--lens-model", "standard");
        double answered = ReplayedError(At("out"));

        string fitted = File.ReadAllText(At("out/fitted.toml"));
        Check.Mentions(fitted, "lens_model = \"standard\"");
        File.WriteAllText(At("out/fitted.toml"), fitted.Replace("lens_model", "#", StringComparison.Ordinal));
        Assert.Equal(answered, ReplayedError(At("out")));
    }

    [Theory]
    [InlineData("yml")]
    [InlineData("xml")]
    [InlineData("json")]
    public void LensFilesThatOpenCvWritesAreRead(string extension)
    {
        using (var storage = new FileStorage(At($"lens.{extension}"), FileStorage.Modes.Write))
        {
            storage.Write("image_width", 640);
            storage.Write("image_height", 400);
            storage.Write(
                "camera_matrix",
                Mat.FromArray(
                    new[,]
                    {
                        { 420, 0, 319.5 },
                        { 0, 420, 199.5 },
                        { 0, 0, 1 },
                    }
                )
            );
            storage.Write("distortion_coefficients", Mat.FromArray(Wide.Distortion!.Coefficients));
        }
        Assert.Equal(LensFile.Write(Wide), LensFile.Write(LensFile.Read(At($"lens.{extension}"))));
    }

    [Theory]
    [InlineData(
        "image_width: 640\nimage_height: 400\ndistortion_model: plumb_bob\ncamera_matrix:\n  rows: 3\n  data: "
            + "[420, 0, 319.5, 0, 420, 199.5, 0, 0, 1]\nD: [-0.22, 0.05, 0, 0, 0]"
    )]
    [InlineData(
        "{\n\t\"mtx\": [[420, 0, 319.5], [0, 420, 199.5], [0, 0, 1]],\n\t\"dist\": "
            + "[[-0.22, 5e-2, 0, 0, 0]],\n\t\"resolution\": {\"width\":640,\"height\":400}\n}"
    )]
    [InlineData(
        "```yaml\nfx:\u00a0420 # 7\nfy: 420\ncx: 319.5\ncy: 199.5\nimageSize: [640, 400]\ndistCoeffs: "
            + "[-0.22, 0.05, 0, 0, 0]\n```"
    )]
    [InlineData(
        "K: [420, 0, 319.5, 0, 420, 199.5, 0, 0, 1]\nsize: { width:640, height:400 }\nD: [-0.22, 0.05, 0, 0, 0]"
    )]
    [InlineData(
        "[camera]\nfx = 420 # 7\nfy=420\ncx=319.5\ncy=199.5\ndist = -0.22, 0.05, 0, 0, 0\nwidth=640\nheight=400"
    )]
    [InlineData(
        "mtx:\n[[420. 0. 319.5]\n [0. 420. 199.5]\n [0. 0. 1.]]\ndist = [[-0.22 0.05 0. 0. 0.]]\nimage_size: (640, 400)"
    )]
    [InlineData(
        "width: 640\nheight: 400\nK: !!opencv-matrix\n   rows: 3\n   dt: d\n   data: [ 420, 0, 319.5,\n"
            + "0, 420, 199.5, 0, 0, 1 ]\nD: !!opencv-matrix\n\trows: 5\n   data: [ -0.22, 0.05, 0, 0, 0 ]"
    )]
    [InlineData(
        "<!DOCTYPE a><a><K>420 0 319.5 0 420 199.5 0 0 1</K><D>-0.22 0.05 0 0 0</D><imageSize>640 400</imageSize></a>"
    )]
    public void LensFilesOfOtherProgramsAreRead(string text) =>
        Assert.Equal(LensFile.Write(Wide), LensFile.Write(LensFile.Read(Write("lens", text))));

    [Theory]
    [InlineData("a: 1\ncamera_matrix: [420, 0,\nb: }", "line", "YAML")]
    [InlineData("a:\n  K: [420, 0,\n319.5]", "line", "YAML")]
    [InlineData("K = [420, 0, 319.5, 0, 420, 199.5, 0, 0, 1]\nD = [-0.22, 0.05, 0, 0, O]", "distortion_coefficients")]
    [InlineData("<!DOCTYPE a [<!ENTITY f '420'>]>\n<a><fx>&f;</fx></a>", "line 2", "XML")]
    [InlineData("<lens>\n<fx>420</fy></lens>", "line 2", "XML")]
    [InlineData("K: [420, 0, 319.5, 0, 420, 199.5, 0, 0, 1]\nD: [-0.22, 0.05, O, 0, 0]", "distortion_coefficients")]
    [InlineData("K: [420, 0, 319.5, 0, 420, 199.5, 0, 0, 1]\nD: [0.05, 0.04, 0, 0]", "camera.lens_model", "fisheye")]
    public void ALensFileThatWouldBeMisreadIsRefused(string text, params string[] words) =>
        Check.Mentions(Assert.Throws<InputException>(() => LensFile.Read(Write("lens", text))).Message, words);

    [Fact]
    public void MutatedLensFilesFailOnlyByBeingRefused()
    {
        var random = new Random(1);
        string[] texts =
        [
            .. Numbers.Generate(1000, _ => Mutations.Of(LensFile.Write(Wide), random)),
            new string('[', 100_000),
        ];
        Assert.Contains(
            true,
            Array.ConvertAll(texts, text => Check.IsRefused(Write("lens", text), () => LensFile.Read(At("lens"))))
        );
    }

    [Fact]
    public void AMutatedCoefficientIsReadAsWhatItNowSaysOrRefused()
    {
        var random = new Random(1);
        string[] cells = Numbers.Generate(300, _ => Mutations.OfCell("-0.22", random));

        // The others no longer make one item of the list.
        foreach (string cell in cells.Where(cell => !cell.Any("[=".Contains) && cell.Length > 0))
        {
            string path = Write("lens", LensFile.Write(Wide).Replace("-0.22", cell, StringComparison.Ordinal));
            double? read = null;
            Check.IsRefused(path, () => read = LensFile.Read(path).Distortion!.Coefficients[0]);
            Assert.True(read == Mutations.NumberIn(cell) || Math.Abs(read ?? 0) > 1e12, $"{cell} was read as {read}.");
        }
    }

    [SkippableTheory]
    [InlineData("data/lens.yml", 535.9157, 640)]
    [InlineData("data/lens.xml", 982.1405, 1280)]
    public void PublishedLensFilesAreRead(string file, double focal, int width)
    {
        Lens lens = LensFile.Read(PublicData(file));
        Assert.Equal(focal, lens.Focal.X, 1e-4);
        Assert.Equal((width, 5), (lens.Width, lens.Distortion!.Coefficients.Length));
    }

    [Fact]
    public void ALensIsRescaledAndTheTiltFoundFromTheCable()
    {
        // A pinhole 1.5 m from the root, turned 0.25 rad about the vertical.
        Point Project(double _, Point pixel)
        {
            Point world = Plain.View.ToWorld(pixel);
            return Wide.ToPixel(
                Wide.Center
                    + 420 / (1.5 + world.X * Math.Sin(0.25)) * new Point(world.X * Math.Cos(0.25), -world.Y - 0.6)
            );
        }
        string path = (Plain with { Camera = Project }).Film(At("clip.mp4"));
        FitsRight(path, "--calibration", Write("lens.yml", LensFile.Write(Wide.For(1280, 800))));
        Assert.Equal(0.25, (double)Json()["recordings"]![0]!["view"]!["tilt"]!, 0.01);
        Refuses(
            [
                "track",
                path,
                "--markers",
                "6",
                "--calibration",
                Write("other.yml", LensFile.Write(Wide with { Height = 480 })),
            ],
            "other.yml",
            "640 × 480",
            "640 × 400"
        );
        Refuses(
            ["track", path, "--markers", "6", "--calibration", Write("none.yml", "a: 1")],
            "none.yml",
            "camera_matrix"
        );
    }

    [Fact]
    public void AMovingCameraIsSteadiedAndReported()
    {
        Scene handheld = Plain with
        {
            Camera = (time, pixel) => pixel + new Point(6 * Math.Sin(2.3 * time) + 2 * time, 4 * Math.Sin(5 * time)),
        };
        FitsRight(handheld.Film(At("clip.mp4")));
        Assert.Contains("camera-moved", Warnings());
        Matches(handheld.TruePixels, Table("out/clip/pixels.csv"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void CalibrationRecoversAKnownLens(bool asVideo)
    {
        Chessboard.Photograph(Wide, At("photos"));
        Checkout.Ffmpeg([
            "-r",
            "2",
            "-i",
            At("photos/%d.png"),
            "-r",
            "10",
            "-crf",
            "12",
            "-pix_fmt",
            "yuv420p",
            At("board.mp4"),
        ]);
        Succeeds("calibrate", At(asVideo ? "board.mp4" : "photos"), "--pattern", "9x6");
        Lens lens = LensFile.Read(At("out/lens.yml"));
        Check.Near(420, lens.Focal.X, 0.01);
        Assert.Equal(-0.22, lens.Distortion!.Coefficients[0], 0.02);
        Assert.Equal(lens.Focal.Y, (double)Json("out/calibration.json")["fy"]!, 1e-6);
        Refuses(["calibrate", At("photos"), "--pattern", "10x7"], "inner corners");
    }

    [Fact]
    public void PhotosThatAPhoneTaggedDifferentlyAreOfOneLens()
    {
        Directory.CreateDirectory(At("photos"));
        Lens offCenter = Wide with { Center = new Point(335, 190) };
        Point[] rays = Chessboard.RaysOf(offCenter);
        foreach (var (view, orientation) in new byte[] { 6, 1, 3, 1, 8, 1, 3, 1, 6, 3 }.Index())
        {
            using Mat photo = Chessboard.Photo(rays, view);
            byte[] jpeg = photo.ToBytes(".jpg");
            byte[] exif =
            [
                0xFF,
                0xE1,
                0,
                34,
                .. "Exif\0\0MM\0*"u8,
                0,
                0,
                0,
                8,
                0,
                1,
                1,
                0x12,
                0,
                3,
                0,
                0,
                0,
                1,
                0,
                orientation,
                0,
                0,
                0,
                0,
                0,
                0,
            ];
            File.WriteAllBytes(At(Invariant($"photos/{view}.jpg")), [.. jpeg[..2], .. exif, .. jpeg[2..]]);
        }
        Succeeds("calibrate", At("photos"), "--pattern", "9x6");
        Lens lens = LensFile.Read(At("out/lens.yml"));
        Assert.Equal((640, 400), (lens.Width, lens.Height));
        Check.Below(2, lens.Center.DistanceTo(offCenter.Center));
    }
}
