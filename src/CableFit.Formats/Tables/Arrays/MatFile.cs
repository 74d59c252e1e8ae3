using System.IO.Compression;
using System.Text;

namespace CableFit.Formats.Tables;

/// <summary>
/// A MATLAB file of level 5, which is what save writes up to the option -v7. Its arrays of numbers are read, also
/// within structures and cells.
/// </summary>
internal sealed class MatFile(Allowance allowance, bool isBigEndian)
{
    private const int HeaderBytes = 128;
    private const int TagBytes = 8;

    // Of an element.
    private const int MatrixType = 14;
    private const int CompressedType = 15;

    // Of a matrix.
    private const int CellClass = 1;
    private const int StructureClass = 2;
    private const int FirstNumericClass = 6;
    private const int LastNumericClass = 15;

    // Qualisys's export has four levels. A far deeper file would overflow the stack.
    private const int DeepestNesting = 16;

    // By the type of an element.
    private static readonly Dictionary<int, NumberType> NumberTypes = new()
    {
        [1] = new('i', 1),
        [2] = new('u', 1),
        [3] = new('i', 2),
        [4] = new('u', 2),
        [5] = new('i', 4),
        [6] = new('u', 4),
        [7] = new('f', 4),
        [9] = new('f', 8),
        [12] = new('i', 8),
        [13] = new('u', 8),
    };

    private readonly List<NumericArray> arrays = [];

    public static List<NumericArray> Read(string path)
    {
        using FileStream stream = InputFiles.Open(path, Limits.ArrayBytes);
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        var file = new MatFile(new Allowance(path), isBigEndian: bytes[HeaderBytes - 2] == 'M');
        foreach (Element element in file.Elements(bytes.AsMemory(HeaderBytes)))
            file.Add(element.Type == CompressedType ? file.Unpacked(element) : element, null, 0);

        // What objects such as tables are made of is kept in an array with no name.
        return file.arrays.FindAll(array => array.Name.Length > 0);
    }

    private long Word(ReadOnlyMemory<byte> bytes) => (long)new NumberType('u', 4, isBigEndian).Read(bytes.Span);

    private IEnumerable<Element> Elements(ReadOnlyMemory<byte> bytes)
    {
        while (bytes.Length >= TagBytes)
        {
            // An element of up to four bytes has its size in the upper half of its type, and its data in the tag.
            long type = Word(bytes);
            bool isSmall = type > ushort.MaxValue;
            int size = checked((int)(isSmall ? type >> 16 : Word(bytes[4..])));
            yield return new Element((ushort)type, bytes.Slice(isSmall ? 4 : TagBytes, size));
            int padded = type == CompressedType ? size : (size + TagBytes - 1) / TagBytes * TagBytes;
            bytes = bytes[Math.Min(bytes.Length, TagBytes + (isSmall ? 0 : padded))..];
        }
    }

    private Element Unpacked(Element element)
    {
        using var stream = new ZLibStream(new MemoryStream(element.Data.ToArray()), CompressionMode.Decompress);
        var tag = new byte[TagBytes];
        stream.ReadExactly(tag);
        long size = Word(tag.AsMemory(4));
        allowance.RequirePossible(size);
        var data = new byte[size];
        stream.ReadExactly(data);

        // The checksum is checked at the end.
        stream.ReadByte();
        return new Element((int)Word(tag), data);
    }

    private double[] NumbersIn(Element element)
    {
        NumberType type = NumberTypes[element.Type] with { IsBigEndian = isBigEndian };
        return type.ReadAll(element.Data.Span, allowance.Take([element.Data.Length / type.Size], type.Size), type.Size);
    }

    private void Add(Element matrix, string? name, int depth)
    {
        if (matrix.Type != MatrixType || matrix.Data.IsEmpty || depth > DeepestNesting)
            return;
        IEnumerable<Element> parts = Elements(matrix.Data);
        int kind = (byte)Word(parts.First().Data);
        if (kind is not (CellClass or StructureClass or (>= FirstNumericClass and <= LastNumericClass)))
            return;
        int[] shape = Array.ConvertAll(NumbersIn(parts.ElementAt(1)), length => checked((int)length));
        double count = shape.Aggregate(1.0, (product, length) => product * length);
        name ??= Encoding.ASCII.GetString(parts.ElementAt(2).Data.Span);
        parts = parts.Skip(3);

        if (kind == CellClass)
        {
            foreach (var (index, cell) in parts.Index())
                Add(cell, Invariant($"{name}{index + 1}"), depth + 1);
        }
        else if (kind == StructureClass)
            AddFields(parts, name, isOneOfSeveral: count > 1, depth);
        else if (NumbersIn(parts.First()) is var values && values.Length == count && shape.All(length => length >= 0))
            arrays.Add(NumericArray.Of(name, shape, values, isColumnMajor: true));
        else
            throw new InvalidDataException();
    }

    // The room for a field's name, the names, and then the fields of one structure after another.
    private void AddFields(IEnumerable<Element> parts, string name, bool isOneOfSeveral, int depth)
    {
        IEnumerable<byte[]> names = parts
            .ElementAt(1)
            .Data.ToArray()
            .Chunk(checked((int)Math.Max(1, Word(parts.First().Data))));
        string[] fields = [.. names.Select(field => Encoding.ASCII.GetString(field).TrimEnd('\0'))];
        foreach (var (index, field) in parts.Skip(2).Index())
        {
            string owner = isOneOfSeveral ? Invariant($"{name}{index / fields.Length + 1}") : name;
            Add(field, $"{owner}.{fields[index % fields.Length]}", depth + 1);
        }
    }

    private readonly record struct Element(int Type, ReadOnlyMemory<byte> Data);
}
