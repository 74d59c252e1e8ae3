using System.Diagnostics;

namespace CableFit.Presentation;

/// <summary>Puts refusals into words, and adds the place that they are about.</summary>
internal static class Refusals
{
    /// <summary>Runs work whose refusals may still be data. None leaves here without its words.</summary>
    public static T Worded<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (RefusalException refusal)
        {
            throw new InputException(MessageOf(refusal));
        }
    }

    /// <summary>Runs work that does not know where its input came from, and names that place in a refusal.</summary>
    /// <param name="place">A file, a line or a flag.</param>
    /// <param name="work">What to do.</param>
    /// <param name="keys">That the work is about.</param>
    public static T Within<T>(string place, Func<T> work, params string[] keys)
    {
        try
        {
            return work();
        }
        catch (InputException refusal)
        {
            throw new InputException($"{place}: {MessageOf(refusal)}", [.. keys, .. refusal.Keys])
            {
                Fault = refusal.Fault,
            };
        }
    }

    /// <inheritdoc cref="Within{T}"/>
    public static void Within(string place, Action work, params string[] keys)
    {
        bool Done()
        {
            work();
            return true;
        }
        Within(place, Done, keys);
    }

    public static string MessageOf(Exception error)
    {
        if (error is not RefusalException { Reason: var reason, Recording: var recording })
            return error.Message;
        string words = ModelRefusals.Of(reason)
            ?? RecordingRefusals.Of(reason)
            ?? MechanismRefusals.Of(reason)
            ?? throw new UnreachableException();
        return recording is null ? words : $"{recording}: {words}";
    }
}
