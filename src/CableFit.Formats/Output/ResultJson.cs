using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using CableFit.Core.Observation;
using CableFit.Core.Results;

namespace CableFit.Formats.Output;

/// <summary>What the JSON files of all commands have in common. A number that does not exist is null.</summary>
internal static class ResultJson
{
    public const int Format = 1;

    private static readonly JsonWriterOptions Options = new()
    {
        Indented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string Document(JsonObject content)
    {
        content.Insert(0, "format", Format);
        content.Insert(1, "version", Provenance.Version);
        using var buffer = new MemoryStream();
        using (var writer = new Utf8JsonWriter(buffer, Options))
            content.WriteTo(writer);
        return Encoding.UTF8.GetString(buffer.ToArray()) + "\n";
    }

    public static JsonArray WarningsOf(IEnumerable<Finding> findings, Suggestions? suggestions = null) =>
        List(findings, finding =>
        {
            var warning = new JsonObject { ["code"] = finding.Code, ["message"] = Warnings.Of(finding).Message };
            if (suggestions?.For(finding) is [_, ..] suggested)
                warning["suggestions"] = List(suggested, changes => Map(changes, one => one.Key, one => one.Value));
            return warning;
        });

    public static JsonObject Error(ErrorSummary error) =>
        new()
        {
            ["mean"] = Number(error.Mean),
            ["rms"] = Number(error.Rms),
            ["max"] = Number(error.Max),
        };

    public static JsonNode? Number(double? value) => double.IsFinite(value ?? double.NaN) ? value : null;

    public static JsonArray List(IEnumerable<double> values) => List(values, value => Number(value));

    public static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> node) => new([.. items.Select(node)]);

    public static JsonObject Map<T>(IEnumerable<T> items, Func<T, string> name, Func<T, JsonNode?> node) =>
        new(items.Select(item => KeyValuePair.Create(name(item), node(item))));
}
