namespace CableFit.Editing;

/// <summary>Work that takes too long to wait for, and whose outcome is worth keeping.</summary>
/// <param name="Stamp">Changes whenever the outcome could.</param>
/// <param name="Run">Does it.</param>
internal sealed record SlowWork<T>(string Stamp, Func<IProgress<FitProgress>, CancellationToken, T> Run);
