namespace CableFit.Core;

/// <summary>Why some input cannot be worked on, as data. Each layer declares its own, and none has any words.</summary>
internal abstract record Refusal;

/// <summary>A refusal on its way to the workflows, which put it into words.</summary>
/// <param name="reason">What is wrong.</param>
/// <param name="recording">The file that it is about, if that is known.</param>
internal sealed class RefusalException(Refusal reason, string? recording = null) : InputException(reason.ToString())
{
    public Refusal Reason { get; } = reason;

    public string? Recording { get; } = recording;

    /// <summary>Runs work that does not know which recording it is about, and adds that to a refusal.</summary>
    public static T About<T>(string recording, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (RefusalException refusal)
        {
            throw new RefusalException(refusal.Reason, recording);
        }
    }
}
