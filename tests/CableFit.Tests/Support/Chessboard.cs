using CableFit.Core.Observation;
using OpenCvSharp;
using Point = CableFit.Core.Numerics.Point;

namespace CableFit.Tests.Support;

/// <summary>Simulated photos of a board with 9 by 6 inner corners, of the size of a <see cref="Scene"/>.</summary>
internal static class Chessboard
{
    public static readonly Lens WideLens = new(
        new Point(420, 420),
        new Point(319.5, 199.5),
        new BrownConrady([-0.22, 0.05, 0, 0, 0]),
        640,
        400
    );

    /// <summary>Ten of them, into a folder.</summary>
    public static string[] Photograph(Lens lens, string folder)
    {
        Directory.CreateDirectory(folder);
        Point[] rays = RaysOf(lens);
        return Numbers.Generate(10, view =>
        {
            using Mat photo = Photo(rays, view);
            string path = Path.Combine(folder, Invariant($"{view}.png"));
            photo.SaveImage(path);
            return path;
        });
    }

    public static Point[] RaysOf(Lens lens) =>
        Numbers.Generate(640 * 400, i => (lens.ToIdeal(new Point(i % 640, i / 640)) - lens.Center) / lens.Focal.X);

    /// <summary>Each pixel's ray is followed to a board that is turned and shifted differently in each view.</summary>
    public static Mat Photo(Point[] rays, int view)
    {
        Point turn = 0.45 * Point.Along(view * 2.4),
            place = Point.Along(view * 0.63);
        Cv2.Rodrigues([turn.X, turn.Y, 0], out double[,] rotation, out _);
        double[] shift = [3.5 * place.X, 1.3 * place.Y, 14];
        var toBoard = MathNet
            .Numerics.LinearAlgebra.Matrix<double>.Build.Dense(3, 3, (i, j) => j < 2 ? rotation[i, j] : shift[i])
            .Inverse()
            .ToArray();
        byte[] shades = Array.ConvertAll(rays, ray =>
        {
            double Row(int i) => toBoard[i, 0] * ray.X + toBoard[i, 1] * ray.Y + toBoard[i, 2];
            var (x, y) = (Row(0) / Row(2) + 5, Row(1) / Row(2) + 3.5);
            return (byte)(
                x is > 0 and < 10 && y is > 0 and < 7
                    ? 128 - 100 * Math.Tanh(8 * Math.Sin(Math.PI * x)) * Math.Tanh(8 * Math.Sin(Math.PI * y))
                    : 228
            );
        });
        return Mat.FromPixelData(400, 640, MatType.CV_8UC1, shades);
    }
}
