using CableFit.Formats;
using CableFit.Vision;

namespace CableFit.Editing;

/// <summary>Something that went wrong, as its user is told of it.</summary>
/// <param name="Problem">With its remedy.</param>
/// <param name="Found">How many markers there seem to be, if that is the trouble; else 0.</param>
internal sealed record Failure(string Problem, int Found = 0)
{
    /// <summary>Whether it is the fault of the input or the machine, and not of the program.</summary>
    public static bool IsExpected(Exception error) =>
        error is InputException or PlatformNotSupportedException or IOException or UnauthorizedAccessException;

    /// <summary>With paths as they are within a folder.</summary>
    public static Failure Of(Exception error, Confinement folder) =>
        error switch
        {
            OperationCanceledException => new("Cancelled."),
            TrackingException tracking => new(Within(folder, error), tracking.Found),
            _ when IsExpected(error) => new(Within(folder, error)),
            _ => new(
                $"This is a fault in CableFit, not in your input. Please report it: {error.GetType().Name}: "
                    + $"{error.Message}"
            ),
        };

    /// <summary>The outcome of some work, or else what stood in its way.</summary>
    public static (T? Value, string? Problem) Attempt<T>(Func<T> work, Confinement folder)
    {
        try
        {
            return (work(), null);
        }
        catch (Exception error) when (IsExpected(error))
        {
            return (default, Within(folder, error));
        }
    }

    private static string Within(Confinement folder, Exception error) =>
        Refusals.MessageOf(error).Replace(folder.Root + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);
}
