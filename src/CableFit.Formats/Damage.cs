namespace CableFit.Formats;

/// <summary>A damaged binary file makes its reader fail in any number of ways. Each becomes one refusal.</summary>
internal static class Damage
{
    public static T Guarded<T>(Func<T> read, Func<InputException> refusal)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not InputException)
        {
            throw refusal();
        }
    }

    /// <summary>The same for what is read bit by bit.</summary>
    public static IEnumerable<T> Guarded<T>(IEnumerable<T> items, Func<InputException> refusal)
    {
        using IEnumerator<T> item = items.GetEnumerator();
        Func<bool> next = item.MoveNext;
        while (Guarded(next, refusal))
            yield return item.Current;
    }
}
