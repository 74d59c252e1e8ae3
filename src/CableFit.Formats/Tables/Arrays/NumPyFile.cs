using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace CableFit.Formats.Tables;

/// <summary>
/// NumPy's .npy, and the .npz that is a zip archive of them. Arrays of Python objects are never opened.
/// </summary>
internal static partial class NumPyFile
{
    private const int SignatureBytes = 6;

    // NumPy's own reader stops at a tenth of this.
    private const int LongestHeader = 100_000;

    public static List<NumericArray> Read(string path, FileFormat format)
    {
        var allowance = new Allowance(path);
        if (format == FileFormat.NumPy)
        {
            using Stream file = InputFiles.Open(path, Limits.ArrayBytes);
            return [.. Read(file, "array", allowance)];
        }

        var arrays = new List<NumericArray>();
        using ZipArchive archive = Archives.Open(path);
        foreach (
            ZipArchiveEntry entry in archive.Entries.Where(entry =>
                entry.Name.EndsWith(".npy", StringComparison.Ordinal)
            )
        )
        {
            using Stream stream = Archives.OpenEntry(path, entry, Limits.ArrayBytes);
            arrays.AddRange(Read(stream, Path.GetFileNameWithoutExtension(entry.Name), allowance));
        }
        return arrays;
    }

    // An array with named fields gives one array for each field of numbers.
    private static IEnumerable<NumericArray> Read(Stream stream, string name, Allowance allowance)
    {
        Match header = HeaderPattern().Match(Header(stream));
        if (!header.Success)
            throw new InvalidDataException();
        long[] shape =
        [
            .. header
                .Groups["length"]
                .Captures.Select(length => long.Parse(length.Value, CultureInfo.InvariantCulture)),
        ];
        (string Name, NumberType Type)[] fields =
        [
            .. FieldPattern().Matches(header.Groups["fields"].Value).Select(field => FieldOf(field, name)),
        ];
        if (fields.Any(field => field.Type.Kind == 'O') || !fields.Any(field => field.Type.IsKnown))
            yield break;

        int itemBytes = fields.Sum(field => field.Type.Size);
        int count = allowance.Take(shape, Math.Max(itemBytes, fields.Length));
        var bytes = new byte[count * itemBytes];
        stream.ReadExactly(bytes);
        int offset = 0;
        foreach (var (field, type) in fields)
        {
            if (type.IsKnown && count > 0)
            {
                double[] values = type.ReadAll(bytes.AsSpan(offset), count, itemBytes);
                yield return NumericArray.Of(
                    field,
                    Array.ConvertAll(shape, length => (int)length),
                    values,
                    header.Groups["fortran"].Success
                );
            }
            offset += type.Size;
        }
    }

    private static string Header(Stream stream)
    {
        using var reader = new BinaryReader(stream, Encoding.UTF8, leaveOpen: true);
        int version = reader.ReadBytes(SignatureBytes + 2)[SignatureBytes];
        int length = version == 1 ? reader.ReadUInt16() : reader.ReadInt32();
        ArgumentOutOfRangeException.ThrowIfGreaterThan(length, LongestHeader);
        return Encoding.UTF8.GetString(reader.ReadBytes(length));
    }

    private static (string, NumberType) FieldOf(Match field, string arrayName)
    {
        if (field.Groups["shaped"].Success)
            return ("", new NumberType('O', 0));
        char kind = field.Groups["kind"].Value[0];
        int size = field.Groups["size"] is { Length: > 0 } digits
            ? int.Parse(digits.Value, CultureInfo.InvariantCulture)
            : 0;

        // Text is measured in letters, of four bytes each.
        var type = new NumberType(kind, kind == 'U' ? 4 * size : size, field.Groups["order"].Value == ">");
        return (field.Groups["name"].Success ? field.Groups["name"].Value : arrayName, type);
    }

    [GeneratedRegex(
        @"^\{'descr': *(?<fields>.*?), *'fortran_order': *(?:(?<fortran>True)|False), *"
            + @"'shape': *\((?:(?<length>[0-9]+)L?(?:, *|(?=\))))*\)"
    )]
    private static partial Regex HeaderPattern();

    [GeneratedRegex(
        @"(?:\('(?<name>[^']*)', *)?'(?<order>[<>|=])(?<kind>[A-Za-z])(?<size>[0-9]{0,6})[^']*'(?<shaped>, *\()?"
    )]
    private static partial Regex FieldPattern();
}
