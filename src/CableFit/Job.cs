using CableFit.Formats.Experiments;
using CableFit.Formats.Output;

namespace CableFit;

/// <summary>One run of a workflow: what to work on, where the results go, and how to follow and stop it.</summary>
/// <param name="Settings">The experiment as given.</param>
/// <param name="Folder">Null for NAME-results beside the input.</param>
internal sealed record Job(Settings Settings, string? Folder = null)
{
    public IProgress<FitProgress>? Progress { get; init; }

    /// <summary>Once a fit has begun, this ends it with its best result so far. Before that it throws.</summary>
    public CancellationToken Interruption { get; init; }

    /// <summary>Whether to write each video again with its tracks drawn in.</summary>
    public bool WritesOverlay { get; init; }

    /// <summary>Whether an interrupted fit throws and writes nothing, so that an earlier, finished result stays.</summary>
    public bool MustFinish { get; init; }

    /// <summary>Null tracks footage afresh.</summary>
    public TrackingCache? Cache { get; init; }

    /// <summary>See <see cref="OutputFolder.Staging"/>.</summary>
    public string? Staging { get; init; }

    /// <summary>Whether the outcome is only returned, and no file is written.</summary>
    public bool IsInMemory { get; init; }

    /// <summary>The user's own measure of misfit, from the measured and the modelled markers.</summary>
    public Func<Tracks, Tracks, double>? OwnObjective { get; init; }

    public string OutputPath => Folder ?? DefaultFolder(Settings.Source);

    public static string DefaultFolder(string input)
    {
        input = Directory.Exists(input) ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(input)) : input;
        return Path.Combine(Path.GetDirectoryName(input) ?? "", Path.GetFileNameWithoutExtension(input) + "-results");
    }
}
