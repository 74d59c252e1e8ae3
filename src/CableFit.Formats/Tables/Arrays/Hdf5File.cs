using System.Runtime.InteropServices;
using System.Text;
using PureHDF;
using PureHDF.VOL.Native;

namespace CableFit.Formats.Tables;

/// <summary>An open HDF5 file, of which nothing is read before its size has been checked.</summary>
internal sealed class Hdf5File(string path) : IDisposable
{
    // Groups may hold one another in a circle, and tracks are never this deep or among this many things.
    private const int DeepestNesting = 6;
    private const int MostObjects = 10_000;

    private readonly Allowance allowance = new(path);
    private readonly NativeFile file = H5File.Open(new BoundedStream(InputFiles.Open(path, Limits.TracksBytes)));

    public IH5Group Root => file;

    public static int[] ShapeOf(IH5Dataset dataset) =>
        Array.ConvertAll(dataset.Space.Dimensions, length => checked((int)length));

    /// <summary>Null if it is not a number.</summary>
    public static NumberType? NumberTypeOf(IH5DataType type)
    {
        NumberType? found = type.Class switch
        {
            H5DataTypeClass.FloatingPoint => new NumberType('f', type.Size),
            H5DataTypeClass.FixedPoint => new NumberType(type.FixedPoint.IsSigned ? 'i' : 'u', type.Size),
            _ => null,
        };
        return found is { IsKnown: true } ? found : null;
    }

    /// <summary>All groups and datasets, with full stops between the parts of their names.</summary>
    public IEnumerable<(string Name, IH5Object Item)> Objects() => Within(file, "", 0).Take(MostObjects);

    public byte[] Bytes(IH5Dataset dataset)
    {
        Take(dataset);
        return dataset.Read<byte[]>();
    }

    public double[] Numbers(IH5Dataset dataset)
    {
        NumberType type = NumberTypeOf(dataset.Type) ?? throw new InvalidDataException();
        int count = Take(dataset);

        // The library refuses big-endian numbers only if it is asked for items of their size, not for plain bytes.
        ReadOnlySpan<byte> bytes = type.Size switch
        {
            sizeof(long) => MemoryMarshal.AsBytes<long>(dataset.Read<long[]>()),
            sizeof(int) => MemoryMarshal.AsBytes<int>(dataset.Read<int[]>()),
            sizeof(short) => MemoryMarshal.AsBytes<short>(dataset.Read<short[]>()),
            _ => dataset.Read<byte[]>(),
        };
        return type.ReadAll(bytes, count, type.Size);
    }

    /// <summary>None if the dataset holds something else, as an empty list does.</summary>
    public string[] Strings(IH5Dataset dataset)
    {
        if (dataset.Type.Class == H5DataTypeClass.VariableLength)
            return Take(dataset) == 0 ? [] : dataset.Read<string[]>();
        if (dataset.Type.Class != H5DataTypeClass.String)
            return [];
        return [.. Bytes(dataset).Chunk(dataset.Type.Size).Select(text => Encoding.UTF8.GetString(text).TrimEnd('\0'))];
    }

    public string Text(IH5Attribute attribute)
    {
        allowance.Take(attribute.Space.Dimensions.Select(length => (long)length), attribute.Type.Size);
        return attribute.Read<string>();
    }

    public void Dispose() => file.Dispose();

    // MATLAB keeps the contents of cells and objects in groups whose names begin with #.
    private static IEnumerable<(string Name, IH5Object Item)> Within(IH5Group group, string prefix, int depth)
    {
        foreach (IH5Object item in group.Children().Where(item => !item.Name.StartsWith('#')))
        {
            yield return (prefix + item.Name, item);
            if (item is not IH5Group inner || depth >= DeepestNesting)
                continue;
            foreach (var deeper in Within(inner, $"{prefix}{item.Name}.", depth + 1))
                yield return deeper;
        }
    }

    private int Take(IH5Dataset dataset)
    {
        if (dataset.Layout.Class == H5DataLayoutClass.Chunked)
            allowance.RequirePossible(
                dataset.Layout.Chunks.Aggregate((double)dataset.Type.Size, (bytes, length) => bytes * length)
            );
        return allowance.Take(dataset.Space.Dimensions.Select(length => (long)length), dataset.Type.Size);
    }
}
