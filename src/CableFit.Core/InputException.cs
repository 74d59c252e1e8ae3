namespace CableFit;

/// <summary>Bad input. The message names the file, the line or key, and the remedy.</summary>
public class InputException : Exception
{
    internal InputException(string message)
        : base(message) { }

    /// <summary>Runs work that does not know where its input came from, and names that place in a refusal.</summary>
    internal static T Within<T>(string place, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException error)
        {
            throw new InputException($"{place}: {error.Message}");
        }
    }

    internal static void Within(string place, Action work) => Within(place, () =>
        {
            work();
            return true;
        });
}
