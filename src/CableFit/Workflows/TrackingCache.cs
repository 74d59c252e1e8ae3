using System.Collections.Concurrent;
using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using CableFit.Core.Observation;
using CableFit.Formats;
using CableFit.Formats.Output;
using CableFit.Vision;
using CableFit.Vision.Trackers;

namespace CableFit.Workflows;

/// <summary>
/// Keeps tracked footage on disk, under a digest of all that the tracker was told. Any of it may be deleted at any
/// time.
/// </summary>
internal sealed class TrackingCache(string folder, Confinement? confinement = null)
{
    public const string FolderName = ".cablefit";

    // Evenly spaced markers have the same shares at any length, but for rounding.
    private const int ShareDecimals = 9;

    private static readonly JsonSerializerOptions Options = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { LeaveOutComputed, NameSubtypes } },
    };

    // Another build may track differently, or keep its entries differently.
    private static readonly string Build =
        $"{typeof(VideoTracker).Module.ModuleVersionId} {typeof(Recording).Module.ModuleVersionId}";

    private readonly ConcurrentDictionary<string, SemaphoreSlim> gates = [];

    /// <summary>A short text that differs if the request does.</summary>
    /// <param name="request">What to track.</param>
    /// <param name="footage">Stands for the content of its clip.</param>
    public static string DigestOf(TrackingRequest request, string footage)
    {
        TrackingRequest withoutPaths = request with
        {
            Clip = request.Clip with { Path = footage, TimesPath = null },
            Shares = request.Shares?.Select(share => Math.Round(share, ShareDecimals)).ToArray(),
            LensPath = null,
        };
        return InputFiles.Digest(Build + JsonSerializer.Serialize(withoutPaths, Options));
    }

    /// <summary>Stands for a request, so that its tracks can be found again without it.</summary>
    public static string TicketFor(TrackingRequest request) => DigestOf(request, footage: "");

    /// <summary>
    /// The footage as it was tracked before, or else as it is tracked now. Two who ask at once track it once.
    /// </summary>
    public TrackedFootage Recall(TrackingRequest request, Func<TrackedFootage> track, CancellationToken cancellation)
    {
        string path = PathOf(request.Clip.Path, TicketFor(request));
        SemaphoreSlim gate = gates.GetOrAdd(path, _ => new SemaphoreSlim(1));
        gate.Wait(cancellation);
        try
        {
            if (Read(path) is { } kept)
                return kept;
            TrackedFootage fresh = track();
            OutputFolder.WriteOne(
                path,
                (output, name) => output.AddStream(name, stream => Write(stream, fresh)),
                confinement
            );
            return fresh;
        }
        finally
        {
            gate.Release();
        }
    }

    /// <summary>Null if it is no longer kept, or if the clip has changed.</summary>
    /// <param name="clip">Its path.</param>
    /// <param name="ticket">Of the request that it was tracked by.</param>
    public TrackedFootage? Redeem(string clip, string ticket) => Read(PathOf(clip, ticket));

    private static TrackedFootage? Read(string path)
    {
        try
        {
            using var stream = new GZipStream(File.OpenRead(path), CompressionMode.Decompress);
            return JsonSerializer.Deserialize<TrackedFootage>(stream, Options);
        }
        catch (Exception error)
            when (error is IOException or InvalidDataException or JsonException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static void Write(Stream file, TrackedFootage footage)
    {
        using var stream = new GZipStream(file, CompressionLevel.Fastest, leaveOpen: true);
        JsonSerializer.Serialize(stream, footage, Options);
    }

    private static void LeaveOutComputed(JsonTypeInfo info)
    {
        JsonPropertyInfo[] computed =
        [
            .. info.Properties.Where(property => property.Set is null && property.AssociatedParameter is null),
        ];
        foreach (JsonPropertyInfo property in computed)
            info.Properties.Remove(property);
    }

    // A finding or a camera model is kept with the name of its type, so that a new one needs nothing here.
    private static void NameSubtypes(JsonTypeInfo info)
    {
        if (!info.Type.IsAbstract || info.Type.Assembly != typeof(Recording).Assembly)
            return;
        bool IsSubtype(Type type) =>
            type.IsSealed && type.Namespace == typeof(Recording).Namespace && type.IsSubclassOf(info.Type);
        info.PolymorphismOptions = new JsonPolymorphismOptions();
        foreach (Type subtype in typeof(Recording).Assembly.GetTypes().Where(IsSubtype))
            info.PolymorphismOptions.DerivedTypes.Add(new JsonDerivedType(subtype, subtype.Name));
    }

    private string PathOf(string clip, string ticket)
    {
        string digest = InputFiles.Digest($"{Build} {InputFiles.Identify(clip)} {ticket}");
        string path = Path.Combine(folder, $"tracks-{digest}.json.gz");
        confinement?.Require(path);
        return path;
    }
}
