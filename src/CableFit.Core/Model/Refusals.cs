namespace CableFit.Core.Model;

/// <summary>An end that is to follow its marker is seen in too few rows.</summary>
internal sealed record EndNotSeen(bool IsRoot, int FewestRows) : Refusal;

/// <summary>An end's path does not cover the time of a run.</summary>
internal sealed record PathTooShort(bool IsRoot, Interval Covered, Interval Needed) : Refusal;

internal sealed record TooFewSpanLinks(int FewestLinks) : Refusal;

/// <summary>The ends of a span are as far apart as the cable is long, or farther.</summary>
/// <param name="Distance">Between the ends.</param>
/// <param name="Length">Of the cable.</param>
/// <param name="IsOutOfReach">Whether they are clearly farther.</param>
/// <param name="Time">When that is so, if the ends move.</param>
internal sealed record TautSpan(double Distance, double Length, bool IsOutOfReach, double? Time) : Refusal;
