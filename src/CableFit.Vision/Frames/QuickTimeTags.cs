using System.Buffers.Binary;
using System.Text;

namespace CableFit.Vision.Frames;

/// <summary>Reads the named tags of an MP4 or MOV file, which OpenCV does not expose.</summary>
/// <remarks>They lie in moov/meta or moov/udta/meta: a "keys" box of names, and an "ilst" box of values numbered from 1.</remarks>
internal static class QuickTimeTags
{
    private const int MostBoxes = 2000,
        MostBytes = 1 << 16;

    /// <summary>From com.android.capture.fps, or a tag of another maker that ends the same way; null if there is none.</summary>
    public static double? CaptureRate(string path)
    {
        using FileStream file = File.OpenRead(path);
        IEnumerable<Box> Within(IEnumerable<Box> parents, string type) =>
            parents.SelectMany(parent => Children(file, parent)).Where(box => box.Type == type).ToArray();
        IEnumerable<Box> movies = Within([new Box("", 0, file.Length)], "moov");
        foreach (Box meta in Within(movies.Concat(Within(movies, "udta")), "meta"))
        {
            // MP4 puts four bytes of version before the children; QuickTime does not.
            Box[] body = [Read(file, meta) is [0, 0, 0, 0, ..] ? meta with { Start = meta.Start + 4 } : meta];
            List<Box> keys =
            [
                .. Within(body, "keys").SelectMany(box => Children(file, box with { Start = box.Start + 8 })),
            ];
            int number =
                1
                + keys.FindIndex(key =>
                    Encoding.UTF8.GetString(Read(file, key)).EndsWith("capture.fps", StringComparison.OrdinalIgnoreCase)
                );
            string itemType = new(['\0', '\0', (char)(number >> 8), (char)(number & 255)]);
            if (
                number > 0
                && Within(Within(Within(body, "ilst"), itemType), "data")
                    .Select(data => Number(Read(file, data)))
                    .FirstOrDefault()
                    is > 0.01
                        and < 1e6
                        and var rate
            )
                return rate;
        }
        return null;
    }

    // After four bytes of type and four of locale.
    private static double Number(byte[] data) =>
        (data.ElementAtOrDefault(3), data.Length - 8) switch
        {
            (1, > 0) => double.TryParse(data.AsSpan(8), CultureInfo.InvariantCulture, out double text) ? text : 0,
            (23, 4) => BinaryPrimitives.ReadSingleBigEndian(data.AsSpan(8)),
            (24, 8) => BinaryPrimitives.ReadDoubleBigEndian(data.AsSpan(8)),
            (21 or 22 or 67 or 77, > 0) => data.Skip(8).Aggregate(0.0, (whole, next) => 256 * whole + next),
            _ => 0,
        };

    private static List<Box> Children(FileStream file, Box parent)
    {
        var boxes = new List<Box>();
        for (long at = parent.Start; at + 8 <= parent.End && boxes.Count < MostBoxes; )
        {
            byte[] header = Read(file, new Box("", at, Math.Min(at + 16, parent.End)));
            long size = BinaryPrimitives.ReadUInt32BigEndian(header);
            int headerSize = size == 1 && header.Length == 16 ? 16 : 8;
            size =
                headerSize == 16 ? BinaryPrimitives.ReadInt64BigEndian(header.AsSpan(8))
                : size == 0 ? parent.End - at
                : size;
            if (size < headerSize || size > parent.End - at)
                break;
            boxes.Add(new Box(Encoding.Latin1.GetString(header, 4, 4), at + headerSize, at += size));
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
