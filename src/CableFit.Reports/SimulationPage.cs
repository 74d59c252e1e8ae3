using CableFit.Core.Results;
using CableFit.Reports.Charts;
using CableFit.Reports.Page;

namespace CableFit.Reports;

/// <summary>The page that shows a simulation: its motion, its forces and its energy.</summary>
internal static class SimulationPage
{
    public static string Write(SimulationResult result)
    {
        var gallery = new Gallery();
        Rig rig = result.Forces.Value.Rig;
        Tracks tracks = result.Tracks.Thinned(Outline.MostRows);
        int marker = rig.Ends.IsHeld ? tracks.Tip / 2 : tracks.Tip;
        string caption = Invariant($"How far marker {marker + 1} is from where it began.");
        var movement = new Figure("", caption, () => Movement(tracks, marker));
        Html player = Player.Of(result.Shape.Value, result.Tracks, rig.Length, "cable", "simulated");
        Html body = Html.Join(
            Document.Header("CableFit simulation", result.Name),
            Html.Paragraph($"Simulated, not measured. {SimulationWords.Accuracy(result)}"),
            Document.WarningsOf(result.Findings),
            Html.Of($"<h3>Motion</h3>"),
            gallery.Show([movement], player),
            new ForceSection(result.Forces.Value, "").Write(gallery)
        );
        return gallery.Fill(Document.Of($"{result.Name}: CableFit simulation", body)).Page;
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
