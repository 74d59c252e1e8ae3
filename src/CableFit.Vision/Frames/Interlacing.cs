using CableFit.Vision.Detection;
using OpenCvSharp;

namespace CableFit.Vision.Frames;

/// <summary>An interlaced frame weaves two instants together, line by line, so a moving marker is in two places at once.</summary>
internal static class Interlacing
{
    /// <summary>What to add to a y found in <see cref="OneField"/>: its colour samples lie at 4k + ½, and resizing puts them at 4k + 1½.</summary>
    public const double FieldShift = -1;

    private const int Reach = 12,
        MostBlobs = 16;

    /// <summary>Whether, around these patches, neighbouring lines differ more than lines two apart do.</summary>
    public static bool IsCombed(Picture picture, IEnumerable<Blob> blobs)
    {
        long adjacent = 0,
            twoApart = 0,
            samples = 0;
        int line = 3 * picture.Width;
        foreach (Blob blob in blobs.Take(MostBlobs))
        {
            for (
                int y = Math.Max(0, (int)blob.Position.Y - Reach);
                y < Math.Min(picture.Height - 2, (int)blob.Position.Y + Reach);
                y++
            )
            {
                for (
                    int x = Math.Max(0, (int)blob.Position.X - Reach);
                    x < Math.Min(picture.Width, (int)blob.Position.X + Reach);
                    x += 2, samples++
                )
                {
                    int green = y * line + 3 * x + 1,
                        near = picture.Bytes[green] - picture.Bytes[green + line],
                        far = picture.Bytes[green] - picture.Bytes[green + 2 * line];
                    (adjacent, twoApart) = (adjacent + near * near, twoApart + far * far);
                }
            }
        }
        return adjacent > 1.3 * twoApart && adjacent > 30 * samples;
    }

    /// <summary>One field at full size. It takes every fourth line, because colour is stored for pairs of lines and decoded as if they were of one field.</summary>
    public static void OneField(Mat frame, Mat field)
    {
        using Mat lines = Mat.FromPixelData(frame.Height / 4, frame.Width, frame.Type(), frame.Data, 4 * frame.Step());
        Cv2.Resize(lines, field, new Size(frame.Width, 4 * lines.Height));
    }
}
