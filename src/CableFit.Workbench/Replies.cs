using CableFit.Editing;

namespace CableFit.Workbench;

// The replies that are the workbench's own. The others are the workflows' overviews. Page/api.js has the same types.

internal sealed record FolderReply(
    string Folder,
    long UploadLimit,
    ExperimentOverview[] Experiments,
    string[] Recordings
);

/// <summary>The experiment that was begun.</summary>
internal sealed record BegunReply(string Path);

/// <summary>Slow work is at this stage, and the page should ask again.</summary>
internal sealed record PendingReply(string Pending);

/// <summary>How the last fit stands, with the errors that it has reported so far.</summary>
internal sealed record FitReply(bool IsRunning, string Stage, double[] Errors, bool IsCancelled, Failure? Failure);
