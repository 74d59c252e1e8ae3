using CableFit.Formats;
using CableFit.Vision;

namespace CableFit.Editing;

/// <summary>Something that went wrong, as its user is told of it.</summary>
/// <param name="Problem">With its remedy.</param>
internal sealed record Failure(string Problem)
{
    /// <summary>How many markers there seem to be, if that is the trouble; else 0.</summary>
    public int Found { get; init; }

    /// <summary>Null unless the cable could not be followed in footage.</summary>
    public CandidatesOverview? Candidates { get; init; }

    /// <inheritdoc cref="InputException.Keys"/>
    public IReadOnlyList<string> Keys { get; init; } = [];

    /// <summary>Whether the first of them is wrong, missing or unknown.</summary>
    public string Fault { get; init; } = Quantity.Name(KeyFault.Wrong);

    /// <inheritdoc cref="InputException.Entry"/>
    public int? Entry { get; init; }

    /// <summary>Whether it is the fault of the input or the machine, and not of the program.</summary>
    public static bool IsExpected(Exception error) =>
        error is InputException or PlatformNotSupportedException or IOException or UnauthorizedAccessException;

    /// <summary>With paths as they are within a folder.</summary>
    public static Failure Of(Exception error, Confinement folder) =>
        error switch
        {
            OperationCanceledException => new("Cancelled."),
            InputException refusal => new(Within(folder, error))
            {
                Found = (refusal as TrackingException)?.Found ?? 0,
                Candidates = refusal is TrackingException failed ? Overview(failed.Candidates) : null,
                Keys = refusal.Keys,
                Fault = Quantity.Name(refusal.Fault),
                Entry = refusal.Entry,
            },
            _ when IsExpected(error) => new(Within(folder, error)),
            _ => new(
                $"This is a fault in CableFit, not in your input. Please report it: {error.GetType().Name}: "
                    + $"{error.Message}"
            ),
        };

    /// <summary>The outcome of some work, or else what stood in its way.</summary>
    public static (T? Value, Failure? Failure) Attempt<T>(Func<T> work, Confinement folder)
    {
        try
        {
            return (work(), null);
        }
        catch (Exception error) when (IsExpected(error))
        {
            return (default, Of(error, folder));
        }
    }

    private static CandidatesOverview Overview(Candidates found) =>
        new(found.Frame, [.. found.Pixels.Where(pixel => pixel.IsSeen).Select(pixel => pixel.Coordinates(2))]);

    private static string Within(Confinement folder, Exception error) => Within(folder, Refusals.MessageOf(error));

    /// <summary>A message with its paths as they are within a folder.</summary>
    public static string Within(Confinement folder, string message) =>
        message.Replace(folder.Root + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);
}
