namespace CableFit.Core.Observation;

/// <summary>A rate or a table of times was given for a tracks file that has its own times.</summary>
internal sealed record RateIgnored(string File) : Finding("rate-ignored");

/// <summary>Some points of a tracks file are another camera's, or of another kind.</summary>
internal sealed record MarkersLeftOut(string File, int Points) : Finding("markers-left-out");

/// <summary>A table has columns of numbers, with these names, that were not understood.</summary>
internal sealed record ColumnsIgnored(string File, string[] Columns) : Finding("columns-ignored");

/// <summary>A project's even steps differ from its video's own frame times, by this many seconds at most.</summary>
internal sealed record FrameTimesDisagree(string File, double Step, double Difference)
    : Finding("frame-times-disagree");

/// <summary>Tracks in 3D leave the plane that a planar model takes them to be in.</summary>
internal sealed record OutOfPlane(string File, ErrorSummary Departure) : Finding("out-of-plane");

/// <summary>A file's markers were put in this order, from the root.</summary>
internal sealed record MarkersReordered(string File, string[] Order) : Finding("markers-reordered");

internal sealed record AssumedPixels(string File) : Finding("assumed-pixels");

/// <summary>Only these parts of a recording were used, since a hand moves or holds the cable in the rest.</summary>
internal sealed record RecordingSplit(string File, Interval[] Used) : Finding("recording-split");
