using System.IO.Compression;
using System.Text.RegularExpressions;

namespace CableFit.Formats;

internal enum FileFormat
{
    Text,
    TrackerProject,
    TrackerArchive,
    KinoveaAnnotations,

    /// <summary>.xlsx and its relatives, which are zip archives.</summary>
    ExcelArchive,

    /// <summary>.xls</summary>
    ExcelBinary,

    /// <summary>The "XML Spreadsheet 2003".</summary>
    ExcelXml,
    OpenDocument,
    Hdf5,
    Matlab,
    NumPy,
    NumPyArchive,
    C3d,

    /// <summary>Whatever else is not text. Only a decoder can say whether it is a video.</summary>
    Footage,
}

/// <summary>Knows a file's format by its content.</summary>
internal static partial class FileFormats
{
    // HDF5 may begin after a block of 512 bytes, and the first element of an XML file after a long comment.
    private const int TellingBytes = 4096;
    private const int MatlabUserBlock = 512;

    // Text has no control codes. Only its beginning is asked, so that a stray one later is refused with its line.
    private const int TextLetters = 256;

    private static ReadOnlySpan<byte> Hdf5Signature => [0x89, (byte)'H', (byte)'D', (byte)'F'];

    /// <summary>A format that is known but not read is refused, under its own name.</summary>
    public static FileFormat Of(string path)
    {
        byte[] start = InputFiles.Start(path, TellingBytes);
        if (start is [(byte)'P', (byte)'K', 3, 4, ..])
            return OfArchive(path);
        if (
            start.AsSpan().StartsWith(Hdf5Signature)
            || start.AsSpan(Math.Min(start.Length, MatlabUserBlock)).StartsWith(Hdf5Signature)
        )
            return UnreadFiles.ByName(path) is { } unread ? throw unread : FileFormat.Hdf5;
        if (start.AsSpan().StartsWith("MATLAB 5"u8))
            return UnreadFiles.ByName(path) is { } unread ? throw unread : FileFormat.Matlab;
        if (start is [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y', ..])
            return FileFormat.NumPy;
        if (UnreadFiles.ByContent(path, start) is { } foreign)
            throw foreign;

        string text = InputFiles.EncodingOf(start).GetString(start).TrimStart('\ufeff', ' ', '\r', '\n');
        bool isText =
            start.Length > 0
            && text.Take(TextLetters).All(letter => !char.IsControl(letter) || char.IsWhiteSpace(letter));
        if (InputFiles.IsNamedAsVideo(path))
            return FileFormat.Footage;
        if (!isText && IsC3d(start))
            return FileFormat.C3d;
        if (XmlRoot(text) is "object" or "KinoveaVideoAnalysis" or "Workbook" || start is [0xD0, 0xCF, 0x11, 0xE0, ..])
            return OfDocument(path, XmlRoot(text));
        if ((isText ? UnreadFiles.ByText(path, text, XmlRoot(text)) : UnreadFiles.ByName(path)) is { } unreadable)
            throw unreadable;
        if (isText || InputFiles.IsNamedAsTextTable(path))
            return FileFormat.Text;
        return InputFiles.IsNamedAsTable(path) ? throw UnreadFiles.Damaged(path) : FileFormat.Footage;
    }

    // The block at which the parameters begin, which is an early one, and a key.
    private static bool IsC3d(byte[] start) => start is [>= 2 and < (byte)' ', 0x50, ..];

    private static string? XmlRoot(string text) =>
        XmlRootPattern().Match(text) is { Success: true } root ? root.Groups["name"].Value : null;

    private static FileFormat OfDocument(string path, string? xmlRoot) =>
        xmlRoot switch
        {
            "object" => FileFormat.TrackerProject,
            "KinoveaVideoAnalysis" => FileFormat.KinoveaAnnotations,
            "Workbook" => FileFormat.ExcelXml,
            _ => UnreadFiles.ByName(path) is { } unread ? throw unread : FileFormat.ExcelBinary,
        };

    private static FileFormat OfArchive(string path)
    {
        using ZipArchive archive = Archives.Open(path);
        bool Has(Func<string, bool> test) => archive.Entries.Any(entry => test(entry.FullName));
        if (
            Has(name =>
                name.StartsWith("xl", StringComparison.OrdinalIgnoreCase)
                && name.Contains("workbook", StringComparison.OrdinalIgnoreCase)
            )
        )
            return FileFormat.ExcelArchive;
        if (Has(name => name.EndsWith(".trk", StringComparison.OrdinalIgnoreCase)))
            return FileFormat.TrackerArchive;
        if (Has(name => name.EndsWith(".npy", StringComparison.Ordinal)))
            return FileFormat.NumPyArchive;
        if (UnreadFiles.ByName(path) is { } unread)
            throw unread;
        return Has(name => name == "content.xml") ? FileFormat.OpenDocument : throw UnreadFiles.Archive(path);
    }

    // A table's title may be in angle brackets too, so XML must declare itself or give its root an attribute or a
    // child.
    [GeneratedRegex(
        @"^(?:<[?!][^<]*)+<(?:\w+:)?(?<name>[A-Za-z][\w.-]*)|^<(?<name>[A-Za-z][\w.-]*)(?:\s+[\w:]+=|>\s*<)"
    )]
    private static partial Regex XmlRootPattern();
}
