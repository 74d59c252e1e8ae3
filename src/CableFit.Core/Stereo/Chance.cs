namespace CableFit.Core.Stereo;

/// <summary>Pairs two clips' rows at the wrong times, to show how well they agree by chance.</summary>
/// <remarks>
/// A cable that friction has stopped agrees with almost any other clip, and with a smaller error than two clips of a
/// wide swing do. So an offset is judged by how much worse the same rows agree once they are shuffled.
/// </remarks>
internal static class Chance
{
    // Steps of the golden ratio fall into step with no period of a swing.
    private const double GoldenRatio = 0.6180339887498949;

    /// <summary>The numbers below a count, always in the same jumbled order.</summary>
    public static int[] Order(int count) => [.. Enumerable.Range(0, count).OrderBy(i => i * GoldenRatio % 1)];
}
