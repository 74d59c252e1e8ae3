namespace CableFit.Editing;

// What someone who works on an experiment is shown, as plain values. Frames, markers and recordings count from 0.

/// <param name="Path">Within the folder.</param>
/// <param name="Name">Its title.</param>
/// <param name="Settings">All its keys.</param>
/// <param name="Failure">The first thing that stands in the way of a fit, or of showing its result.</param>
/// <param name="CanFit">Whether it is whole.</param>
/// <param name="Result">The last one, if there is any.</param>
internal sealed record ExperimentOverview(
    string Path,
    string Name,
    SettingText[] Settings,
    Failure? Failure,
    bool CanFit,
    ResultOverview? Result
)
{
    public bool IsFitting { get; init; }

    public string? Problem => Failure?.Problem;
}

internal sealed record SettingText(string Key, int Entry, string Text);

internal sealed record ResultOverview
{
    public required string Trust { get; init; }

    public required string Verdict { get; init; }

    public required int Links { get; init; }

    public required string Error { get; init; }

    public required DateTime Made { get; init; }

    /// <summary>Whether the experiment and all that it names are as they were then.</summary>
    public required bool IsCurrent { get; init; }

    public required ValueOverview[] Values { get; init; }

    public required WarningText[] Warnings { get; init; }

    public required string[] Files { get; init; }
}

/// <summary>A fitted value. It has no text unless it is determined.</summary>
internal sealed record ValueOverview(
    string Key,
    string Label,
    string Unit,
    string? Text,
    string Range,
    double Value,
    double Low,
    double High
);

internal sealed record WarningText(string Code, string Message);

/// <summary>A whole recording's times. A tracks file has no size and no stamp.</summary>
internal sealed record ClipOverview(string Stamp, int Width, int Height, double[] Times);

/// <summary>The markers as they were tracked or read, and the corrections apart from them.</summary>
internal sealed record TracksOverview(int FirstFrame, int Markers, bool IsPicture, string? Color)
{
    /// <summary>How footage was tracked: color, motion, feature, line or hand. Null for a tracks file.</summary>
    public required string? Method { get; init; }

    /// <summary>What was tracked in footage, such as "12 red markers".</summary>
    public required string? Counted { get; init; }

    /// <summary>By row, marker and axis; null where a marker was not seen.</summary>
    public required float?[] Points { get; init; }

    /// <summary>The points that jump out of their own path.</summary>
    public required int[] Jumps { get; init; }

    public required float?[]? Root { get; init; }

    public required string[] Warnings { get; init; }

    /// <summary>Those of the warnings which say that the wrong thing may have been followed.</summary>
    public required string[] Doubts { get; init; }

    public required PointEdit[] Corrections { get; init; }

    public required string? CorrectionsProblem { get; init; }
}

/// <summary>What tracking found in one frame when it failed: pixels as across and down, the likeliest first.</summary>
internal sealed record CandidatesOverview(int Frame, double[][] Places);

/// <summary>A change to one point.</summary>
/// <param name="Frame">In the whole file.</param>
/// <param name="Marker">From the root.</param>
/// <param name="Place">x and y; empty for "not seen"; null to take the correction back.</param>
internal sealed record PointEdit(int Frame, int Marker, double[]? Place);

/// <summary>
/// A fitted cable's outline in one frame of every <paramref name="Stride"/>, with its error and its values in words.
/// </summary>
internal sealed record ReplayOverview(
    int FirstFrame,
    int Stride,
    int Nodes,
    float?[] Points,
    string Error,
    string? Stiffness,
    string? Damping
);

internal static class Shown
{
    public static T[] WithinLimit<T>(T[] items)
    {
        if (items.Length > Limits.ShownPoints)
            throw new InputException(
                Invariant(
                    $"The workbench shows at most {Limits.ShownPoints} points. Trim the recording; "
                        + $"the fit itself takes more."
                )
            );
        return items;
    }

    public static float?[] Coordinates(Point[] points)
    {
        static float?[] Pair(Point point) => point.IsSeen ? [(float)point.X, (float)point.Y] : [null, null];
        return [.. WithinLimit(points).SelectMany(Pair)];
    }
}
