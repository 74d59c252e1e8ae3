using System.Text.Json.Nodes;
using CableFit.Core.Observation;
using OpenCvSharp;
using static CableFit.Benchmarks.Scoreboard;
using Point = CableFit.Core.Numerics.Point;

namespace CableFit.Benchmarks;

/// <summary>The whole fit of a simulated minute of 4K at 60 frames a second, against ffmpeg's bare decode.</summary>
internal static class LargeVideoBenchmark
{
    private const int Rate = 60,
        Duration = 60;

    // Noise that differs from frame to frame, and x264's usual quality with a key frame each second, as cameras have.
    private const string Encoding =
        "-vf format=yuv420p,noise=alls=4:allf=t -c:v libx264 -preset veryfast -crf 23 -g 60";

    // A quick fit that is wrong would prove nothing.
    private const double StiffnessTolerance = 0.03;

    public static void Run(Scoreboard board)
    {
        CableModel rope = Rigs.Rope;
        string clip = Clip(rope);
        string Flag(Parameter parameter) => Invariant($"{rope.Value(parameter)}");

        // The markers' colour is not given, so each strong colour of the room is followed too.
        string[] fit =
        [
            "fit",
            clip,
            .. new[] { "--length", Flag(Parameter.Length), "--mass-per-length", Flag(Parameter.MassPerLength) },
            .. new[] { "--tip-mass", Flag(Parameter.TipMass), "--markers", Invariant($"{rope.Markers!.Count}") },
        ];
        double megabytes = 0;
        double[] times = Race(
            3,
            () => megabytes = Math.Max(megabytes, CommandBenchmark.Launch(fit)),
            () => Checkout.Ffmpeg(["-i", clip, "-f", "null", "-"])
        );
        double megabits = 8e-6 * new FileInfo(clip).Length / Duration;
        board.AtMost(
            $"`fit` of a minute of 4K at 60 frames a second, {megabits:F0} Mbit/s",
            Time(times[0]),
            $"{Time(times[1])}, ffmpeg's decode",
            times[0] / times[1],
            1.5
        );
        board.Row("its peak memory", $"{megabytes:F0} MB", "", "", "< 1000 MB", megabytes < 1000);

        JsonNode result = JsonNode.Parse(File.ReadAllText(Path.Combine(CommandBenchmark.Scratch, "fit", "fit.json")))!;
        double stiffness = (double)result["parameters"]![Keys.CableBendingStiffness.Name]!["value"]!;
        double truth = rope.Value(Parameter.BendingStiffness);
        board.AtMost(
            "its stiffness's error, as a share",
            Quantity.Number(stiffness, 4),
            $"{Quantity.Number(truth, 4)}, simulated",
            Math.Abs(stiffness / truth - 1),
            StiffnessTolerance
        );
    }

    // It is kept, since encoding it takes far longer than all the rest.
    private static string Clip(CableModel rope)
    {
        string path = Path.Combine(CommandBenchmark.Scratch, "simulated-4k.mp4");
        if (File.Exists(path))
            return path;
        var scene = new Scene
        {
            Model = rope,
            Start = Rigs.RopeStart,
            Size = new Size(3840, 2160),
            View = new View(new Point(1920, 90), 760, 0.02, true),
            Instants = Rigs.Times(Duration, Rate)[..(Duration * Rate)],
            Behind = Furnish,
        };
        File.Move(scene.Film(Path.ChangeExtension(path, "part.mp4"), Encoding, Rate), path);
        return path;
    }

    // A few things of strong colours, and a grain on everything.
    private static void Furnish(Mat room)
    {
        const double GrainLevels = 6;
        const int GrainSize = 3;
        room.Rectangle(new Rect(150, 300, 260, 360), Scene.Blue, -1);
        room.Rectangle(new Rect(3350, 500, 120, 120), Scene.Yellow, -1);
        room.Circle(3500, 1700, 130, Scene.Green, -1);
        using var coarse = new Mat(room.Height / GrainSize, room.Width / GrainSize, MatType.CV_32FC1);
        coarse.Randn(Scalar.All(0), Scalar.All(GrainLevels));
        using Mat grey = coarse.Resize(room.Size());
        using Mat grain = grey.CvtColor(ColorConversionCodes.GRAY2BGR);
        Cv2.Add(room, grain, room, dtype: MatType.CV_8UC3.Value);
    }
}
