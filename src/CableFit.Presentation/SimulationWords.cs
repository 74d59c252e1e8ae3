using CableFit.Core.Results;

namespace CableFit.Presentation;

internal static class SimulationWords
{
    /// <summary>A chaotic motion's two runs are compared only until they have parted.</summary>
    public static string Accuracy(SimulationResult result) =>
        $"A ten times looser run differs by {Millimetres(result.Disagreement)} "
        + (result.Findings.Count == 0 ? "at most." : "or more.");
}
