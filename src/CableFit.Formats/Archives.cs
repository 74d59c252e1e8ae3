using System.IO.Compression;
using System.IO.Hashing;

namespace CableFit.Formats;

/// <summary>Zip archives, of which workbooks and several other formats are made.</summary>
internal static class Archives
{
    public static ZipArchive Open(string path) => Guarded(path, () =>
        {
            ZipArchive archive = ZipFile.OpenRead(path);
            try
            {
                // The list of entries is read when it is first asked for.
                _ = archive.Entries;
                return archive;
            }
            catch
            {
                archive.Dispose();
                throw;
            }
        });

    /// <summary>One entry, after its size and its checksum have been checked. .NET itself checks neither.</summary>
    public static Stream OpenEntry(string path, ZipArchiveEntry entry, long mostBytes)
    {
        RequireWhole(path, entry, mostBytes);
        return entry.Open();
    }

    public static void RequireWhole(string path, ZipArchiveEntry entry, long mostBytes)
    {
        if (entry.Length > mostBytes)
            throw TooLarge(path, mostBytes);
        uint Checksum()
        {
            var sum = new Crc32();
            using Stream stream = entry.Open();
            sum.Append(stream);
            return sum.GetCurrentHashAsUInt32();
        }
        if (Guarded(path, Checksum) != entry.Crc32)
            throw Damaged(path);
    }

    public static InputException TooLarge(string path, long mostBytes) =>
        new(Invariant($"{path} unpacks to more than the limit of {mostBytes >> 20} MB. Save only the tracks, as CSV."));

    private static InputException Damaged(string path) =>
        new($"{path} is damaged, or has a password: it cannot be unpacked. Copy it again, or save it without one.");

    private static T Guarded<T>(string path, Func<T> read) => Damage.Guarded(read, () => Damaged(path));
}
