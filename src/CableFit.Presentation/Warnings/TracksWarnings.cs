using CableFit.Core.Observation;

namespace CableFit.Presentation;

/// <summary>The words for what is found in a tracks file.</summary>
internal static class TracksWarnings
{
    public static (string Problem, string Remedy)? Of(Finding finding) =>
        finding switch
        {
            RateIgnored(var file) => (
                $"{file} has times of its own, which were used.",
                $"Remove {Keys.RecordingRate} or {Keys.RecordingTimes}."
            ),
            MarkersLeftOut(var file, var points) => (
                Invariant(
                    $"{points} points of {file} belong to another camera or are of another kind, and were left out."
                ),
                $"Name the ones you want in {Keys.RecordingColumns}."
            ),
            ColumnsIgnored(var file, var columns) => (
                $"These columns of {file} hold numbers, but were not understood or used: {Excerpt.Of(columns)}.",
                $"If one is a position, a time, a frame or a track, rename it, or say what each column is in "
                    + $"{Keys.RecordingColumns}."
            ),
            FrameTimesDisagree(var file, var step, var difference) => (
                Invariant(
                    $"The times of {file} are steps of {1000 * step:F3} ms, as Tracker exports them, but its video's "
                        + $"own frame times differ from those by up to {1000 * difference:F0} ms."
                ),
                "Unless you set that step for slow motion, the frequencies are off: "
                    + "give the video itself to CableFit, or correct the frame rate in Tracker's clip settings."
            ),
            OutOfPlane(var file, var off) => (
                $"The markers of {file} leave the best vertical plane by {Millimetres(off.Rms)} RMS and "
                    + $"{Millimetres(off.Max)} at most, which the planar model ignores.",
                $"Release the cable so that it swings in one plane, or set {Keys.EnvironmentDimensions} to 3."
            ),
            MarkersReordered(var file, var order) => (
                $"The markers of {file} are not in order along the cable, and were taken from the root as "
                    + $"{Excerpt.Of(order)}.",
                $"If that is wrong, give their order in {Keys.RecordingColumns}."
            ),
            RecordingSplit(var file, var used) => (
                $"A hand seems to move or hold the cable in parts of {file}. It was fitted only where the cable "
                    + $"swings freely: {string.Join(", ", used.Select(Times))}.",
                $"If that is wrong, choose the part yourself with {Keys.RecordingFrom} and {Keys.RecordingTo}."
            ),
            AssumedPixels(var file) => (
                $"{file} states no unit, its numbers are far too large for metres and its y points down, so it was "
                    + $"taken as pixels.",
                $"Set {Keys.RecordingUnits} to settle it."
            ),
            _ => null,
        };

    private static string Times(Interval part) => Invariant($"{part.Low:F2} to {part.High:F2} s");
}
