using System.Buffers.Binary;
using System.Text;

namespace CableFit.Vision.Frames;

/// <summary>Reads the named tags of an MP4 or MOV file, which OpenCV does not expose.</summary>
/// <remarks>
/// They lie in moov/meta or moov/udta/meta: a "keys" box of names, and an "ilst" box of values numbered from 1.
/// </remarks>
internal static class QuickTimeTags
{
    // From a time-lapse to a high-speed camera. Any other number is not a frame rate.
    private const double LeastRate = 0.01,
        MostRate = 1e6;

    // A list of keys begins with a version and a count, and a value with its type and its locale.
    private const int Version = 4,
        KeysPrefix = 8,
        ValuePrefix = 8;

    // QuickTime's well-known types of value.
    private enum Kind : byte
    {
        Text = 1,
        Signed = 21,
        Unsigned = 22,
        Float32 = 23,
        Float64 = 24,
        Signed32 = 67,
        Unsigned32 = 77,
    }

    /// <summary>
    /// From com.android.capture.fps, or a tag of another maker that ends the same way; null if there is none.
    /// </summary>
    public static double? CaptureRate(string path)
    {
        using var file = new QuickTimeBoxes(path);
        Box[] movies = file.Movies;
        foreach (Box meta in file.Within([.. movies, .. file.Within(movies, "udta")], "meta"))
        {
            double rate = RateIn(file, meta);
            if (rate is > LeastRate and < MostRate)
                return rate;
        }
        return null;
    }

    private static double RateIn(QuickTimeBoxes file, Box meta)
    {
        // MP4 puts a version before the children; QuickTime does not.
        Box[] body = [file.Read(meta) is [0, 0, 0, 0, ..] ? meta with { Start = meta.Start + Version } : meta];
        List<Box> keys =
        [
            .. file.Within(body, "keys").SelectMany(box => file.Children(box with { Start = box.Start + KeysPrefix })),
        ];
        bool IsRate(Box key) =>
            Encoding.UTF8.GetString(file.Read(key)).EndsWith("capture.fps", StringComparison.OrdinalIgnoreCase);
        int number = 1 + keys.FindIndex(IsRate);
        if (number == 0)
            return 0;
        Box[] items = file.Within(
            file.Within(body, "ilst"),
            new string(['\0', '\0', (char)(number >> 8), (char)(number & 255)])
        );
        return file.Within(items, "data") is [var data, ..] ? Number(file.Read(data)) : 0;
    }

    private static double Number(byte[] data)
    {
        if (data.Length <= ValuePrefix)
            return 0;
        byte[] value = data[ValuePrefix..];
        return (Kind)data[Version - 1] switch
        {
            Kind.Text when double.TryParse(value, CultureInfo.InvariantCulture, out double text) => text,
            Kind.Float32 when value.Length == sizeof(float) => BinaryPrimitives.ReadSingleBigEndian(value),
            Kind.Float64 when value.Length == sizeof(double) => BinaryPrimitives.ReadDoubleBigEndian(value),
            Kind.Signed or Kind.Unsigned or Kind.Signed32 or Kind.Unsigned32 => value.Aggregate(0.0, (whole, next) =>
                256 * whole + next
            ),
            _ => 0,
        };
    }
}
