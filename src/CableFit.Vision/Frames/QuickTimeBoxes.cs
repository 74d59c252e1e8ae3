using System.Buffers.Binary;
using System.Text;

namespace CableFit.Vision.Frames;

/// <summary>The content of a box: where it lies in the file.</summary>
internal readonly record struct Box(string Type, long Start, long End);

/// <summary>The boxes within boxes that an MP4 or MOV file is made of. Any other file has none.</summary>
internal sealed class QuickTimeBoxes(string path) : IDisposable
{
    // Far more than any camera writes. A damaged file must not be followed without end.
    private const int MostBoxes = 2000,
        MostBytes = 1 << 16;

    // A box begins with its size and its type, and a size of 1 says that a longer one follows them.
    private const int Header = 8,
        LongHeader = 16;

    private readonly FileStream file = File.OpenRead(path);

    public Box[] Movies => Within([new Box("", 0, file.Length)], "moov");

    /// <summary>The content of the first box that lies along a path of types; empty if there is none.</summary>
    public byte[] Read(Box parent, params string[] types) =>
        types.Aggregate(new[] { parent }, Within) is [var found, ..] ? Content(found) : [];

    public Box[] Within(Box[] parents, string type) =>
        [.. parents.SelectMany(parent => Children(parent)).Where(box => box.Type == type)];

    public List<Box> Children(Box parent)
    {
        var boxes = new List<Box>();
        long at = parent.Start;
        while (at + Header <= parent.End && boxes.Count < MostBoxes)
        {
            byte[] header = Content(new Box("", at, Math.Min(at + LongHeader, parent.End)));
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

    public void Dispose() => file.Dispose();

    private byte[] Content(Box box)
    {
        var bytes = new byte[Math.Clamp(box.End - box.Start, 0, MostBytes)];
        file.Position = box.Start;
        file.ReadExactly(bytes);
        return bytes;
    }
}
