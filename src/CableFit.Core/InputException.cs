namespace CableFit.Core;

/// <summary>Bad input. The message names the file, the line or key, and the remedy.</summary>
internal class InputException(string message) : Exception(message)
{
    /// <summary>Runs work that does not know where its input came from, and names that place in a refusal.</summary>
    public static T Within<T>(string place, Func<T> work)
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

    public static void Within(string place, Action work) => Within(place, () =>
        {
            work();
            return true;
        });
}
