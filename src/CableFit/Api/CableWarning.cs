namespace CableFit;

/// <summary>Something to know about a result.</summary>
public sealed class CableWarning
{
    internal CableWarning(string code, string message) => (Code, Message) = (code, message);

    /// <summary>A name that programs can test for, such as "poor-fit" or "coarse-model".</summary>
    public string Code { get; }

    /// <summary>The problem and its remedy.</summary>
    public string Message { get; }

    /// <inheritdoc/>
    public override string ToString() => $"warning ({Code}): {Message}";
}
