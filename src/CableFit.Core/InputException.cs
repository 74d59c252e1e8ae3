namespace CableFit;

/// <summary>What is wrong with the key that a refusal is about.</summary>
internal enum KeyFault
{
    Wrong,
    Missing,
    Unknown,
}

/// <summary>Bad input. The message names the file, the line or key, and the remedy.</summary>
public class InputException : Exception
{
    internal InputException(string message, params string[] keys)
        : base(message) => Keys = keys;

    /// <summary>
    /// The keys that are at fault, or that would put it right. Code goes by these, never by the message.
    /// </summary>
    internal IReadOnlyList<string> Keys { get; }

    internal KeyFault Fault { get; init; }

    /// <summary>Which of its repeated tables the first key is in, from 0; null if that is not known.</summary>
    internal int? Entry { get; init; }
}
