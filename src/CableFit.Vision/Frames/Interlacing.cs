using OpenCvSharp;

namespace CableFit.Vision.Frames;

/// <summary>
/// An interlaced frame weaves two instants together, line by line, so a moving marker is in two places at once.
/// </summary>
internal static class Interlacing
{
    /// <summary>
    /// What to add to a y found in <see cref="OneField"/>: its colour samples lie at 4k + ½, and resizing puts them at
    /// 4k + 1½.
    /// </summary>
    public const double FieldShift = -1;

    // The pixels on each side of a place that are looked at, which take in a marker's edge, and enough places to be
    // sure.
    private const int HalfWindow = 12,
        MostPlaces = 16;

    // In an ordinary picture, lines two apart differ more than neighbours. In a comb the neighbours differ clearly
    // more, and by more than a camera's noise, in grey levels squared.
    private const double CombRatio = 1.3,
        LeastCombPower = 30;

    /// <summary>Whether the lines around these places form a comb.</summary>
    public static bool IsCombed(Picture picture, IEnumerable<Point> places)
    {
        long adjacent = 0;
        long twoApart = 0;
        long samples = 0;
        foreach (Point place in places.Take(MostPlaces))
        {
            var (left, right) = (
                Math.Max(0, (int)place.X - HalfWindow),
                Math.Min(picture.Width, (int)place.X + HalfWindow)
            );
            var (top, bottom) = (
                Math.Max(0, (int)place.Y - HalfWindow),
                Math.Min(picture.Height - 2, (int)place.Y + HalfWindow)
            );
            for (int y = top; y < bottom; y++)
            {
                for (int x = left; x < right; x += 2)
                {
                    int pixel = y * picture.Width + x;
                    int near = picture.Green(pixel) - picture.Green(pixel + picture.Width);
                    int far = picture.Green(pixel) - picture.Green(pixel + 2 * picture.Width);
                    adjacent += near * near;
                    twoApart += far * far;
                    samples++;
                }
            }
        }
        return adjacent > CombRatio * twoApart && adjacent > LeastCombPower * samples;
    }

    /// <summary>
    /// One field at full size. It takes every fourth line, because colour is stored for pairs of lines and decoded as
    /// if they were of one field.
    /// </summary>
    public static void OneField(Mat frame, Mat field)
    {
        using Mat lines = Mat.FromPixelData(frame.Height / 4, frame.Width, frame.Type(), frame.Data, 4 * frame.Step());
        Cv2.Resize(lines, field, new Size(frame.Width, 4 * lines.Height));
    }
}
