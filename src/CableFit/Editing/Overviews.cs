using CableFit.Core.Assessment;
using CableFit.Core.Uncertainty;
using CableFit.Formats.Experiments;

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

    /// <inheritdoc cref="ExperimentFile.Stamp"/>
    public required string Stamp { get; init; }

    /// <summary>Whether it has no recording, so that it is reduced instead of fitted.</summary>
    public required bool IsModel { get; init; }

    public required bool CanReduce { get; init; }

    /// <summary>How many of each repeated table it has. Some may have no keys yet.</summary>
    public required Dictionary<string, int> Entries { get; init; }

    /// <summary>Whether it is a mechanism that carries no cable.</summary>
    public required bool IsMechanism { get; init; }

    public string? Problem => Failure?.Problem;
}

/// <summary>A key's value as a field shows it, and as a number in SI units if it is one.</summary>
internal sealed record SettingText(string Key, int Entry, string Text, double? Number)
{
    /// <summary>Those that it names, one by one.</summary>
    public required string[] Files { get; init; }

    public static SettingText Of(Setting setting, int entry)
    {
        Key key = Keys.Named(setting.Key)!;
        bool hasRows = key.Kind != KeyKind.Pixels && setting.IsList && setting.Items().Any(item => item.IsList);
        string text = hasRows ? TomlWriter.Format(setting.Value) : setting.Typed;
        return new SettingText(key, entry, text, key.Kind == KeyKind.Number ? NumberOf(setting, key) : null)
        {
            Files = key.IsFile ? Array.ConvertAll(setting.Files(), file => file.Typed) : [],
        };
    }

    private static double? NumberOf(Setting setting, Key key)
    {
        try
        {
            return setting.Number(key.Unit.Length > 0 ? key.Unit : "1", Sign.Any);
        }
        catch (InputException)
        {
            return null;
        }
    }
}

/// <summary>A file that was stored, and the key and the recording that now name it.</summary>
internal sealed record AttachmentOverview(string Key, int Recording, string File);

/// <summary>The files that an experiment could name, by their paths from its own folder.</summary>
internal sealed record FilesOverview(string[] Recordings, string[] Lenses);

/// <summary>A lens file that was made, by its path from the experiment's folder.</summary>
internal sealed record LensOverview(string File, int Views, double Rms, string[] Warnings);

/// <summary>Every recording that a campaign could fit, and its summary page if that is of these results.</summary>
internal sealed record CampaignOverview(RunOverview[] Runs, string? Summary);

/// <summary>One recording of a campaign.</summary>
/// <param name="File">From the experiment's folder.</param>
/// <param name="Result">Null unless it is fitted with the experiment as it is now.</param>
/// <param name="Remark">Why it failed, or why it stands out.</param>
/// <param name="Report">Within the workbench's folder.</param>
internal sealed record RunOverview(string File, ResultOverview? Result, string Remark, string Report);

internal sealed record ResultOverview
{
    /// <summary>With nothing about its files.</summary>
    public static ResultOverview Of(ResultSummary summary) =>
        new()
        {
            Trust = Quantity.Name(summary.Trust),
            Verdict = $"{summary.Verdict} {summary.Assumptions}".TrimEnd(),
            Links = summary.Links,
            Error = Quantity.Millimetres(summary.Error.Mean),
            Values = Array.ConvertAll(summary.MainValues, ValueOverview.Of),
            Warnings = Array.ConvertAll(summary.Warnings, warning => new WarningText(warning.Code, warning.Message)),
        };

    public required string Trust { get; init; }

    public required string Verdict { get; init; }

    public required int Links { get; init; }

    public required string Error { get; init; }

    public DateTime Made { get; init; }

    /// <summary>Whether the experiment and all that it names are as they were then.</summary>
    public bool IsCurrent { get; init; } = true;

    public required ValueOverview[] Values { get; init; }

    public required WarningText[] Warnings { get; init; }

    public string[] Files { get; init; } = [];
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
)
{
    public static ValueOverview Of(FittedValue value) =>
        new(
            value.Name,
            value.Label,
            Quantity.Unit(value.Parameter.Unit),
            value.IsDetermined ? Quantity.Number(value.Value, ValueWords.Digits(value)) : null,
            ValueWords.Range(value),
            value.Value,
            value.TotalLow,
            value.TotalHigh
        );
}

internal sealed record WarningText(string Code, string Message)
{
    /// <summary>Each is a set of changes that <see cref="ExperimentFile.Change"/> takes.</summary>
    public Dictionary<string, string?>[] Suggestions { get; init; } = [];
}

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

    /// <summary>Each point's third coordinate; null unless the tracks are in 3D.</summary>
    public required float?[]? Depths { get; init; }

    /// <summary>Whether both ends seem to be held, although the experiment leaves one free.</summary>
    public required bool LooksLikeSpan { get; init; }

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
/// A mechanism's has an unseen point between two lines.
/// </summary>
internal sealed record ReplayOverview(
    int FirstFrame,
    int Stride,
    int Nodes,
    float?[] Points,
    string Error,
    string? Stiffness,
    string? Damping
)
{
    /// <inheritdoc cref="TracksOverview.Depths"/>
    public float?[]? Depths { get; init; }
}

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

    public static float?[]? Depths(Tracks tracks) =>
        Depths(tracks.Dimensions == 3 ? Array.ConvertAll(tracks.Points, point => point.Z) : null);

    public static float?[]? Depths(double[]? depths) =>
        depths is null ? null : Array.ConvertAll(depths, depth => double.IsFinite(depth) ? (float?)depth : null);
}
