using System.Collections.Concurrent;
using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using CableFit.Core.Views;
using CableFit.Formats;
using CableFit.Formats.Output;
using CableFit.Vision;

namespace CableFit;

/// <summary>Keeps tracked footage on disk, under a digest of all that the tracker was given. Any of it may be deleted at any time.</summary>
internal sealed class TrackingCache(string folder, Confinement? confinement = null)
{
    public const string FolderName = ".cablefit";

    private static readonly JsonSerializerOptions Options = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { LeaveOutDerived } },
    };

    private readonly ConcurrentDictionary<string, SemaphoreSlim> gates = [];

    /// <summary>The recording as it was tracked before, or else as it is tracked now. Two who ask at once track it once.</summary>
    public Recording Recall(
        Experiment experiment,
        RecordingSource source,
        Func<Recording> track,
        CancellationToken cancellation
    )
    {
        string path = Path.Combine(folder, $"tracks-{KeyOf(experiment, source)}.json.gz");
        SemaphoreSlim gate = gates.GetOrAdd(path, _ => new SemaphoreSlim(1));
        gate.Wait(cancellation);
        try
        {
            if (Read(confinement?.Require(path) ?? path) is { } entry)
                return new Recording(source, entry.Tracks, IsPicture: true)
                {
                    Footage = entry.Footage,
                    Lens = entry.Lens,
                    FirstFrame = entry.FirstFrame,
                    Warnings = entry.Warnings,
                };
            Recording fresh = track();
            var kept = new Entry(fresh.Tracks, fresh.Footage!, fresh.Lens, fresh.FirstFrame, fresh.Warnings);
            OutputFolder.WriteOne(
                path,
                (output, name) => output.AddStream(name, stream => Write(stream, kept)),
                confinement
            );
            return fresh;
        }
        finally
        {
            gate.Release();
        }
    }

    private static string KeyOf(Experiment experiment, RecordingSource source) =>
        InputFiles.Digest(
            JsonSerializer.Serialize<object?[]>(
                [
                    // Another build may track differently, or keep its entries differently.
                    typeof(VideoTracker).Module.ModuleVersionId,
                    typeof(Recording).Module.ModuleVersionId,
                    new[] { source.Path, source.TimesPath, experiment.Camera.CalibrationPath }.Select(path =>
                        path is null ? null : InputFiles.Identify(path)
                    ),
                    source.From,
                    source.To,
                    source.Rate,
                    source.RootNear,
                    experiment.Camera.CaptureRate,
                    experiment.Model.Markers!.Shares().Select(share => Math.Round(share, 9)),
                    experiment.Colors,
                    RootEnd.Of(experiment.Model),
                ],
                Options
            )
        );

    private static Entry? Read(string path)
    {
        try
        {
            using var stream = new GZipStream(File.OpenRead(path), CompressionMode.Decompress);
            return JsonSerializer.Deserialize<Entry>(stream, Options);
        }
        catch (Exception error)
            when (error is IOException or InvalidDataException or JsonException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static void Write(Stream file, Entry entry)
    {
        using var stream = new GZipStream(file, CompressionLevel.Fastest, leaveOpen: true);
        JsonSerializer.Serialize(stream, entry, Options);
    }

    private static void LeaveOutDerived(JsonTypeInfo type)
    {
        foreach (
            JsonPropertyInfo derived in type
                .Properties.Where(property => property.Set is null && property.AssociatedParameter is null)
                .ToArray()
        )
            type.Properties.Remove(derived);
    }

    private sealed record Entry(
        Tracks Tracks,
        Footage Footage,
        Lens? Lens,
        int FirstFrame,
        IReadOnlyList<Warning> Warnings
    );
}
