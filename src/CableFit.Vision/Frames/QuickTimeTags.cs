using System.Buffers.Binary;
using System.Text;

namespace CableFit.Vision.Frames;

/// <summary>Reads the named tags of an MP4 or MOV file, which OpenCV does not expose.</summary>
/// <remarks>
/// They lie in moov/meta or moov/udta/meta: a "keys" box of names, and an "ilst" box of values numbered from 1.
/// </remarks>
internal static class QuickTimeTags
{
    // Far more than any camera writes. A damaged file must not be followed without end.
    private const int MostBoxes = 2000,
        MostBytes = 1 << 16;

    // From a time-lapse to a high-speed camera. Any other number is not a frame rate.
    private const double LeastRate = 0.01,
        MostRate = 1e6;

    // A box begins with its size and its type, and a size of 1 says that a longer one follows them.
    private const int Header = 8,
        LongHeader = 16;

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
        using FileStream file = File.OpenRead(path);
        Box[] movies = Within(file, [new Box("", 0, file.Length)], "moov");
        foreach (Box meta in Within(file, [.. movies, .. Within(file, movies, "udta")], "meta"))
        {
            double rate = RateIn(file, meta);
            if (rate is > LeastRate and < MostRate)
                return rate;
        }
        return null;
    }

    private static double RateIn(FileStream file, Box meta)
    {
        // MP4 puts a version before the children; QuickTime does not.
        Box[] body = [Read(file, meta) is [0, 0, 0, 0, ..] ? meta with { Start = meta.Start + Version } : meta];
        List<Box> keys =
        [
            .. Within(file, body, "keys")
                .SelectMany(box => Children(file, box with { Start = box.Start + KeysPrefix })),
        ];
        bool IsRate(Box key) =>
            Encoding.UTF8.GetString(Read(file, key)).EndsWith("capture.fps", StringComparison.OrdinalIgnoreCase);
        int number = 1 + keys.FindIndex(IsRate);
        if (number == 0)
            return 0;
        Box[] items = Within(
            file,
            Within(file, body, "ilst"),
            new string(['\0', '\0', (char)(number >> 8), (char)(number & 255)])
        );
        return Within(file, items, "data") is [var data, ..] ? Number(Read(file, data)) : 0;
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

    private static Box[] Within(FileStream file, Box[] parents, string type) =>
        [.. parents.SelectMany(parent => Children(file, parent)).Where(box => box.Type == type)];

    private static List<Box> Children(FileStream file, Box parent)
    {
        var boxes = new List<Box>();
        long at = parent.Start;
        while (at + Header <= parent.End && boxes.Count < MostBoxes)
        {
            byte[] header = Read(file, new Box("", at, Math.Min(at + LongHeader, parent.End)));
            var (size, headerSize) = BinaryPrimitives.ReadUInt32BigEndian(header) switch
            {
                0 => (parent.End - at, Header),
                1 when header.Length == LongHeader => (
                    BinaryPrimitives.ReadInt64BigEndian(header.AsSpan(Header)),
                    LongHeader
                ),
                var stated => (stated, Header),
            };
            if (size < headerSize || size > parent.End - at)
                break;
            boxes.Add(new Box(Encoding.Latin1.GetString(header[sizeof(uint)..Header]), at + headerSize, at + size));
            at += size;
        }
        return boxes;
    }

    private static byte[] Read(FileStream file, Box box)
    {
        var bytes = new byte[Math.Clamp(box.End - box.Start, 0, MostBytes)];
        file.Position = box.Start;
        file.ReadExactly(bytes);
        return bytes;
    }

    private readonly record struct Box(string Type, long Start, long End);
}
