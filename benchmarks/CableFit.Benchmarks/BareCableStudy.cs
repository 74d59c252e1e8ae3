using CableFit.Core.Observation;
using OpenCvSharp;
using Point = CableFit.Core.Numerics.Point;

namespace CableFit.Benchmarks;

/// <summary>How often the 95% intervals hold the truth, from rendered videos of ropes that have no markers.</summary>
internal static class BareCableStudy
{
    private const int Ropes = 60;

    // So few trials fall this far below 95% about once in a hundred.
    private const double LeastCovered = 0.88;

    private static readonly Parameter[] Free = [Parameter.BendingStiffness, Parameter.BendingDamping];

    public static void Run(Scoreboard board)
    {
        Vision.Frames.OpenCv.Load();
        (CableModel Truth, FittedCable Fit)[] fits = Numbers.Generate(Ropes, Fit);
        foreach (Parameter parameter in Free)
        {
            (double Truth, FittedParameter Found)[] values = Array.ConvertAll(fits, one =>
                (one.Truth.Value(parameter), one.Fit.Parameter(parameter.Key))
            );
            double covered = values.Average(one => one.Found.Low <= one.Truth && one.Truth <= one.Found.High ? 1 : 0);
            double width = values.Select(one => (one.Found.High - one.Found.Low) / (2 * one.Truth)).Median();
            double error = values.Select(one => Math.Abs(one.Found.Value / one.Truth - 1)).Median();
            board.Row(
                $"{Ropes} bare ropes on video: {parameter.Key}",
                $"±{Quantity.Number(100 * width, 2)}%",
                $"{Quantity.Number(100 * error, 2)}%, the usual error",
                $"{100 * covered:F1}%",
                $"≥ {100 * LeastCovered}%",
                covered >= LeastCovered
            );
        }
    }

    private static Tilt RandomTilt(Random random, double length) =>
        new(random.Between(-0.03, 0.03), 0, new Point(random.Between(-0.1, 0.1), random.Between(0, 0.1)) / length);

    private static (CableModel, FittedCable) Fit(int seed)
    {
        var random = new Random(seed);
        RootType root = seed % 2 == 0 ? RootType.Joint : RootType.Clamped;
        var (rope, start) = Rigs.RandomRope(random, root);
        var origin = new Point(320, random.Between(21.5, 23.5));
        var scene = new Scene
        {
            Model = rope,
            Start = start,
            Instants = Rigs.Times(4),
            View = new View(origin, random.Between(280, 350) / rope.Length, random.Between(-0.05, 0.05), true)
            {
                Tilt = seed % 5 < 2 ? RandomTilt(random, rope.Length) : default,
            },
            Colors = [],
            CableColor = Scalar.All(40),
            CableWidth = random.Between(2, 6),
            Shadow = seed % 3 == 0 ? new Point(random.Between(6, 15), 4) : null,
            Exposure = seed % 4 == 1 ? 1 / 100.0 : 0,
            Noise = random.Between(0, 3),
            Behind = room => room.Rectangle(new Rect(0, 8, room.Width, 15), Scalar.All(110), -1),
        };
        FittedCable fit = new CableExperiment()
            .With(Parameter.Length.Key, rope.Length)
            .With(Parameter.MassPerLength.Key, rope.Value(Parameter.MassPerLength))
            .With(Parameter.TipMass.Key, rope.Value(Parameter.TipMass))
            .With("cable.links", rope.LinkCount)
            .With("root.type", Quantity.Name(root))
            .With("markers.kind", "none")
            .With("fit.free", string.Join(',', Free.Select(parameter => parameter.Key)))
            .WithRecording(scene.Film(Path.Combine(CommandBenchmark.Scratch, Invariant($"bare-{seed}.mp4"))))
            .Fit();
        return (rope, fit);
    }
}
