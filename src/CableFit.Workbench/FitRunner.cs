using CableFit.Editing;

namespace CableFit.Workbench;

/// <summary>Runs one experiment's fits and reductions, one at a time, and remembers how the last one ended.</summary>
internal sealed class FitRunner(WorkFolder folder)
{
    private readonly Lock gate = new();
    private Background<bool>? last;

    public bool IsRunning => last is { Outcome.IsCompleted: false };

    /// <summary>Does nothing while a fit is running.</summary>
    public void Start(Action<IProgress<FitProgress>, CancellationToken> work)
    {
        bool Run(IProgress<FitProgress> progress, CancellationToken cancellation)
        {
            work(progress, cancellation);
            return true;
        }
        lock (gate)
        {
            if (!IsRunning)
                last = Background<bool>.Start(new SlowWork<bool>("", Run));
        }
    }

    public void Cancel() => last?.Dispose();

    /// <summary>Null if none was started.</summary>
    public FitReply? State()
    {
        if (last is not { } run)
            return null;
        bool isRunning = !run.Outcome.IsCompleted;
        Exception? error = run.Outcome.Exception?.InnerException;
        bool isCancelled = error is OperationCanceledException;
        return new FitReply(
            isRunning,
            run.Stage,
            run.Errors,
            isCancelled,
            error is null || isCancelled ? null : folder.Describe(error)
        );
    }
}
