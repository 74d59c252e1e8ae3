namespace CableFit.Formats.Tables;

/// <summary>One axis of an array: how long it is, and how far apart in the values its entries lie.</summary>
internal readonly record struct ArrayAxis(int Length, int Stride);

/// <summary>A variable of a file of arrays.</summary>
/// <param name="Name">After those of the structures or groups that it is in, with full stops between them.</param>
/// <param name="Axes">Without those of length 1.</param>
/// <param name="Values">All of them.</param>
internal sealed record NumericArray(string Name, ArrayAxis[] Axes, double[] Values)
{
    public string OwnName => Name[(Name.LastIndexOf('.') + 1)..];

    /// <param name="name">Of the variable.</param>
    /// <param name="shape">As its own program shows it.</param>
    /// <param name="values">As they are stored.</param>
    /// <param name="isColumnMajor">Whether the first index runs fastest, as in MATLAB, rather than the last.</param>
    public static NumericArray Of(string name, int[] shape, double[] values, bool isColumnMajor)
    {
        int StrideOf(int axis) => (isColumnMajor ? shape[..axis] : shape[(axis + 1)..]).Aggregate(1, (a, b) => a * b);
        IEnumerable<ArrayAxis> axes = shape.Select((length, axis) => new ArrayAxis(length, StrideOf(axis)));
        return new NumericArray(name, [.. axes.Where(axis => axis.Length != 1)], values);
    }
}
