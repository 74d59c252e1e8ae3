using System.Text.Json.Nodes;

namespace CableFit.Tests.Library;

/// <summary>
/// The files in Format1 were written by version 0.1.0, from simulated tracks. They must never be made again or edited.
/// </summary>
public class CompatibilityTests : Scratch
{
    private static readonly string Kept = Path.Combine(Checkout.Root, "tests", "CableFit.Tests", "Library", "Format1");

    private static JsonNode Released => JsonNode.Parse(File.ReadAllText(Path.Combine(Kept, "results", "fit.json")))!;

    [Fact]
    public void AReleasedExperimentGivesItsValuesAndEveryFieldThatItHad()
    {
        Succeeds("fit", Path.Combine(Kept, "experiment.toml"));
        foreach (
            var (key, released) in Released["parameters"]!.AsObject().Where(pair => pair.Value!["value"] is JsonValue)
        )
            Assert.InRange(
                (double)Json()["parameters"]![key]!["value"]!,
                (double)released!["low"]!,
                (double)released["high"]!
            );
        Assert.Empty(Fields(Released, "").Except(Fields(Json(), "")));
    }

    [Fact]
    public void AReleasedResultOpensWhole()
    {
        FitSummary summary = FitSummary.Load(Path.Combine(Kept, "results"));
        Assert.Equal(
            (double)Released["parameters"]!["cable.rest_curvature"]!["high"]![1]!,
            summary.Parameter("cable.rest_curvature[2]").High
        );
        Assert.Equal((double)Released["error"]!["mean"]!, summary.MeanError);

        // The workbench can play it.
        Check.Near(summary.MeanError, ReplayedError(Path.Combine(Kept, "results")), 0.01);
        Succeeds("simulate", Path.Combine(Kept, "results", "fitted.toml"));
        Check.Below(2e-5, Table("out/tracks.csv").DistancesTo(Table(Path.Combine(Kept, "simulated.csv"))).Max());
    }

    private static IEnumerable<string> Fields(JsonNode? node, string path) =>
        node switch
        {
            JsonObject fields => fields.SelectMany(field => Fields(field.Value, $"{path}/{field.Key}")),
            JsonArray items => items.SelectMany(item => Fields(item, path + "[]")),
            _ => [path],
        };
}
