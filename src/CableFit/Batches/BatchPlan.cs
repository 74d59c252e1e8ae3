using System.Text.Json.Serialization;
using CableFit.Formats;
using CableFit.Formats.Experiments;
using CableFit.Formats.Output;
using CableFit.Workflows;

namespace CableFit.Batches;

/// <summary>One run of a batch: the name of its folder, and its experiment file or recording.</summary>
internal sealed record BatchItem(string Name, string Input)
{
    /// <summary>For its report, given the experiment that all runs share.</summary>
    public string TitleUnder(Settings shared) => shared[Keys.Name] is { } title ? $"{title.Typed}: {Name}" : Name;
}

/// <summary>All that a batch is to do, as plain data that another process can take up.</summary>
/// <param name="Folder">Of the inputs.</param>
/// <param name="Output">Holds a folder for each run, and the summary.</param>
/// <param name="Template">The experiment that all recordings share, if there is one.</param>
/// <param name="Overrides">For every run.</param>
/// <param name="Items">The runs.</param>
internal sealed record BatchPlan(
    string Folder,
    string Output,
    string? Template,
    Override[] Overrides,
    BatchItem[] Items
)
{
    public bool WritesOverlay { get; init; }

    /// <summary>If present, it gives each run's settings. Such a plan cannot be handed to another process.</summary>
    [JsonIgnore]
    public Func<BatchItem, Settings>? Describe { get; init; }

    /// <summary>Where the batch keeps its own records.</summary>
    [JsonIgnore]
    public string Records => Path.Combine(Output, TrackingCache.FolderName);

    /// <summary>
    /// Plans the folder's experiment files or, with a template or with no experiment there, its recordings.
    /// </summary>
    public static BatchPlan Of(string folder, string? output, string? template, Override[] overrides)
    {
        if (!Directory.Exists(folder))
            throw new InputException(
                $"{folder} is not a folder. Name the one that holds the experiment files or the recordings."
            );
        output ??= Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)) + ResultNames.FolderEnding;
        if (string.Equals(Paths.Real(OutputFolder.At(output, []).Location), Paths.Real(folder), Paths.Comparison))
            throw new InputException(
                $"{output} holds the inputs, so the results cannot go there too. Name another folder with --out."
            );
        string[] found = [.. Inventory.Of(folder, depth: 0, _ => true)];
        string[] experiments = Array.FindAll(found, InputFiles.IsExperiment);

        // A lone experiment that names no recording can only be meant for all of them.
        template ??= experiments is [var only] && Settings.Load(only)[Keys.RecordingFile] is null ? only : null;
        Settings given = template is null ? new Settings(folder) : Settings.Open(template, mayBeRecording: false);
        Settings shared = given.With(overrides);
        if (shared.Entries(Keys.Recording) > 1)
            throw new InputException(
                $"{template} has several recordings, and a template stands for one at a time. "
                    + $"Keep one [[recording]] table, or none."
            );
        if (template is null && experiments.Length == 0 && overrides.Length == 0 && found.Length > 0)
            throw new InputException(
                $"{folder} has recordings but no experiment file. "
                    + $"Describe the cable with --template FILE.toml, or with flags such as --length."
            );
        string? times = shared.PathOf(Keys.RecordingTimes) is { } table ? Paths.Real(table) : null;
        IEnumerable<string> recordings = found.Except(experiments).Where(path => Paths.Real(path) != times);
        string[] inputs =
            template is null && experiments.Length > 0 ? experiments : Inventory.WithoutSideFiles([.. recordings]);
        string kinds = template is null ? "experiment files, videos or tracks files" : "videos or tracks files";
        if (inputs.Length == 0)
            throw new InputException($"{folder} has no {kinds} in it. Name the folder that holds them.");
        return new BatchPlan(folder, output, template, overrides, ItemsOf(folder, inputs));
    }

    public Settings SettingsOf(BatchItem item)
    {
        if (Describe is not null)
            return Describe(item);
        if (Template is null)
            return Settings.Open(item.Input).With(Overrides);
        Settings settings = Settings.Load(Template);
        settings.Set(Keys.Name, item.TitleUnder(settings), Template);
        settings.Set(Keys.RecordingFile, item.Input, Template);

        // Corrections belong to one recording only.
        settings.Set(Keys.RecordingCorrections, null, Template);
        return settings.With(Overrides);
    }

    /// <summary>Two files of one stem keep their extensions, so that no name depends on their order.</summary>
    public static BatchItem[] ItemsOf(string folder, string[] inputs)
    {
        if (inputs.Length > Limits.BatchRuns)
            throw new InputException(
                Invariant(
                    $"{folder} has {inputs.Length} runs, past the limit of {Limits.BatchRuns}. "
                        + $"Split it into several folders."
                )
            );
        ILookup<string, string> byStem = inputs.ToLookup(Paths.Stem, StringComparer.OrdinalIgnoreCase);
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase)
        {
            ResultNames.SummaryTable,
            ResultNames.SummaryPage,
        };
        BatchItem Item(string input)
        {
            string stem = Paths.Stem(input);
            string wanted = byStem[stem].Count() == 1 ? stem : Path.GetFileName(input);
            return new BatchItem(Paths.FreeName(wanted, taken.Add), input);
        }
        return Array.ConvertAll(inputs, Item);
    }
}
