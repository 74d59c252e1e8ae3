namespace CableFit.Core.Model;

/// <summary>What a cable that is held at both ends needs in order to move.</summary>
internal static class Slack
{
    /// <summary>
    /// Of the length. With less slack the tension is set by how the cable stretches, which the model leaves out.
    /// </summary>
    public const double LeastShare = 1e-6;

    // Two links between two fixed points are a rigid triangle.
    private const int FewestLinks = 3;

    /// <summary>Of a span whose ends are still, as a share of its length.</summary>
    public static double Of(Rig rig) => 1 - rig.FarPlace.Length / rig.Length;

    /// <param name="rig">The span.</param>
    /// <param name="farEnd">From the root.</param>
    /// <param name="time">When the far end is there, if it moves.</param>
    public static void Require(Rig rig, Point farEnd, double? time = null)
    {
        if (rig.Links.Count(link => link.Length > 0) < FewestLinks)
            throw new RefusalException(new TooFewSpanLinks(FewestLinks));
        if (farEnd.Length < (1 - LeastShare) * rig.Length)
            return;
        bool isOutOfReach = farEnd.Length > (1 + LeastShare) * rig.Length;
        throw new RefusalException(new TautSpan(farEnd.Length, rig.Length, isOutOfReach, time));
    }
}
