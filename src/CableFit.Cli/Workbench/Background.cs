namespace CableFit.Cli.Workbench;

/// <summary>Slow work that goes on between requests, so that a page can be reloaded meanwhile.</summary>
internal sealed class Background<T> : IProgress<FitProgress>, IDisposable
{
    private const int MostErrors = 2000;

    private readonly CancellationTokenSource cancellation = new();
    private readonly List<double> errors = [];

    /// <param name="key">Stands for all that the outcome depends on.</param>
    /// <param name="work">Begins at once.</param>
    public Background(string key, Func<IProgress<FitProgress>, CancellationToken, T> work)
    {
        Key = key;
        Outcome = Task.Factory.StartNew(
            () => work(this, cancellation.Token),
            default,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }

    public string Key { get; }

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

    public void Report(FitProgress value)
    {
        lock (errors)
        {
            Stage = value.Stage;
            if (errors.Count == MostErrors)
                errors.RemoveRange(0, MostErrors / 2);
            if (double.IsFinite(value.Error))
                errors.Add(value.Error);
        }
    }

    /// <summary>What is made of the outcome if it comes soon; else the stage, and the page asks again.</summary>
    public async Task<object> Answer(Func<T, object> show)
    {
        await Task.WhenAny(Outcome, Task.Delay(250));
        return Outcome.IsCompleted ? show(await Outcome) : new { Pending = Stage };
    }

    /// <summary>Cancels the work, and frees its outcome if it has one.</summary>
    public void Dispose()
    {
        cancellation.Cancel();
        Outcome.ContinueWith(
            done => (done.IsCompletedSuccessfully ? done.Result as IDisposable : null)?.Dispose(),
            TaskScheduler.Default
        );
    }
}
