namespace CableFit.Core.Estimation;

/// <summary>A span is seen on the other side of its root than it is said to be.</summary>
internal sealed record FarEndOnOtherSide(bool IsSeenLeft) : Refusal;

/// <summary>The part of a check recording that gives its start shows too little motion.</summary>
internal sealed record CheckStartsTooLate(int FewestRows) : Refusal;

internal sealed record TooManyFreeValues(int Count, int Links) : Refusal;
