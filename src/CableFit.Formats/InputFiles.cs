using System.Security.Cryptography;
using System.Text;
using System.Text.Unicode;
using CableFit.Core.Results;

namespace CableFit.Formats;

/// <summary>Opens the files that users give, whatever encoding they were saved in.</summary>
internal static class InputFiles
{
    private const int SniffedBytes = 1 << 20;

    private static readonly string[] VideoExtensions = [".mp4", ".mov", ".m4v", ".avi", ".mkv", ".webm", ".mpg", ".mpeg", ".mts", ".wmv"];
    private static readonly string[] TableExtensions = [".csv", ".tsv", ".txt", ".dat"];

    public static bool IsExperiment(string path) => HasExtension(path, [".toml"]);

    /// <summary>Whether a recording is a table of tracks rather than a video.</summary>
    public static bool IsTable(string path)
    {
        using FileStream stream = Open(path);
        if (HasExtension(path, TableExtensions) || HasExtension(path, VideoExtensions))
            return HasExtension(path, TableExtensions);
        byte[] start = Start(stream, 512);
        return start.Length > 0 && EncodingOf(start).GetString(start).All(letter => !char.IsControl(letter) || char.IsWhiteSpace(letter));
    }

    public static void RequireReadable(string path) => Open(path).Dispose();

    public static StreamReader OpenText(string path, long mostBytes)
    {
        FileStream stream = Open(path);
        if (stream.Length > mostBytes)
        {
            stream.Dispose();
            throw new InputException(Invariant($"{path} is larger than the limit of {mostBytes >> 20} MB for a file of its kind. Check that it is the right file, or cut it down."));
        }
        return new StreamReader(stream, EncodingOf(Start(stream, SniffedBytes)), detectEncodingFromByteOrderMarks: true);
    }

    public static InputFile Identify(string path)
    {
        using FileStream stream = Open(path);
        return new InputFile(Path.GetFileName(path), Convert.ToHexStringLower(SHA256.HashData(stream)));
    }

    private static bool HasExtension(string path, string[] extensions) => extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    private static FileStream Open(string path)
    {
        if (Directory.Exists(path))
            throw new InputException($"{path} is a folder. Name a file in it: a video, a tracks file or an experiment file.");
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
            throw new InputException($"{path} does not exist. Check the name; a path in an experiment file is relative to that file.");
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

    // UTF-16 shows by its zero bytes. Text that is not valid UTF-8 is taken as Windows-1252.
    private static Encoding EncodingOf(byte[] start)
    {
        int Zeros(int parity) => start.Take(512).Where((value, i) => value == 0 && i % 2 == parity).Count();
        if (Math.Max(Zeros(0), Zeros(1)) > Math.Min(start.Length, 512) / 4)
            return Zeros(1) > Zeros(0) ? Encoding.Unicode : Encoding.BigEndianUnicode;
        ReadOnlySpan<byte> whole = start.Length < SniffedBytes ? start : start.AsSpan(0, Array.FindLastIndex(start, value => value < 0x80) + 1);
        return Utf8.IsValid(whole) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    }
}
