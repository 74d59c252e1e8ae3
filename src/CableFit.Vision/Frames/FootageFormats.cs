using System.Numerics;

namespace CableFit.Vision.Frames;

internal enum FootageFormat
{
    /// <summary>A file that gives each frame a time, or anything that is not known here.</summary>
    Video,

    /// <summary>H.264, H.265 or JPEG frames one after another, with no times.</summary>
    BareStream,
    TiffStack,
    Heic,
}

/// <summary>What the first and last bytes of a file of footage show.</summary>
internal static class FootageFormats
{
    // Enough for the header of Matroska's one segment, and for three packets of a transport stream.
    private const int TellingBytes = 600;

    // A download that reserved its room and then broke off ends in zeros.
    private const int EndingBytes = 64;

    private const int TransportPacket = 188;

    public static FootageFormat Of(string path)
    {
        using FileStream file = File.OpenRead(path);
        byte[] start = Bytes(file, 0, TellingBytes);
        ReadOnlySpan<byte> second = start.AsSpan(Math.Min(start.Length, 4));
        if (second.StartsWith("ftyphei"u8) || second.StartsWith("ftypmif1"u8))
            return FootageFormat.Heic;
        if (second.StartsWith("ftyp"u8) || second.StartsWith("mdat"u8))
            return FootageFormat.Video;
        return start switch
        {
            [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..] =>
                FootageFormat.TiffStack,

            // After the same start code, MPEG's own headers have the top bit set.
            [0, 0, 1, < 0x80, ..] or [0, 0, 0, 1, < 0x80, ..] or [0xFF, 0xD8, 0xFF, ..] => FootageFormat.BareStream,
            _ => FootageFormat.Video,
        };
    }

    /// <summary>
    /// Whether the file shows by its own build that nothing is missing. The only duration that such a file has is that
    /// of its longest track, which may be the sound.
    /// </summary>
    public static bool IsKnownToBeWhole(string path)
    {
        using FileStream file = File.OpenRead(path);
        byte[] start = Bytes(file, 0, TellingBytes);

        // MPEG streams state no duration: the decoder takes it from their own last packets.
        bool HasPackets(int first, int size) =>
            Enumerable.Range(0, 3).All(i => start.ElementAtOrDefault(first + i * size) == 'G');
        if (start is [0, 0, 1, 0xBA, ..] || HasPackets(0, TransportPacket) || HasPackets(4, TransportPacket + 4))
            return true;
        return MatroskaEnd(start) <= file.Length
            && Bytes(file, Math.Max(0, file.Length - EndingBytes), EndingBytes).Any(value => value != 0);
    }

    public static InputException HeicRefusal(string path) =>
        new(
            $"{path} has HEIC photos, which cannot be read. Convert them to JPEG with: "
                + $"magick mogrify -format jpg *.heic "
                + $"(on a Mac: sips -s format jpeg *.heic --out jpeg). "
                + $"An iPhone takes JPEG with Formats, Most Compatible."
        );

    // The segment's size follows its mark, in as many bytes as the first has leading zeros, plus one.
    private static long? MatroskaEnd(byte[] start)
    {
        int at = start.AsSpan().IndexOf((ReadOnlySpan<byte>)[0x18, 0x53, 0x80, 0x67]) + 4;
        if (start is not [0x1A, 0x45, 0xDF, 0xA3, ..] || at < 4 || at + sizeof(long) > start.Length || start[at] == 0)
            return null;
        int length = sizeof(long) - BitOperations.Log2(start[at]);
        long size = start[(at + 1)..(at + length)]
            .Aggregate((long)start[at] & (0xFF >> length), (whole, next) => (whole << 8) | next);
        return at + length + size;
    }

    private static byte[] Bytes(FileStream file, long from, int count)
    {
        var bytes = new byte[count];
        file.Position = from;
        return bytes[..file.ReadAtLeast(bytes, count, throwOnEndOfStream: false)];
    }
}
