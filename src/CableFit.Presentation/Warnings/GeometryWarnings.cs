using CableFit.Core.Assessment;
using CableFit.Core.Observation;

namespace CableFit.Presentation;

/// <summary>The words for cameras that fix a swing in space badly.</summary>
internal static class GeometryWarnings
{
    public const string WhereToStand = "Film from two places that are 60° to 120° apart, as seen from the cable.";

    public static (string Problem, string Remedy)? Of(Finding finding) =>
        finding switch
        {
            WeakGeometry.InLine(var name, var angle) => (
                $"The cameras of {name} are nearly in line with the cable, {Degrees(angle)} apart, so they "
                    + $"show depth badly.",
                WhereToStand
            ),
            WeakGeometry.FlatSwing(var name, var hasLenses) => (
                $"The swing of {name} stays in one plane, which says little about the cameras: their "
                    + $"places{(hasLenses ? "" : " and lenses")} rest on the cable's length and its motion.",
                "The intervals allow for that. To fix them better, let the cable go with a push to one "
                    + "side, so that it circles."
            ),
            WeakGeometry.ClipsDisagree(var name, var clip, var miss, var noise) => (
                $"{clip} may show another swing than {name}: wherever its camera is put, the two miss each "
                    + $"other by up to {Number(miss, 2)} pixels, with {Number(noise, 2)} of noise.",
                $"Check that both clips are of one swing, that both are tracked well, and that neither is "
                    + $"in slow motion. A wide lens needs its lens file in {Keys.RecordingCalibration}."
            ),
            WeakGeometry.OffsetInDoubt(var name, var clip, var taken, var other) => (
                Invariant(
                    $"The swing repeats itself, so the clock of {clip} may be a half or a whole period out: "
                        + $"an offset of {other:F3} s fits {name} about as well as the {taken:F3} s that was taken."
                ),
                "Start both cameras before you let go, and film until the swing has clearly shrunk."
            ),
            NeedsSecondCamera(var name, var depth) => (
                $"The cable's length seems to change in {name}, as if it swung about "
                    + $"{Number(Rounded(1000 * depth, 1), 1)} mm out of its plane. One camera cannot measure that.",
                $"Film it with a second camera too, and list both clips in {Keys.RecordingFile}. Or let go "
                    + $"so that it keeps to one plane."
            ),
            _ => null,
        };
}
