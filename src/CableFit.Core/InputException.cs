namespace CableFit;

/// <summary>Bad input. The message names the file, the line or key, and the remedy.</summary>
public class InputException : Exception
{
    internal InputException(string message)
        : base(message) { }

    /// <summary>The keys that are at fault, or that would mend it. Code goes by these, never by the message.</summary>
    internal IReadOnlyList<string> Keys { get; init; } = [];
}
