using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace CableFit.Formats.Output;

/// <summary>A command that writes results. Where two want one name, the earlier in this list gets it.</summary>
internal enum Command
{
    Fit,
    Reduce,
    Modes,
    Track,
    Simulate,
    Convert,
    Calibrate,
}

/// <summary>A file that a command wrote.</summary>
/// <param name="Command">Which.</param>
/// <param name="Name">Where it is, from the results folder and with forward slashes.</param>
/// <param name="Digest">Of its content. A file that has another is no longer ours to remove.</param>
internal sealed record ManifestEntry(
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] Command Command,
    string Name,
    string Digest
)
{
    /// <summary>The name that it would have, if another command's file were not in the way.</summary>
    public string? UsualName { get; init; }

    /// <summary>Whether a later run of its command has failed.</summary>
    public bool IsSetAside { get; init; }

    /// <summary>Whether it is no result, but shows why a run failed.</summary>
    public bool IsOfFailure { get; init; }
}

/// <summary>The list, in a results folder, of the files that CableFit wrote there.</summary>
internal static class Manifest
{
    public const string FileName = ".cablefit-files.json";

    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
        RespectNullableAnnotations = true,
        WriteIndented = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
    };

    /// <summary>The files that are still there. A name that leads out of the folder is not believed.</summary>
    public static List<ManifestEntry> Read(string folder)
    {
        var within = new Confinement(folder);
        bool IsThere(ManifestEntry? entry) =>
            entry is { Name: not null, Digest: not null }
            && File.Exists(Path.Combine(folder, entry.Name))
            && within.Holds(Path.Combine(folder, entry.Name));
        return [.. (Listed(Path.Combine(folder, FileName)) ?? Unlisted(folder)).Where(IsThere)];
    }

    public static void Write(string path, IEnumerable<ManifestEntry> entries) =>
        File.WriteAllText(path, JsonSerializer.Serialize(entries.Distinct(), Options));

    public static string DigestOf(string path)
    {
        using FileStream file = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }

    private static ManifestEntry[]? Listed(string path)
    {
        try
        {
            return File.Exists(path)
                ? JsonSerializer.Deserialize<ManifestEntry[]>(File.ReadAllText(path), Options)
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    // Format 1 had no manifest. Its fit is known by fit.json, and by the names that go with that.
    private static IEnumerable<ManifestEntry> Unlisted(string folder)
    {
        string fit = Path.Combine(folder, ResultNames.Fit);
        if (!File.Exists(fit) || !File.Exists(Path.Combine(folder, ResultNames.FittedExperiment)))
            return [];
        Command command = File.ReadAllText(fit).Contains("\"reduction\": {", StringComparison.Ordinal)
            ? Command.Reduce
            : Command.Fit;
        string[] own =
        [
            ResultNames.Report,
            ResultNames.FittedExperiment,
            ResultNames.Mjcf,
            .. ResultNames.Matrices,
            ResultNames.Fit,
        ];
        string[] ofRecording = [ResultNames.Tracks, ResultNames.Pixels, ResultNames.Model, ResultNames.Forces];
        IEnumerable<string> paths = Directory
            .GetDirectories(folder)
            .Where(inner => File.Exists(Path.Combine(inner, ResultNames.Model)))
            .SelectMany(inner => ofRecording.Select(name => Path.Combine(inner, name)))
            .Concat(own.Select(name => Path.Combine(folder, name)));
        return paths
            .Where(File.Exists)
            .Select(path => new ManifestEntry(command, Paths.Relative(folder, path), DigestOf(path)));
    }
}
