using PureHDF;

namespace CableFit.Formats.Tables;

/// <summary>
/// A table that pandas has saved as HDF5, in its "table" or its "fixed" format, as pandas would write its CSV.
/// </summary>
internal static class PandasFrame
{
    private const string Index = "index";

    public static ArrayTable Read(Hdf5File file, IH5Group frame)
    {
        var (length, index, columns) = frame.LinkExists("table")
            ? OfTable(file, frame.Dataset("table"))
            : OfFixed(file, frame);
        string[] levels = columns.Max(column => column.Titles.Length) switch
        {
            3 => ["scorer", "bodyparts", "coords"],
            4 => ["scorer", "individuals", "bodyparts", "coords"],
            int count => [.. Enumerable.Repeat("", count)],
        };
        return new ArrayTable(length, [new ArrayColumn(levels, index ?? (_ => double.NaN)), .. columns]);
    }

    // One record for each row. It has the index, and a block of values for each type of column.
    private static Content OfTable(Hdf5File file, IH5Dataset table)
    {
        byte[] bytes = file.Bytes(table);
        int rowBytes = table.Type.Size;
        Func<int, double>? index = null;
        var columns = new List<ArrayColumn>();
        foreach (CompoundMember block in table.Type.Compound.Members)
        {
            IH5DataType item = block.Type.Class == H5DataTypeClass.Array ? block.Type.Array.BaseType : block.Type;
            if (Hdf5File.NumberTypeOf(item) is not { } type)
                continue;
            if (block.Offset < 0 || (long)block.Offset + Math.Max(block.Type.Size, type.Size) > rowBytes)
                throw new InvalidDataException();
            Func<int, double> At(int place) =>
                row => type.Read(bytes.AsSpan(row * rowBytes + block.Offset + place * type.Size));
            if (block.Name == Index)
            {
                index = At(0);
                continue;
            }
            string[][] titles = PickledNames.Read(file.Text(table.Attribute(block.Name + "_kind")));
            if (titles.Length * type.Size != block.Type.Size)
                throw new InvalidDataException();
            columns.AddRange(titles.Select((title, place) => new ArrayColumn(title, At(place))));
        }
        return new Content(bytes.Length / rowBytes, index, columns);
    }

    // A matrix for each type of column. A name of several levels is stored as a number for each, into a list of its
    // own.
    private static Content OfFixed(Hdf5File file, IH5Group frame)
    {
        int length = 0;
        var columns = new List<ArrayColumn>();
        for (int block = 0; frame.LinkExists(Invariant($"block{block}_values")); block++)
        {
            IH5Dataset matrix = frame.Dataset(Invariant($"block{block}_values"));
            if (Hdf5File.NumberTypeOf(matrix.Type) is null)
                continue;
            string[][] titles = Titles(file, frame, Invariant($"block{block}_items"));
            if (
                Hdf5File.ShapeOf(matrix) is not [var rows, var width]
                || width != titles.Length
                || (length > 0 && rows != length)
            )
                throw new InvalidDataException();
            length = rows;
            double[] values = file.Numbers(matrix);
            columns.AddRange(
                titles.Select((title, place) => new ArrayColumn(title, row => values[row * width + place]))
            );
        }
        bool hasIndex = frame.LinkExists("axis1") && Hdf5File.NumberTypeOf(frame.Dataset("axis1").Type) is not null;
        double[] index = hasIndex ? file.Numbers(frame.Dataset("axis1")) : [];
        return new Content(length, index.Length == length ? row => index[row] : null, columns);
    }

    private static string[][] Titles(Hdf5File file, IH5Group frame, string items)
    {
        if (frame.LinkExists(items))
            return Array.ConvertAll(file.Strings(frame.Dataset(items)), name => new[] { name });
        var levels = new List<string[]>();
        for (int level = 0; frame.LinkExists(Invariant($"{items}_level{level}")); level++)
        {
            string[] names = file.Strings(frame.Dataset(Invariant($"{items}_level{level}")));
            double[] codes = file.Numbers(frame.Dataset(Invariant($"{items}_label{level}")));
            levels.Add(Array.ConvertAll(codes, code => names[(int)code]));
        }
        return Numbers.Generate(levels[0].Length, column => levels.Select(level => level[column]).ToArray());
    }

    private sealed record Content(int Length, Func<int, double>? Index, List<ArrayColumn> Columns);
}
