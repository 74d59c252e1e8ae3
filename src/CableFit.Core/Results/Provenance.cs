namespace CableFit.Core.Results;

/// <summary>What a result was made from, and the seconds that each part of the work took.</summary>
internal sealed record Provenance(IReadOnlyList<InputFile> Inputs, IReadOnlyList<(string Part, double Seconds)> Timings)
{
    public static string Version => typeof(Provenance).Assembly.GetName().Version!.ToString(3);
}

internal sealed record InputFile(string Name, string Sha256);
