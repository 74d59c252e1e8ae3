using CableFit.Core.Estimation;
using CableFit.Core.Observation;

namespace CableFit.Presentation;

/// <summary>The words for a recording or a lens that cannot be fitted.</summary>
internal static class RecordingRefusals
{
    public static string? Of(Refusal refusal) =>
        refusal switch
        {
            EndNotSeen(var isRoot, var fewest) => Invariant(
                $"the {(isRoot ? "root" : "far end")} is seen in fewer than {fewest} rows, so it cannot be followed. "
                    + $"Keep its marker in view."
            ),
            LensOffCenter(var center, var width, var height) => Invariant(
                $"it states no picture size, and its centre ({center.X:F0}, {center.Y:F0}) is not that of {width} × "
                    + $"{height} footage. Add image_width and image_height to it."
            ),
            LensOfOtherShape lens => Invariant(
                $"it is for {lens.LensWidth} × {lens.LensHeight} pictures, but the footage is {lens.Width} × "
                    + $"{lens.Height}, which is another shape. Calibrate with the camera held and set "
                    + $"as it was for the footage."
            ),
            TooFewRowsSeen(var rows, var fewest) => Invariant(
                $"no marker is seen in more than {rows} rows, and at least {fewest} are needed. "
                    + $"Record a whole swing, and check {Keys.RecordingFrom} and {Keys.RecordingTo}."
            ),
            TooFewRowsMoving(var rows) => Invariant(
                $"the cable moves for only {rows} rows. Record at least one whole swing after the release."
            ),
            NoMotion => "the cable never moves, so nothing can be measured. "
                + "Pull the tip to one side, let go, and record a few swings.",
            RootNotFound { Dimensions: 2 } => $"the marker's path is too straight to show where the root is. "
                + $"Swing it wider, or give {Keys.RecordingOrigin}.",
            RootNotFound => $"one marker does not show where the root is in 3D. Give {Keys.RecordingOrigin}.",
            FarEndOnOtherSide(var isLeft) =>
                $"the far end lies to the {(isLeft ? "left" : "right")} of the root, but {Keys.FarEndAt} puts it to "
                    + $"the other side. Change the sign of its x.",
            CheckStartsTooLate(var fewest) => Invariant(
                $"a \"check\" recording gets its start from its first fifth, which must show the cable moving for "
                    + $"{fewest} rows. Set {Keys.RecordingFrom} to just before the release, or record for longer."
            ),
            OtherSwing(var first) =>
                $"at no offset of its clock does it show the same motion as {first}. Check that both are of "
                    + $"one swing, that they overlap in time, and that neither is in slow motion.",
            SlowerClip(var other, var factor) =>
                $"its swing takes {Quantity.Number(factor, 2)} times as long as in {other}. If it is in slow motion, "
                    + $"give its true frame rate in {Keys.RecordingCaptureRate}. Otherwise check that both are of "
                    + $"one swing.",
            NoDepth(var angle) =>
                $"the cameras are in line with the cable, {Quantity.Degrees(angle)} apart, and show no "
                    + $"depth. {GeometryWarnings.WhereToStand}",
            MarkerCountsDiffer(var markers, var first, var firstMarkers) => Invariant(
                $"{markers} markers were followed in it, but {firstMarkers} in {first}. Give "
                    + $"{Keys.MarkersCount}, and keep them all in every camera's view."
            ),
            TooFewForCameras(var fewest) => Invariant(
                $"several cameras are placed by the distances between the markers, so at least {fewest} are "
                    + $"needed. Add one, or set {Keys.MarkersKind} to \"none\" to follow the cable's own line."
            ),
            MarkersNotFound markers => Problem(markers),
            NothingSwings =>
                $"no markers and no cable that swing were found. Keep the camera still and the whole swing "
                    + $"in view, or give things on the cable to follow in {Keys.RecordingPoints}.",
            LineNotFound(var trouble) => Problem(trouble),
            _ => null,
        };

    private static string Problem(LineTrouble trouble) =>
        trouble switch
        {
            LineTrouble.RootOutOfView =>
                $"the cable's root is out of view, so no distance along it is known. Keep the root inside the picture "
                    + $"and {Keys.RecordingRegion}, or give the root and the tip in {Keys.RecordingPoints}.",
            LineTrouble.NeverWhole => $"the cable is never seen from its root to its tip. Keep all of it inside the "
                + $"picture and {Keys.RecordingRegion}, against a background of another colour.",
            LineTrouble.NotAtPoints =>
                $"no cable that swings runs from the first of {Keys.RecordingPoints} to the second. "
                    + $"Give the root and then the tip, as they are at {Keys.RecordingPointsTime}.",
            _ => $"no cable that swings was found. Let it swing against a background of another colour, "
                + $"or give things on it to follow in {Keys.RecordingPoints}, with {Keys.MarkersKind} left out.",
        };

    private static string Problem(MarkersNotFound markers)
    {
        var (found, wanted, color) = (markers.Found, markers.Wanted, ColorWords.Listed(markers.Colors));
        if (found == wanted)
            return Invariant(
                $"{found} moving {color} markers were found, but not in a line with the stated spacing. "
                    + $"Give their distances from the root in {Keys.MarkersAt}, and keep them in view."
            );
        if (found > 0)
            return Invariant(
                $"{found} moving {color} markers were found, but the experiment has {wanted}. "
                    + $"Correct {Keys.MarkersCount}; if some are out of view, give the others' distances in "
                    + $"{Keys.MarkersAt}."
            );
        if (markers.Colors.Length > 0)
            return $"no moving {color} markers were found. Check {Keys.MarkersColor}, or leave it out "
                + $"to have the colour found.";
        return $"no moving coloured markers were found. Mark the cable with tape of a strong colour, and let it swing; "
            + $"for white or black markers, say so in {Keys.MarkersColor}, or leave out {Keys.MarkersKind}.";
    }
}
