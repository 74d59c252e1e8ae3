using CableFit.Formats.Experiments;

namespace CableFit.Workflows;

/// <summary>Reads the flags that are not keys of an experiment, by the same rules and with the same refusals.</summary>
internal static class Counts
{
    public static int[] OfLinks(string text, string flag) =>
        new Setting("the link count", text, flag).Wholes(Limits.DenseLinks);

    public static int OfRuns(string text, string flag) => new Setting("the number", text, flag).Whole(Limits.BatchRuns);
}
