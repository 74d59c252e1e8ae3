namespace CableFit.Formats.Tables;

/// <summary>Counts what a file of arrays unpacks to, and refuses it before it would fill the memory.</summary>
internal sealed class Allowance(string path)
{
    // The best that the usual compression can do. A file that claims more is damaged.
    private const double MostCompression = 1032;

    private readonly long fileBytes = new FileInfo(Paths.Real(path)).Length;
    private double taken;

    /// <summary>How many items an array has, which is about to be read.</summary>
    public int Take(IEnumerable<long> shape, int itemBytes)
    {
        double count = shape.Aggregate(1.0, (product, length) => length < 0 ? double.NaN : product * length);
        RequirePossible(count * itemBytes);
        taken += count * Math.Max(itemBytes, sizeof(double));
        return taken <= Limits.ArrayBytes ? (int)count : throw Archives.TooLarge(path, Limits.ArrayBytes);
    }

    /// <summary>For what is held only for a moment.</summary>
    public void RequirePossible(double bytes)
    {
        if (!(bytes >= 0 && bytes <= MostCompression * fileBytes))
            throw new InvalidDataException();
        if (bytes > Limits.ArrayBytes)
            throw Archives.TooLarge(path, Limits.ArrayBytes);
    }
}
