using System.Buffers.Binary;

namespace CableFit.Formats.Tables;

/// <summary>
/// Checks the sizes that an .xls file states. The library believes them, and a damaged one would cost it gigabytes or
/// half a minute.
/// </summary>
internal static class XlsFile
{
    public const int MostColumns = 256;
    private const int MostRows = 65_536;

    // Where the header has the size of a sector as a power of two, and the number of sectors that list the others.
    private const int SectorSizeAt = 30;
    private const int TableSectorsAt = 44;

    // The type and the length of the record of a sheet's size. Its first and last rows and columns follow, and two
    // zeros.
    private static ReadOnlySpan<byte> Dimensions => [0x00, 0x02, 14, 0];

    public static Stream Open(string path)
    {
        using FileStream file = InputFiles.Open(path, Limits.ProjectBytes);
        var bytes = new byte[file.Length];
        file.ReadExactly(bytes);
        int power = BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(SectorSizeAt));
        long tableBytes = (long)BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(TableSectorsAt)) << power;
        if (power is not (9 or 12) || tableBytes > bytes.Length || ClaimsTooManyRows(bytes))
            throw new InvalidDataException();
        return new BoundedStream(new MemoryStream(bytes));
    }

    private static bool ClaimsTooManyRows(ReadOnlySpan<byte> bytes)
    {
        while (bytes.IndexOf(Dimensions) is >= 0 and var at)
        {
            bytes = bytes[(at + Dimensions.Length)..];

            // The same bytes may be among a cell's, but are then not followed by small columns and the zeros.
            if (
                bytes is [_, _, 0, 0, _, _, _, _, _, 0, _, 0 or 1, 0, 0, ..]
                && BinaryPrimitives.ReadUInt32LittleEndian(bytes[4..]) > MostRows * MostColumns
            )
                return true;
        }
        return false;
    }
}
