using System.Text.Json;
using System.Text.Json.Nodes;
using CableFit.Core.Assessment;
using CableFit.Core.Observation;
using CableFit.Core.Results;
using CableFit.Core.Uncertainty;

namespace CableFit.Formats.Output;

/// <summary>A fit.json, read back.</summary>
internal sealed record StoredResult(ResultSummary Summary, InputFile[] Inputs, StoredRecording[] Recordings)
{
    /// <summary>For each warning, the changes to the experiment that it suggests.</summary>
    public Dictionary<string, string?>[][] Suggestions { get; init; } = [];

    public static StoredResult Read(string path)
    {
        using StreamReader reader = InputFiles.OpenText(path, Limits.ProjectBytes);
        try
        {
            JsonNode root = JsonNode.Parse(reader.ReadToEnd())!;
            if ((int)root["format"]! != ResultJson.Format)
                throw new InputException($"{path} is newer than this version of CableFit reads. Update CableFit.");
            JsonNode?[] recordings = [.. root["recordings"]!.AsArray()];
            InputFile[] inputs = Items(root["inputs"], input => new InputFile(
                (string)input!["file"]!,
                (string)input["sha256"]!
            ));
            return new StoredResult(SummaryOf(root, recordings), inputs, Array.ConvertAll(recordings, Recording))
            {
                Suggestions = Items(root["warnings"], warning =>
                    warning!["suggestions"]?.Deserialize<Dictionary<string, string?>[]>() ?? []
                ),
            };
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // Whatever is missing or of another type fails in its own way.
            throw new InputException($"{path} is not a whole result of cablefit fit. Run the fit again.");
        }
    }

    private static ResultSummary SummaryOf(JsonNode root, JsonNode?[] recordings)
    {
        var (verdict, error) = (root["verdict"]!, root["error"]!);
        return new ResultSummary(
            (string)root["name"]!,
            Choice<StopReason>(root["status"]),
            Choice<Trust>(verdict["trust"]),
            (string)verdict["message"]!,
            [.. Values(root["parameters"]!), .. recordings.SelectMany(OwnValues)],
            new ErrorSummary(Number(error["mean"]), Number(error["rms"]), Number(error["max"])),
            Items(root["warnings"], warning => ((string)warning!["code"]!, (string)warning["message"]!)),
            (int)root["links"]!
        )
        {
            Material = root["material"] is { } material
                ? new Material(
                    (int)material["links"]!,
                    [.. Values(material["parameters"]!), .. recordings.SelectMany(OwnValues)]
                )
                : null,
            Assumptions = (string?)verdict["assumptions"] ?? "",
        };
    }

    private static IEnumerable<FittedValue> Values(JsonNode parameters) =>
        parameters
            .AsObject()
            .Where(pair => (bool?)pair.Value!["fitted"] != false)
            .SelectMany(pair => Values(Keys.Named(pair.Key)!.Parameter!, pair.Value!));

    private static IEnumerable<FittedValue> OwnValues(JsonNode? recording, int index)
    {
        if (recording!["parameters"] is not { } own || (string?)recording["use"] != "fit")
            return [];
        return Values(own).Select(value => value with { Owner = index });
    }

    private static FittedValue[] Values(Parameter parameter, JsonNode fields)
    {
        FittedValue ValueAt(int index)
        {
            JsonNode? Field(string name) => parameter.IsList ? fields[name]?[index] : fields[name];
            var (value, low, high) = (Number(Field("value")), Number(Field("low")), Number(Field("high")));
            return new FittedValue(
                parameter,
                parameter.IsPerEntry ? EntryNames.Parse((string)Field("names")!)!.Value.Indices[0] : index,
                value,
                low,
                high,
                (bool)Field("low_is_bound")!,
                (bool)Field("high_is_bound")!
            )
            {
                TotalLow = (double?)Field("total_low") ?? low,
                TotalHigh = (double?)Field("total_high") ?? high,
                Budget = Budget(Field("budget")),
            };
        }
        return Numbers.Generate(parameter.IsList ? fields["value"]!.AsArray().Count : 1, ValueAt);
    }

    // Only the shares are stored, so the sizes are right only beside each other.
    private static Contribution[] Budget(JsonNode? shares) =>
        [
            .. shares
                ?.AsObject()
                .Select(part => Contribution.BothWays(BudgetWords.Named(part.Key), Math.Sqrt(Number(part.Value))))
                ?? [],
        ];

    private static StoredRecording Recording(JsonNode? recording)
    {
        JsonNode start = recording!["start"]!;
        Start? begun = StartOf(start);
        if (begun is not null)
            begun = begun with { Clock = (double?)start["clock"] ?? 0, Twist = (double?)start["twist"] ?? 0 };
        return new StoredRecording(ViewOf(recording["view"]!), begun, Number(start["time"]))
        {
            Used = recording["used"] is { } used ? new Interval(Number(used[0]), Number(used[1])) : null,
            Cameras = recording["cameras"] is { } cameras ? Items(cameras, CameraJson.Read) : [],
            Mechanism = start["joints"] is null ? null : PoseOf(start, recording["view"]!),
        };
    }

    private static StoredPose PoseOf(JsonNode start, JsonNode view)
    {
        double[][] OfJoints(string name) => Items(start[name], joint => Items(joint, Number));
        double[] integrals = Items(start["integrals"], Number);
        return new StoredPose(
            OfJoints("joints"),
            OfJoints("rates"),
            integrals,
            Number(start["clock"]),
            Number(view["yaw"])
        );
    }

    private static View ViewOf(JsonNode view)
    {
        var (stretch, shear) = Vector(view["stretch"]);
        var tilt = new Tilt(stretch, shear, Vector(view["depth"]));
        return new View(Vector(view["origin"]), Number(view["scale"]), Number(view["roll"]), IsPicture: false, tilt);
    }

    private static Start? StartOf(JsonNode start) =>
        Choice<StartShape>(start["shape"]) switch
        {
            StartShape.Measured when start["angles"] is not null => new Start(StartShape.Angles, Given: State(start)),
            StartShape.Plucked when start["pluck"] is { } pluck => new Start(StartShape.Plucked)
            {
                Pluck = new Pluck(Number(pluck["at"]), Vector(pluck["force"])),
            },
            StartShape.Measured or StartShape.Plucked => null,
            var shape => new Start(shape, Vector(start["tip"])),
        };

    private static ChainState State(JsonNode start) =>
        new(Items(start["angles"], Number), Items(start["rates"], Number))
        {
            Frictions = start["friction"] is { } moments ? Items(moments, Moment) : null,
        };

    private static Point Moment(JsonNode? moment) => moment is JsonArray ? Vector(moment) : Number(moment) * Point.Out;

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
    /// <summary>
    /// The times of the first and the last row that were fitted; null in a result of the first release.
    /// </summary>
    public Interval? Used { get; init; }

    /// <summary>None unless several filmed it.</summary>
    public PlacedCamera[] Cameras { get; init; } = [];

    /// <summary>Null for a cable.</summary>
    public StoredPose? Mechanism { get; init; }

    public View ViewOf(Recording recording) =>
        View with
        {
            Origin = recording.FromFrame(0, View.Origin),
            IsPicture = recording.IsPicture,
        };
}

/// <summary>How a mechanism began in one recording, and how far its axes are turned from that recording's.</summary>
internal sealed record StoredPose(double[][] Joints, double[][] Rates, double[] Integrals, double Clock, double Yaw);
