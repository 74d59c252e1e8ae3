namespace CableFit.Vision.Detection;

/// <summary>Pixels that follow each other in one row.</summary>
/// <param name="Y">The row.</param>
/// <param name="Left">The first.</param>
/// <param name="Right">The one after the last.</param>
internal readonly record struct Run(int Y, int Left, int Right)
{
    public int Length => Right - Left;
}

/// <summary>Some pixels of a frame, as runs. It is filled again and again.</summary>
internal sealed class Area
{
    private readonly List<Run> runs = [];

    /// <summary>Of the runs.</summary>
    public int Count => runs.Count;

    public int Pixels { get; private set; }

    public Run this[int i] => runs[i];

    public void Add(Run run)
    {
        runs.Add(run);
        Pixels += run.Length;
    }

    public void Clear()
    {
        runs.Clear();
        Pixels = 0;
    }
}
