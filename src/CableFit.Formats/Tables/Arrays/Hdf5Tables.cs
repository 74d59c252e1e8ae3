using PureHDF;

namespace CableFit.Formats.Tables;

/// <summary>The tracks in an HDF5 file: SLEAP's, a table of pandas such as DeepLabCut's, or plain arrays.</summary>
internal static class Hdf5Tables
{
    public static ArrayTable Read(string path)
    {
        using var file = new Hdf5File(path);
        if (file.Root.LinkExists("tracks") && file.Root.LinkExists("node_names"))
            return OfSleap(file, path);
        (string Name, IH5Object Item)[] objects = [.. file.Objects()];
        (string Name, IH5Object Item)[] frames = Array.FindAll(objects, one =>
            one.Item is IH5Group && one.Item.AttributeExists("pandas_type")
        );
        if (frames is [var (_, only)])
            return PandasFrame.Read(file, (IH5Group)only);
        if (frames.Length > 1)
            throw new InputException(
                $"{path} holds several tables: {Excerpt.Of(Array.ConvertAll(frames, frame => frame.Name))}. "
                    + $"Save the one with the tracks by itself."
            );

        var arrays = new List<NumericArray>();
        foreach (var (name, item) in objects)
        {
            if (item is not IH5Dataset dataset || Hdf5File.NumberTypeOf(dataset.Type) is null)
                continue;

            // MATLAB stores its axes in the opposite order.
            bool isMatlab = dataset.AttributeExists("MATLAB_class");
            int[] shape = Hdf5File.ShapeOf(dataset);
            arrays.Add(NumericArray.Of(name, isMatlab ? [.. shape.Reverse()] : shape, file.Numbers(dataset), isMatlab));
        }
        return ArrayTracks.Among(arrays, path);
    }

    // SLEAP itself stores tracks × xy × nodes × frames, and its other tools may store the same the other way round.
    private static ArrayTable OfSleap(Hdf5File file, string path)
    {
        IH5Dataset dataset = file.Root.Dataset("tracks");
        string[] nodes = file.Strings(file.Root.Dataset("node_names"));
        string[] tracks = file.Root.LinkExists("track_names") ? file.Strings(file.Root.Dataset("track_names")) : [];
        int[] shape = Hdf5File.ShapeOf(dataset);
        int count = Math.Max(1, tracks.Length);
        int frames = shape.Aggregate(1, (a, b) => checked(a * b)) / (2 * nodes.Length * count);
        RawTracks.RequireWithinLimits(path, frames, count * nodes.Length);

        // How far apart the tracks, the axes, the nodes and the frames lie.
        (int Track, int Axis, int Node, int Frame) stride;
        if (shape.SequenceEqual([count, 2, nodes.Length, frames]))
            stride = (2 * nodes.Length * frames, nodes.Length * frames, frames, 1);
        else if (shape.SequenceEqual([frames, count, nodes.Length, 2]))
            stride = (2 * nodes.Length, 1, 2, 2 * nodes.Length * count);
        else if (shape.SequenceEqual([frames, nodes.Length, 2, count]))
            stride = (1, count, 2 * count, 2 * nodes.Length * count);
        else
            throw new InvalidDataException();

        double[] values = file.Numbers(dataset);
        IEnumerable<ArrayColumn> positions =
            from track in Enumerable.Range(0, count)
            from node in Enumerable.Range(0, nodes.Length)
            from axis in Enumerable.Range(0, 2)
            let name = count == 1 ? nodes[node] : tracks[track] + Series.Joiner + nodes[node]
            let start = track * stride.Track + axis * stride.Axis + node * stride.Node
            select new ArrayColumn([$"{name}.{"xy"[axis]}"], frame => values[start + frame * stride.Frame]);
        ArrayColumn Unused(string title) => new([title], _ => double.NaN);
        return new ArrayTable(
            frames,
            [new([Sleap.FrameTitle], frame => frame), Unused(Sleap.ScoreTitle), .. positions]
        );
    }
}
