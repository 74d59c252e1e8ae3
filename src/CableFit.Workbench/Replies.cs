using CableFit.Editing;

namespace CableFit.Workbench;

// The replies that are the workbench's own. The others are the workflows' overviews. Page/api.js has the same types.

internal sealed record FolderReply(
    string Folder,
    long UploadLimit,
    ExperimentOverview[] Experiments,
    string[] Recordings
);

/// <summary>A key, with all that its field needs.</summary>
internal sealed record KeyReply(string Key, string Label, string Unit, string Help, string Group, string Kind)
{
    public required KeyChoice[] Choices { get; init; }

    /// <inheritdoc cref="Presentation.Key.Default"/>
    public required string Default { get; init; }

    /// <summary>any, footage or table.</summary>
    public required string Input { get; init; }

    /// <inheritdoc cref="Presentation.Key.About"/>
    public required string? About { get; init; }

    public required bool CanBeFitted { get; init; }

    public required bool SuitsMechanism { get; init; }

    public static KeyReply Of(Key key) =>
        new(key, key.Label, Quantity.Unit(key.Unit), key.Meaning, KeyGroups.Of(key), Quantity.Name(key.Kind))
        {
            Choices = key.Choices,
            Default = key.Default,
            Input = Quantity.Name(key.Input),
            About = key.About?.Name,
            CanBeFitted = key.CanBeFitted,
            SuitsMechanism = KeyGroups.SuitsMechanism(key),
        };
}

/// <summary>Text that changes when what the page shows may have.</summary>
internal sealed record StampReply(string Stamp, bool IsFitting);

/// <summary>How a campaign stands, and the files that it is at work on.</summary>
internal sealed record CampaignReply(CampaignOverview Campaign, string[] Running, bool IsCancelled, Failure? Failure);

/// <summary>The experiment, the folder or the file that was made.</summary>
internal sealed record BegunReply(string Path);

/// <summary>Slow work is at this stage, and the page should ask again.</summary>
internal sealed record PendingReply(string Pending);

/// <summary>How the last fit stands, with the errors that it has reported so far.</summary>
internal sealed record FitReply(bool IsRunning, string Stage, double[] Errors, bool IsCancelled, Failure? Failure);
