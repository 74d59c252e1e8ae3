using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using System.Text.Unicode;
using CableFit.Core.Observation;
using CableFit.Core.Results;

namespace CableFit.Formats;

internal enum InputKind
{
    Table,
    Video,
    Folder,
}

/// <summary>Opens the files that users give, whatever encoding they were saved in.</summary>
internal static class InputFiles
{
    /// <summary>For reading a file piece by piece. A larger one is no quicker.</summary>
    public const int BufferSize = 1 << 16;

    // The first bytes show UTF-16. Whether a file is UTF-8 may show only much later, at its first accent.
    private const int TellingBytes = 512;
    private const int SniffedBytes = 1 << 20;

    // Every second byte of plain text in UTF-16 is zero. Half as many leaves room for other scripts.
    private const int BytesPerZero = 4;

    // Of a SHA-256. Two texts will never share this many by chance.
    private const int DigestBytes = 16;

    private static readonly string[] VideoExtensions =
    [
        ".mp4",
        ".mov",
        ".m4v",
        ".avi",
        ".mkv",
        ".webm",
        ".mpg",
        ".mpeg",
        ".mts",
        ".wmv",
    ];
    private static readonly string[] BareStreamExtensions = [".h264", ".h265", ".hevc"];
    private static readonly string[] TextTableExtensions = [".csv", ".tsv", ".txt", ".dat", ".trc", ".trk"];
    private static readonly string[] OtherTableExtensions =
    [
        ".xlsx",
        ".xls",
        ".ods",
        ".trz",
        ".kva",
        ".c3d",
        ".h5",
        ".hdf5",
        ".mat",
        ".npy",
        ".npz",
    ];

    private static readonly ConcurrentDictionary<string, string> Hashes = [];

    public static bool IsExperiment(string path) => HasExtension(path, [".toml"]);

    public static bool IsNamedAsVideo(string path) => HasExtension(path, VideoExtensions) || IsNamedAsBareStream(path);

    public static bool IsNamedAsBareStream(string path) => HasExtension(path, BareStreamExtensions);

    public static bool IsNamedAsTable(string path) =>
        IsNamedAsTextTable(path) || HasExtension(path, OtherTableExtensions);

    public static bool IsNamedAsTextTable(string path) => HasExtension(path, TextTableExtensions);

    public static InputKind KindOf(RecordingSource source) =>
        source.Supplied is null ? KindOf(source.Path) : InputKind.Table;

    /// <summary>What a recording is. One that cannot be opened is refused.</summary>
    public static InputKind KindOf(string path)
    {
        if (Directory.Exists(path))
            return InputKind.Folder;
        return FileFormats.Of(path) == FileFormat.Footage ? InputKind.Video : InputKind.Table;
    }

    /// <summary>A file's first bytes, or all of a shorter one's.</summary>
    public static byte[] Start(string path, int count)
    {
        using FileStream stream = Open(path);
        return Start(stream, count);
    }

    public static FileStream Open(string path, long mostBytes)
    {
        FileStream stream = Open(path);
        if (stream.Length <= mostBytes)
            return stream;
        stream.Dispose();
        throw new InputException(
            Invariant(
                $"{path} is larger than the limit of {mostBytes >> 20} MB for a file of its kind. "
                    + $"Check that it is the right file, or cut it down."
            )
        );
    }

    public static StreamReader OpenText(string path, long mostBytes)
    {
        FileStream stream = Open(path, mostBytes);
        return new StreamReader(
            stream,
            EncodingOf(Start(stream, SniffedBytes)),
            detectEncodingFromByteOrderMarks: true
        );
    }

    /// <summary>
    /// A file's SHA-256. A folder's is that of its files' contents, one after another in the order of their names.
    /// </summary>
    public static InputFile Identify(string path)
    {
        // A large file is read again only if it has changed.
        bool isLarge = new FileInfo(Paths.Real(path)) is { Exists: true, Length: > SniffedBytes };
        string hash = isLarge ? Hashes.GetOrAdd(Stamp(path), _ => Hash(path)) : Hash(path);
        return new InputFile(Path.GetFileName(path), hash);
    }

    /// <summary>Text that changes when the file does, made without reading it.</summary>
    public static string Stamp(string path)
    {
        var file = new FileInfo(Paths.Real(path));
        return Invariant($"{file.FullName} {(file.Exists ? file.Length : 0)} {file.LastWriteTimeUtc.Ticks}");
    }

    /// <summary>A short name for a text, which differs if the text does.</summary>
    public static string Digest(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, DigestBytes);

    /// <summary>UTF-16 shows by its zero bytes. Text that is not valid UTF-8 is taken as Windows-1252.</summary>
    public static Encoding EncodingOf(byte[] start)
    {
        int Zeros(int parity) => start.Take(TellingBytes).Where((value, i) => value == 0 && i % 2 == parity).Count();
        if (Math.Max(Zeros(0), Zeros(1)) > Math.Min(start.Length, TellingBytes) / BytesPerZero)
            return Zeros(1) > Zeros(0) ? Encoding.Unicode : Encoding.BigEndianUnicode;
        // The sample may end in the middle of a letter.
        int end =
            start.Length < SniffedBytes
                ? start.Length
                : Array.FindLastIndex(start, value => char.IsAscii((char)value)) + 1;
        return Utf8.IsValid(start.AsSpan(0, end))
            ? Encoding.UTF8
            : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    }

    private static string Hash(string path)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var buffer = new byte[BufferSize];

        // Results may go into a folder of frames, and their lock cannot be read.
        static bool IsOurs(string file) => Path.GetFileName(file).StartsWith(".cablefit", StringComparison.Ordinal);
        string[] files = Directory.Exists(path)
            ? Array.FindAll(Directory.GetFiles(path), file => !IsOurs(file))
            : [path];
        foreach (string file in files.Order(StringComparer.Ordinal))
        {
            using FileStream stream = Open(file);
            for (int read = stream.Read(buffer); read > 0; read = stream.Read(buffer))
                hash.AppendData(buffer, 0, read);
        }
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    private static bool HasExtension(string path, string[] extensions) =>
        extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    private static FileStream Open(string path)
    {
        if (Directory.Exists(path))
            throw new InputException($"{path} is a folder. Name a file in it.");
        try
        {
            FileStream stream = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            if (stream.CanSeek)
                return stream;
            stream.Dispose();
            throw new InputException($"{path} is not an ordinary file. Save its content to one first.");
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException(
                $"{path} does not exist. Check the name; a path in an experiment file is relative to that file."
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path} cannot be read: {error.Message} Check its permissions.");
        }
    }

    private static byte[] Start(FileStream stream, int count)
    {
        var bytes = new byte[Math.Min(count, stream.Length)];
        int read = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        return bytes[..read];
    }
}
