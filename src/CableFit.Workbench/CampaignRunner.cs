using CableFit.Editing;

namespace CableFit.Workbench;

/// <summary>Runs one experiment's campaign, and knows how far it is.</summary>
internal sealed class CampaignRunner(ExperimentFile file, WorkFolder folder)
{
    private readonly FitRunner runner = new(folder);
    private readonly Lock gate = new();
    private string[] chosen = [];
    private CampaignOverview? soFar;

    /// <summary>Does nothing while it is running.</summary>
    public void Start(string[] files)
    {
        lock (gate)
        {
            if (runner.IsRunning)
                return;
            var work = file.Campaign().Running(files);
            (chosen, soFar) = (files, null);
            runner.Start((_, cancellation) => work(overview => soFar = overview, cancellation));
        }
    }

    public void Cancel() => runner.Cancel();

    public CampaignReply State()
    {
        FitReply? run = runner.State();
        bool isRunning = run?.IsRunning == true;
        CampaignOverview overview = (isRunning ? soFar : null) ?? file.Campaign().Overview();
        return new CampaignReply(overview, isRunning ? chosen : [], run?.IsCancelled == true, run?.Failure);
    }
}
