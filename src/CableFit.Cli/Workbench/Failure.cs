namespace CableFit.Cli.Workbench;

/// <summary>Something that went wrong, as the page is told of it.</summary>
/// <param name="Problem">With its remedy.</param>
/// <param name="Found">How many markers there seem to be, if that is the trouble; else 0.</param>
internal sealed record Failure(string Problem, int Found = 0)
{
    public static bool IsExpected(Exception error) =>
        error is InputException or PlatformNotSupportedException or IOException or UnauthorizedAccessException;
}
