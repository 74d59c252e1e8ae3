using CableFit.Formats;
using CableFit.Formats.Experiments;

namespace CableFit.Workflows;

/// <summary>One run of a workflow: what to work on, where the results go, and how to follow and stop it.</summary>
/// <param name="Settings">The experiment as given.</param>
/// <param name="Folder">Null for NAME-results beside the input.</param>
internal sealed record Job(Settings Settings, string? Folder = null)
{
    public IProgress<FitProgress>? Progress { get; init; }

    /// <summary>Told once of a finding that is worth knowing before long work ends. The result has it too.</summary>
    public Action<Finding>? EarlyWarning { get; init; }

    /// <summary>Once a fit has begun, this ends it with its best result so far. Before that it throws.</summary>
    public CancellationToken Interruption { get; init; }

    /// <summary>Whether to write each video again with its tracks drawn in.</summary>
    public bool WritesOverlay { get; init; }

    /// <summary>
    /// Whether an interrupted fit throws and writes nothing, so that an earlier, finished result stays.
    /// </summary>
    public bool MustFinish { get; init; }

    /// <summary>
    /// Whether a run that fails leaves the last result in place, for a page that marks it as outdated.
    /// </summary>
    public bool KeepsLastResult { get; init; }

    /// <summary>Null tracks footage afresh.</summary>
    public TrackingCache? Cache { get; init; }

    /// <summary>
    /// An empty place in which the files are written, so that a new folder appears with all of them at once.
    /// </summary>
    public string? Staging { get; init; }

    /// <summary>Whether the outcome is only returned, and no file is written.</summary>
    public bool IsInMemory { get; init; }

    /// <summary>The user's own measure of misfit, from the measured and the modelled markers.</summary>
    public Func<Tracks, Tracks, double>? OwnObjective { get; init; }

    public string OutputPath => Folder ?? DefaultFolder(Settings.Source);

    /// <param name="input">An experiment file or, where that will do, a recording.</param>
    /// <param name="mayBeRecording">Whether it will.</param>
    /// <param name="overrides">From the command line.</param>
    public static Job For(string input, bool mayBeRecording, IEnumerable<Override> overrides) =>
        new(Settings.Open(input, mayBeRecording).With(overrides));

    public static string DefaultFolder(string input)
    {
        input = Directory.Exists(input) ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(input)) : input;
        return Path.Combine(Path.GetDirectoryName(input) ?? "", Paths.Stem(input) + ResultNames.FolderEnding);
    }

    /// <summary>With further clips of its one recording, which a flag names.</summary>
    public Job WithOtherCameras(string[] clips, string flag)
    {
        if (clips.Length == 0)
            return this;
        if (Settings.Entries(Keys.Recording) != 1 || Settings[Keys.RecordingFile] is not { } own)
            throw new InputException(
                $"{flag} adds a clip to an experiment's only recording. List each swing's clips in "
                    + $"{Keys.RecordingFile}."
            );
        Settings settings = Settings.Copy(Settings.IsFromProgram);
        settings.Set(Keys.RecordingFile, own.Files().Select(Settings.PathOf).Concat(clips).ToArray<object>(), flag);
        return this with { Settings = settings };
    }

    /// <summary>Names a stage whose length is not known.</summary>
    public void Announce(string stage) => Progress?.Report(new FitProgress(stage, double.NaN));

    /// <summary>Some inputs, after the experiment file if there is one.</summary>
    public string[] WithOwnFile(IEnumerable<string> inputs) =>
        [.. Settings.IsFile ? inputs.Prepend(Settings.Source) : inputs];
}
