using CableFit.Core.Results;
using CableFit.Reports.Charts;

namespace CableFit.Reports.Page;

/// <summary>The part of the report that shows which parts of untrimmed recordings were fitted.</summary>
internal static class SplitSection
{
    public static Html Write(FitResult result, Gallery gallery)
    {
        WholeRecording[] split = Array.FindAll(result.Wholes, whole => whole.IsSplit);
        return split.Length == 0
            ? Html.Empty
            : Html.Join(Html.Of($"<h2>The parts that were used</h2>"), gallery.Show(split.Select(Parts)));
    }

    private static Figure Parts(WholeRecording whole)
    {
        RecordingFit first = whole.Parts[0];
        var (marker, axis) = (first.Shown[^1], first.Trial.Rig.Ends.IsHeld ? 1 : 0);
        Chart Draw()
        {
            var (measured, model) = (whole.Measured.Thinned(Outline.MostRows), whole.Model.Thinned(Outline.MostRows));
            double[] places = Array.ConvertAll(measured.Path(marker), point => point.IsSeen ? point[axis] : double.NaN);
            return new Chart("Time (s)", $"{measured.Axes[axis]} (m)")
                .Line(measured.Times, places, Ink.Faint, "left out", width: 1.5f)
                .Line(
                    measured.Times,
                    places.Select((place, row) => model[row, marker].IsSeen ? place : double.NaN),
                    Ink.Measured,
                    "fitted",
                    width: 3
                );
        }
        return new(
            $"{first.Name}-parts",
            Invariant($"{first.Name}: marker {marker + 1} through the whole recording."),
            Draw
        );
    }
}
