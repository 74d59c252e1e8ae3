using System.Buffers.Binary;

namespace CableFit.Vision.Frames;

/// <summary>What an MP4 or MOV file says about one of its video tracks, and OpenCV does not pass on.</summary>
/// <param name="Pixels">Of one frame.</param>
/// <param name="Frames">As many as are stored; 0 in a file that is written in fragments.</param>
/// <param name="Duration">Of the part that is shown, in seconds; 0 if that is not stated.</param>
/// <param name="IsMirrored">Whether left and right are swapped to show a frame.</param>
/// <param name="Rotation">How far it is then turned clockwise: 0, 90, 180 or 270.</param>
internal sealed record QuickTimeTrack(double Pixels, long Frames, double Duration, bool IsMirrored, int Rotation)
{
    // A track's header ends with a matrix of nine numbers, a width and a height, of four bytes each.
    private const int HeaderEnding = 11 * sizeof(int);

    // Where the matrix begins in a movie's header, and in one with the longer numbers.
    private const int MovieMatrix = 36,
        LongMovieMatrix = 48;

    // The width and the height have sixteen bits of fraction.
    private const double FixedPoint = 1 << 16;

    /// <summary>In the file's order. None if it is of another kind.</summary>
    public static QuickTimeTrack[] AllIn(string path)
    {
        using var file = new QuickTimeBoxes(path);
        bool IsVideo(Box track) =>
            file.Read(track, "mdia", "hdlr") is { Length: >= 12 } handler && handler.AsSpan(8).StartsWith("vide"u8);
        return
        [
            .. from movie in file.Movies
            from track in file.Within([movie], "trak")
            where IsVideo(track) && file.Read(track, "tkhd").Length >= HeaderEnding
            select Of(file, movie, track),
        ];
    }

    private static QuickTimeTrack Of(QuickTimeBoxes file, Box movie, Box track)
    {
        byte[] ending = file.Read(track, "tkhd")[^HeaderEnding..];
        byte[] header = file.Read(movie, "mvhd");

        // A stored (x, y) is shown at (a x + c y, b x + d y). The movie's own matrix follows the track's.
        var (a, b, c, d) = Matrix(ending, 0);
        var (e, f, g, h) = Matrix(header, header is [1, ..] ? LongMovieMatrix : MovieMatrix);
        if (e * h != f * g)
            (a, b, c, d) = (a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h);
        bool isMirrored = a * d < b * c;
        double turn = isMirrored ? Math.Atan2(-b, -a) : Math.Atan2(b, a);
        int rotation = ((int)Math.Round(turn / (Math.PI / 2)) + 4) % 4 * 90;
        long frames = Number(file.Read(track, "mdia", "minf", "stbl", "stsz"), 8, sizeof(int));
        var (mediaTicks, mediaRate) = Clock(file.Read(track, "mdia", "mdhd"));
        double edited = ShownTicks(file.Read(track, "edts", "elst")) / Clock(header).Rate;
        double duration = edited > 0 ? Math.Min(edited, mediaTicks / mediaRate) : mediaTicks / mediaRate;
        return new QuickTimeTrack(
            At(ending, 0, 9) * At(ending, 0, 10) / Numbers.Square(FixedPoint),
            frames,
            frames > 0 && double.IsFinite(duration) ? Math.Max(0, duration) : 0,
            isMirrored,
            rotation
        );
    }

    private static double At(byte[] bytes, int start, int place) =>
        Number(bytes, start + place * sizeof(int), sizeof(int));

    private static (double A, double B, double C, double D) Matrix(byte[] bytes, int start) =>
        (At(bytes, start, 0), At(bytes, start, 1), At(bytes, start, 3), At(bytes, start, 4));

    // After the version come two dates, the ticks of a second, and the duration. Version 1 has the longer numbers.
    private static (double Ticks, double Rate) Clock(byte[] header)
    {
        int size = header is [1, ..] ? sizeof(long) : sizeof(int);
        return (Number(header, 8 + 2 * size, size), Number(header, 4 + 2 * size, sizeof(int)));
    }

    // A clip that was trimmed without encoding it again keeps its frames, and lists the stretches to show. Each has a
    // duration, a beginning that is −1 for a pause, and a speed.
    private static double ShownTicks(byte[] edits)
    {
        int size = edits is [1, ..] ? sizeof(long) : sizeof(int);
        double ticks = 0;
        for (int at = 8; at + 2 * size <= edits.Length; at += 2 * size + sizeof(int))
            ticks += Number(edits, at + size, size) < 0 ? 0 : Number(edits, at, size);
        return ticks;
    }

    private static long Number(byte[] bytes, int at, int size)
    {
        if (at + size > bytes.Length)
            return 0;
        return size == sizeof(long)
            ? BinaryPrimitives.ReadInt64BigEndian(bytes.AsSpan(at))
            : BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(at));
    }
}
