namespace CableFit.Core.Statics;

/// <summary>A held tip is farther from the root than the cable is long.</summary>
internal sealed record TipBeyondLength(double Distance, double Length) : Refusal;

/// <summary>A held tip is within the cable's length, but no pose of so few links ends there.</summary>
internal sealed record TipUnreachable : Refusal;

/// <summary>No pose near the given angles ends at the far support.</summary>
internal sealed record StartMissesFarEnd : Refusal;

/// <summary>The tip of a straight cable is thrown in a way that would stretch it.</summary>
internal sealed record VelocityAlongCable : Refusal;

internal sealed record PluckTooFar(double Asked, double Possible) : Refusal;

internal sealed record NoPoseAtRest : Refusal;
