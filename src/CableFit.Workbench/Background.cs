using CableFit.Editing;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;

namespace CableFit.Workbench;

/// <summary>Slow work that goes on between requests, so that a page can be reloaded meanwhile.</summary>
internal sealed class Background<T> : IProgress<FitProgress>, IDisposable
{
    // More than the page's chart of them has pixels.
    private const int MostErrors = 2000;

    // Quick work is answered at once, and slow work shows its stage a few times a second.
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(250);

    private readonly CancellationTokenSource cancellation = new();
    private readonly List<double> errors = [];

    private Background(SlowWork<T> work)
    {
        Stamp = work.Stamp;
        Outcome = new Task<T>(() => work.Run(this, cancellation.Token), TaskCreationOptions.LongRunning);
    }

    public string Stamp { get; }

    public Task<T> Outcome { get; }

    public string Stage { get; private set; } = "Starting";

    /// <summary>The errors that were reported, in order.</summary>
    public double[] Errors
    {
        get
        {
            lock (errors)
                return [.. errors];
        }
    }

    public static Background<T> Start(SlowWork<T> work)
    {
        var background = new Background<T>(work);
        background.Outcome.Start(TaskScheduler.Default);
        return background;
    }

    public void Report(FitProgress value)
    {
        lock (errors)
        {
            Stage = ProgressWords.Of(value);
            if (errors.Count == MostErrors)
                errors.RemoveRange(0, MostErrors / 2);
            if (double.IsFinite(value.Error))
                errors.Add(value.Error);
        }
    }

    /// <summary>What is made of the outcome if it comes soon; else the stage, and the page asks again.</summary>
    public async Task<Results<Ok<TReply>, Ok<PendingReply>>> Reply<TReply>(Func<T, TReply> show)
    {
        await Task.WhenAny(Outcome, Task.Delay(LongestWait));
        return Outcome.IsCompleted ? TypedResults.Ok(show(await Outcome)) : TypedResults.Ok(new PendingReply(Stage));
    }

    /// <summary>Cancels the work, and frees its outcome if it has one.</summary>
    public void Dispose()
    {
        cancellation.Cancel();
        Outcome.ContinueWith(
            done => (done.Result as IDisposable)?.Dispose(),
            default,
            TaskContinuationOptions.OnlyOnRanToCompletion,
            TaskScheduler.Default
        );
    }
}
