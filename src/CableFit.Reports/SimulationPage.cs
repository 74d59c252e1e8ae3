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
        Tracks tracks = result.Tracks.Thinned(RecordingFit.MostDrawnRows);
        int marker = rig.Ends.IsHeld ? tracks.Tip / 2 : tracks.Tip;
        var movement = new Figure("", Invariant($"How far marker {marker + 1} is from where it began."), () =>
            tracks
                .Axes.Index()
                .Aggregate(new Chart("Time (s)", "Movement (m)"), (chart, axis) =>
                    chart.Line(
                        tracks.Times,
                        tracks.Path(marker).Select(point => (point - tracks[0, marker])[axis.Index]),
                        Ink.Numbered(axis.Index),
                        $"{axis.Item}"
                    )
                )
        );
        Html body = Html.Join(
            Html.Of($"<header><p>CableFit simulation</p><h1>{result.Name}</h1></header>"),
            Html.Paragraph(
                $"Simulated, not measured. A ten times looser run differs by {Millimetres(result.Disagreement)} at most."
            ),
            Report.Warnings(result.Warnings),
            Html.Of($"<h3>Motion</h3>"),
            gallery.Show(
                [movement],
                Scenes.Player(result.Outline.Value, result.Tracks, rig.Length, "cable", "simulated")
            ),
            new ForceSection(result.Forces.Value, "").Write(gallery)
        );
        return gallery.Fill(Report.Document($"{result.Name}: CableFit simulation", body)).Page;
    }
}
