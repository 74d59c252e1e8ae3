using CableFit.Editing;

namespace CableFit.Workbench;

/// <summary>
/// What is kept of one experiment between requests. All of it is made from the files, and again when they change.
/// </summary>
internal sealed class OpenExperiment(ExperimentFile file, WorkFolder folder)
{
    public ExperimentFile File => file;

    public FitRunner Fit { get; } = new(folder);

    public CampaignRunner Campaign { get; } = new(file, folder);

    public Latest<LensOverview> Lens { get; } = new();

    public Latest<OpenClip> Clip { get; } = new();

    public Latest<FoundTracks> Tracks { get; } = new();

    public Latest<IReplay> Replay { get; } = new();

    /// <summary>Frees the frames and tracks. A fit goes on.</summary>
    public void Clear()
    {
        Clip.Clear();
        Tracks.Clear();
        Replay.Clear();
    }
}

/// <summary>The experiments that the page has asked about, the latest last.</summary>
internal sealed class OpenExperiments(WorkFolder folder) : IDisposable
{
    // Only the latest few keep their frames and tracks in memory.
    private const int MostLoaded = 3;

    private readonly OrderedDictionary<string, OpenExperiment> open = [];
    private readonly Lock gate = new();

    public OpenExperiment Named(string name)
    {
        ExperimentFile file = folder.Experiment(name);
        lock (gate)
        {
            open.Remove(file.Location, out OpenExperiment? experiment);
            experiment ??= new OpenExperiment(file, folder);
            open[file.Location] = experiment;
            foreach (OpenExperiment older in open.Values.SkipLast(MostLoaded))
                older.Clear();
            return experiment;
        }
    }

    /// <summary>Of any experiment in the folder, open or not.</summary>
    public ExperimentOverview OverviewOf(ExperimentFile file)
    {
        // Asked first, or a fit that ends meanwhile would seem to have left no result.
        bool isFitting = IsFitting(file);
        return file.Overview() with { IsFitting = isFitting };
    }

    public bool IsFitting(ExperimentFile file)
    {
        lock (gate)
            return open.GetValueOrDefault(file.Location)?.Fit.IsRunning == true;
    }

    public void Dispose()
    {
        foreach (OpenExperiment experiment in open.Values)
        {
            experiment.Fit.Cancel();
            experiment.Campaign.Cancel();
            experiment.Lens.Clear();
            experiment.Clear();
        }
    }
}
