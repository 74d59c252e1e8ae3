using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CableFit.Vision.Background;
using Microsoft.Win32.SafeHandles;

namespace CableFit.Vision.Features;

/// <summary>
/// Plays frames backwards, which a video cannot. Their changed tiles wait in a file that deletes itself.
/// </summary>
internal sealed class Spool(Scenery scenery) : IDisposable
{
    /// <summary>Many minutes of a swing before a still scene, and little enough for any temporary folder.</summary>
    public const long MostBytes = 4_000_000_000;

    private const int RowBytes = 3 * Shot.TileSide,
        TileBytes = sizeof(int) + Shot.TileSide * RowBytes;

    private readonly List<(int Row, double Time, long Start, int Tiles)> frames = [];
    private SafeFileHandle? file;
    private byte[] buffer = [];

    public long Bytes { get; private set; }

    public void Add(Shot shot)
    {
        List<int> tiles = shot.ChangedTiles;
        Span<byte> record = Room(tiles.Count);
        for (int i = 0; i < tiles.Count; i++)
        {
            MemoryMarshal.Write(record[(i * TileBytes)..], tiles[i]);
            Copy(shot, tiles[i], shot.Picture.Bytes, PixelsOf(record, i), isOut: true);
        }
        RandomAccess.Write(file ??= Open(), record, Bytes);
        frames.Add((shot.Row, shot.Time, Bytes, tiles.Count));
        Bytes += record.Length;
    }

    /// <summary>The last first. Each is valid until the next is asked for.</summary>
    public IEnumerable<Shot> Backwards()
    {
        var shot = new Shot(scenery);
        List<int> tiles = [];
        foreach (var (row, time, start, count) in Enumerable.Reverse(frames))
        {
            Erase(shot, tiles);
            Read(shot, start, count, tiles);
            shot.Renew(row, time, tiles);
            yield return shot;
        }
    }

    public void Dispose() => file?.Dispose();

    // Where an open file can lose its name, nothing is left even if the process is killed.
    private static SafeFileHandle Open()
    {
        string path = Path.GetTempFileName();
        FileOptions options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        SafeFileHandle opened = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, options);
        if (!OperatingSystem.IsWindows())
            File.Delete(path);
        return opened;
    }

    private static Span<byte> PixelsOf(Span<byte> record, int index) =>
        record.Slice(index * TileBytes + sizeof(int), TileBytes - sizeof(int));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Copy(Shot shot, int tile, byte[] picture, Span<byte> packed, bool isOut)
    {
        var (left, top) = shot.Corner(tile);
        for (int row = 0; row < Shot.TileSide; row++)
        {
            Span<byte> inPicture = picture.AsSpan(3 * ((top + row) * shot.Picture.Width + left), RowBytes),
                inFile = packed.Slice(row * RowBytes, RowBytes);
            (isOut ? inPicture : inFile).CopyTo(isOut ? inFile : inPicture);
        }
    }

    private void Erase(Shot shot, List<int> tiles)
    {
        Span<byte> packed = PixelsOf(Room(1), 0);
        foreach (int tile in tiles)
        {
            Copy(shot, tile, scenery.Background.Bytes, packed, isOut: true);
            Copy(shot, tile, shot.Picture.Bytes, packed, isOut: false);
        }
        tiles.Clear();
    }

    private void Read(Shot shot, long start, int count, List<int> tiles)
    {
        Span<byte> record = Room(count);
        if (RandomAccess.Read(file!, record, start) < record.Length)
            throw new EndOfStreamException();
        for (int i = 0; i < count; i++)
        {
            tiles.Add(MemoryMarshal.Read<int>(record[(i * TileBytes)..]));
            Copy(shot, tiles[i], shot.Picture.Bytes, PixelsOf(record, i), isOut: false);
        }
    }

    private Span<byte> Room(int tiles)
    {
        if (buffer.Length < tiles * TileBytes)
            buffer = new byte[2 * tiles * TileBytes];
        return buffer.AsSpan(0, tiles * TileBytes);
    }
}
