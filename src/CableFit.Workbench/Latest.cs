using CableFit.Editing;

namespace CableFit.Workbench;

/// <summary>Keeps the latest slow work of one kind. Asking for other work cancels it.</summary>
internal sealed class Latest<T>
{
    private readonly Lock gate = new();
    private Background<T>? kept;

    public Background<T> Of(SlowWork<T> work)
    {
        lock (gate)
        {
            if (kept?.Stamp != work.Stamp)
            {
                kept?.Dispose();
                kept = Background<T>.Start(work);
            }
            return kept;
        }
    }

    public void Clear()
    {
        lock (gate)
        {
            kept?.Dispose();
            kept = null;
        }
    }
}
