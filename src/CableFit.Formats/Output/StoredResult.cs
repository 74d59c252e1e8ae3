using System.Text.Json;
using System.Text.Json.Nodes;
using CableFit.Core.Optimization;
using CableFit.Core.Results;
using CableFit.Core.Uncertainty;
using CableFit.Core.Views;

namespace CableFit.Formats.Output;

/// <summary>A fit.json, read back.</summary>
internal sealed record StoredResult(ResultSummary Summary, InputFile[] Inputs, StoredRecording[] Recordings)
{
    public static StoredResult Read(string path)
    {
        using StreamReader reader = InputFiles.OpenText(path, Limits.ProjectBytes);
        try
        {
            JsonNode root = JsonNode.Parse(reader.ReadToEnd())!;
            return (int)root["format"]! == ResultJson.Format
                ? Of(root)
                : throw new InputException($"{path} is newer than this version of CableFit reads. Update CableFit.");
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // Whatever is missing or of another type fails in its own way.
            throw new InputException($"{path} is not a whole result of cablefit fit. Run the fit again.");
        }
    }

    private static StoredResult Of(JsonNode root) =>
        new(
            new ResultSummary(
                (string)root["name"]!,
                Choice<StopReason>(root["status"]),
                Choice<Trust>(root["verdict"]!["trust"]),
                (string)root["verdict"]!["message"]!,
                [
                    .. Values(root["parameters"]!),
                    .. root["recordings"]!.AsArray().SelectMany((recording, i) => OwnValues(recording!, i)),
                ],
                new ErrorSummary(
                    Number(root["error"]!["mean"]),
                    Number(root["error"]!["rms"]),
                    Number(root["error"]!["max"])
                ),
                Items(root["warnings"], warning => ((string)warning!["code"]!, (string)warning["message"]!)),
                (int)root["links"]!
            ),
            Items(root["inputs"], input => new InputFile((string)input!["file"]!, (string)input["sha256"]!)),
            Items(root["recordings"], recording => Recording(recording!["view"]!, recording["start"]!))
        );

    private static IEnumerable<FittedValue> Values(JsonNode parameters) =>
        parameters
            .AsObject()
            .Where(pair => (bool?)pair.Value!["fitted"] != false)
            .SelectMany(pair => Values(Parameter.All.First(known => known.Key == pair.Key), pair.Value!));

    private static IEnumerable<FittedValue> OwnValues(JsonNode recording, int index) =>
        recording["parameters"] is { } own && (string?)recording["use"] == "fit"
            ? Values(own).Select(value => value with { Owner = index })
            : [];

    private static FittedValue[] Values(Parameter parameter, JsonNode fields)
    {
        JsonNode? Field(string name, int index) => parameter.IsList ? fields[name]![index] : fields[name];
        return Numbers.Generate(parameter.IsList ? fields["value"]!.AsArray().Count : 1, i => new FittedValue(
            parameter,
            i,
            Number(Field("value", i)),
            Number(Field("low", i)),
            Number(Field("high", i)),
            (bool)Field("low_is_bound", i)!,
            (bool)Field("high_is_bound", i)!
        ));
    }

    private static StoredRecording Recording(JsonNode view, JsonNode start)
    {
        var (stretch, shear) = Vector(view["stretch"]);
        Start? begun = Choice<StartShape>(start["shape"]) switch
        {
            StartShape.Measured => start["angles"] is null ? null : new Start(StartShape.Angles, Given: State(start)),
            StartShape.Plucked => start["pluck"] is { } pluck
                ? new Start(StartShape.Plucked) { Pluck = new Pluck(Number(pluck["at"]), Vector(pluck["force"])) }
                : null,
            var shape => new Start(shape, Vector(start["tip"])),
        };
        return new StoredRecording(
            new View(
                Vector(view["origin"]),
                Number(view["scale"]),
                Number(view["roll"]),
                false,
                new Tilt(stretch, shear, Vector(view["depth"]))
            ),
            begun is null
                ? null
                : begun with
                {
                    Clock = (double?)start["clock"] ?? 0,
                    Twist = (double?)start["twist"] ?? 0,
                },
            Number(start["time"])
        );
    }

    private static ChainState State(JsonNode start) =>
        new(Items(start["angles"], Number), Items(start["rates"], Number))
        {
            Frictions = start["friction"] is { } moments
                ? Items(moments, moment => moment is JsonArray ? Vector(moment) : Number(moment) * Point.Out)
                : null,
        };

    private static T Choice<T>(JsonNode? name)
        where T : struct, Enum =>
        Enum.GetValues<T>().Cast<T?>().FirstOrDefault(choice => Quantity.Name(choice!.Value) == (string?)name)
        ?? throw new JsonException();

    private static Point Vector(JsonNode? coordinates) => Point.Of(Items(coordinates, Number));

    private static double Number(JsonNode? number) => (double?)number ?? double.NaN;

    private static T[] Items<T>(JsonNode? list, Func<JsonNode?, T> item) => [.. list!.AsArray().Select(item)];
}

/// <summary>What is needed to play one recording's fit again.</summary>
/// <param name="View">With its origin as in the first frame.</param>
/// <param name="Start">Null for a measured start that the file does not hold.</param>
/// <param name="StartTime">On the recording's clock.</param>
internal sealed record StoredRecording(View View, Start? Start, double StartTime)
{
    public View ViewOf(Recording recording) =>
        View with
        {
            Origin = recording.FromFrame(0, View.Origin),
            IsPicture = recording.IsPicture,
        };
}
