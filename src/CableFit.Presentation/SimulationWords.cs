namespace CableFit.Presentation;

internal static class SimulationWords
{
    /// <summary>A chaotic motion's two runs are compared only until they have parted.</summary>
    public static string Accuracy(double disagreement, IReadOnlyList<Finding> findings) =>
        $"A ten times looser run differs by {Millimetres(disagreement)} "
        + (findings.Count == 0 ? "at most." : "or more.");
}
