namespace CableFit.Core.Observation;

/// <summary>A lens states no picture size, and its centre does not suit the footage.</summary>
internal sealed record LensOffCenter(Point Center, int Width, int Height) : Refusal;

/// <summary>A lens was measured on pictures of another shape than the footage has.</summary>
internal sealed record LensOfOtherShape(int LensWidth, int LensHeight, int Width, int Height) : Refusal;

/// <summary>Even the marker that is seen most is seen in only this many rows.</summary>
internal sealed record TooFewRowsSeen(int Rows, int FewestRows) : Refusal;

internal sealed record TooFewRowsMoving(int Rows) : Refusal;

internal sealed record NoMotion : Refusal;

internal sealed record RootNotFound(int Dimensions) : Refusal;
