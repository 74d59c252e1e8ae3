using System.Buffers.Binary;

namespace CableFit.Formats.Tables;

/// <summary>How a binary file stores a number.</summary>
/// <param name="Kind">As NumPy writes it: f for floating point, i for signed and u for unsigned.</param>
/// <param name="Size">In bytes.</param>
/// <param name="IsBigEndian">Whether the largest byte comes first.</param>
internal readonly record struct NumberType(char Kind, int Size, bool IsBigEndian = false)
{
    public bool IsKnown => (Kind, Size) is ('f', 2 or 4 or 8) or ('i' or 'u', 1 or 2 or 4 or 8);

    public double Read(ReadOnlySpan<byte> bytes)
    {
        Span<byte> little = stackalloc byte[sizeof(ulong)];
        bytes[..Size].CopyTo(little);
        if (IsBigEndian)
            little[..Size].Reverse();
        int unusedBits = 8 * (sizeof(ulong) - Size);
        return (Kind, Size) switch
        {
            ('f', 2) => (double)BinaryPrimitives.ReadHalfLittleEndian(little),
            ('f', 4) => BinaryPrimitives.ReadSingleLittleEndian(little),
            ('f', _) => BinaryPrimitives.ReadDoubleLittleEndian(little),
            ('i', _) => BinaryPrimitives.ReadInt64LittleEndian(little) << unusedBits >> unusedBits,
            _ => BinaryPrimitives.ReadUInt64LittleEndian(little),
        };
    }

    /// <summary>Numbers that begin this many bytes apart.</summary>
    public double[] ReadAll(ReadOnlySpan<byte> bytes, int count, int stride)
    {
        var values = new double[count];
        for (int i = 0; i < count; i++)
            values[i] = Read(bytes[(i * stride)..]);
        return values;
    }
}
