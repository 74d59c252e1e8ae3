using CableFit.Core.Dynamics;
using CableFit.Core.Results;
using CableFit.Mechanisms.Dynamics;
using CableFit.Reports.Charts;
using CableFit.Reports.Page;

namespace CableFit.Reports;

/// <summary>The page that shows a simulation: its motion, its forces and its energy.</summary>
internal static class SimulationPage
{
    private const string NoPullBack =
        "The cable does not pull back on the mechanism, so its load is not in these joints'.";

    /// <param name="result">Of a cable.</param>
    /// <param name="carrier">Of the mechanism that carries it, in the same rows; null if there is none.</param>
    public static string Write(SimulationResult result, MechanismMotion? carrier = null)
    {
        var gallery = new Gallery();
        var (rig, tracks) = (result.Forces.Value.Rig, result.Tracks);
        Tracks shape = carrier is null
            ? result.Shape.Value
            : Beside(carrier.Shape.In(tracks.Dimensions), result.Shape.Value);
        return Page(
            result.Name,
            gallery,
            Accuracy(result.Disagreement, result.Findings),
            Motion(
                gallery,
                tracks,
                rig.Ends.IsHeld ? tracks.Tip / 2 : tracks.Tip,
                Player.Of(shape, tracks, rig.Length, "cable", "simulated")
            ),
            new ForceSection(result.Forces.Value, "").Write(gallery),
            carrier is null
                ? Html.Empty
                : Html.Join(new MechanismSection(carrier, "").Write(gallery), Html.Paragraph(NoPullBack))
        );
    }

    public static string Write(string name, MechanismSimulation result)
    {
        var gallery = new Gallery();
        MechanismMotion motion = result.Motion;

        // One that keeps to its plane is seen best from the front.
        int dimensions = motion.Shape.KeepsDepth(SimulationOptions.DefaultTolerance) ? 2 : 3;
        Tracks tracks = motion.Points.In(dimensions);
        Html player = Player.Of(
            motion.Shape.In(dimensions),
            tracks,
            motion.Assembly.Linkage.Size,
            "mechanism",
            "simulated"
        );
        return Page(
            name,
            gallery,
            Accuracy(result.Disagreement, result.Findings),
            Motion(gallery, tracks, tracks.Tip, player),
            new MechanismSection(motion, "").Write(gallery)
        );
    }

    private static string Page(string name, Gallery gallery, params Html[] sections)
    {
        Html body = Html.Join([Document.Header("CableFit simulation", name), .. sections]);
        return gallery.Fill(Document.Of($"{name}: CableFit simulation", body)).Page;
    }

    private static Html Accuracy(double disagreement, IReadOnlyList<Finding> findings) =>
        Html.Join(
            Html.Paragraph($"Simulated, not measured. {SimulationWords.Accuracy(disagreement, findings)}"),
            Document.WarningsOf(findings)
        );

    private static Html Motion(Gallery gallery, Tracks tracks, int marker, Html player)
    {
        string caption = Invariant($"How far marker {marker + 1} is from where it began.");
        var movement = new Figure("", caption, () => Movement(tracks.Thinned(Outline.MostRows), marker));
        return Html.Join(Html.Of($"<h3>Motion</h3>"), gallery.Show([movement], player));
    }

    // Two drawings in the same rows as one.
    private static Tracks Beside(Tracks one, Tracks other)
    {
        Point[] Row(int row) => [.. one.Row(row), Point.Unseen, .. other.Row(row)];
        return new Tracks(
            other.Times,
            one.Markers + 1 + other.Markers,
            [.. Enumerable.Range(0, other.Rows).SelectMany(Row)],
            other.Dimensions
        );
    }

    private static Chart Movement(Tracks tracks, int marker)
    {
        var chart = new Chart("Time (s)", "Movement (m)");
        Point[] moved = Array.ConvertAll(tracks.Path(marker), point => point - tracks[0, marker]);
        foreach (var (axis, name) in tracks.Axes.Index())
            chart.Line(tracks.Times, moved.Select(point => point[axis]), Ink.Numbered(axis), $"{name}");
        return chart;
    }
}
