using System.Diagnostics;

namespace CableFit.Presentation;

/// <summary>Something that the user should know about a result, and what to do about it.</summary>
internal sealed record Warning(string Code, string Problem, string Remedy)
{
    public string Message => $"{Problem} {Remedy}";
}

/// <summary>Puts findings into words.</summary>
internal static class Warnings
{
    public static Warning[] Of(IEnumerable<Finding> findings) => [.. findings.Select(Of)];

    public static Warning Of(Finding finding)
    {
        var (problem, remedy) = FitWarnings.Of(finding)
            ?? InputWarnings.Of(finding)
            ?? FootageWarnings.Of(finding)
            ?? TrackingWarnings.Of(finding)
            ?? TracksWarnings.Of(finding)
            ?? GeometryWarnings.Of(finding)
            ?? throw new UnreachableException();
        return new Warning(finding.Code, problem, remedy);
    }
}
