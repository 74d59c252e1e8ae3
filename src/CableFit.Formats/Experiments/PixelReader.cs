using CableFit.Core.Observation;

namespace CableFit.Formats.Experiments;

/// <summary>Reads what the user has pointed at in a video.</summary>
internal static class PixelReader
{
    private const string Unit = "1";

    /// <summary>From [[u, v], ...], from "u,v; u,v", or from all the numbers in a row.</summary>
    public static Point[] Points(Setting given)
    {
        Setting[] items = given.Items();
        double[][] groups = Array.ConvertAll(items, item => item.Numbers(Unit, Sign.Any));
        double[][] pairs = groups.All(group => group.Length == 1)
            ? [.. groups.Select(group => group[0]).Chunk(2)]
            : groups;
        if (pairs.Length == 0 || pairs.Any(pair => pair.Length != 2))
            throw given.Refusal("must have two numbers for each point, as [[u, v], [u, v]].");
        if (pairs.Length > Limits.VideoMarkers)
            throw given.Refusal(Invariant($"has more than the limit of {Limits.VideoMarkers} points. Use fewer."));
        return Array.ConvertAll(pairs, pair => Point.Of(pair));
    }

    public static Region Region(Setting given) =>
        given.Numbers(Unit, Sign.Any) is [var left, var top, var right, var bottom] && left < right && top < bottom
            ? new Region(left, top, right, bottom)
            : throw given.Refusal(
                "must be [left, top, right, bottom], in pixels from the picture's top left corner, "
                    + "with right more than left and bottom more than top."
            );
}
