namespace CableFit.Core.Observation;

/// <summary>The tracks may be of the wrong thing.</summary>
internal sealed record DoubtfulTracking(string File, Doubt[] Doubts) : Finding("doubtful-tracking");

/// <summary>One sign of it. Lengths are in pixels, and shares are of the rows or the points.</summary>
internal abstract record Doubt
{
    public sealed record HangsUpwards(double Roll) : Doubt;

    public sealed record HardlyMoves(double Travel) : Doubt;

    public sealed record NoNoise(double Noise) : Doubt;

    public sealed record Jumps(double Share) : Doubt;

    public sealed record SpacingChanges(double Share) : Doubt;

    public sealed record FoldsBack : Doubt;

    public sealed record MostlyUnseen(double ShareSeen) : Doubt;

    public sealed record DoesNotSwing : Doubt;

    public sealed record RootMoves(double Travel) : Doubt;

    public sealed record SceneChanges : Doubt;

    public sealed record MoreMarkers(int Found, int Stated) : Doubt;
}
