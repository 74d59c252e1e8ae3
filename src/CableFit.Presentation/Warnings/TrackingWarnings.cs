using System.Diagnostics;
using CableFit.Core.Observation;

namespace CableFit.Presentation;

/// <summary>The words for tracks that may be of the wrong thing.</summary>
internal static class TrackingWarnings
{
    public static (string Problem, string Remedy)? Of(Finding finding) =>
        finding switch
        {
            DoubtfulTracking(var file, var doubts) => (
                $"The tracking of {file} is in doubt: {string.Join("; ", doubts.Select(Of))}.",
                $"Check in doubtful-frames.jpg that the rings are on the cable. {RemedyFor(doubts[0])}"
            ),
            SeveralSwinging(var file, var taken, var others) => (
                $"More than one thing swings in {file}. The one whose tip swings about the pixel {Pixel(taken)} was "
                    + $"taken, not {string.Join(" or ", others.Select(Pixel))}.",
                $"To choose, give a pixel near its root in {Keys.RecordingRootNear}, or set {Keys.RecordingRegion}."
            ),
            _ => null,
        };

    private static string Pixel(Point pixel) => Invariant($"({pixel.X:F0}, {pixel.Y:F0})");

    private static string Of(Doubt doubt) =>
        doubt switch
        {
            Doubt.HangsUpwards(var roll) => Invariant(
                $"the cable seems to hang upwards, at a roll of {Quantity.Degrees(roll)}"
            ),
            Doubt.HardlyMoves(var travel) => Invariant($"what was followed moves by only {travel:F1} pixels"),
            Doubt.NoNoise(var noise) => Invariant($"its noise is {noise:F3} pixels, less than any camera gives"),
            Doubt.Jumps(var share) => $"{Percent(share)} of the points jump out of their path",
            Doubt.SpacingChanges(var share) => $"the distances between the points change by {Percent(share)}",
            Doubt.FoldsBack => "the points are not in order along a cable",
            Doubt.MostlyUnseen(var share) => $"only {Percent(share)} of the points were seen",
            Doubt.DoesNotSwing => "what was followed does not swing to and fro",
            Doubt.RootMoves(var travel) => Invariant($"the root moves by {travel:F0} pixels"),
            Doubt.SceneChanges => "the scene changes, as in an edited video",
            Doubt.MoreMarkers(var found, var stated) => Invariant(
                $"the cable seems to have {found} markers, but the experiment has {stated}"
            ),
            _ => throw new UnreachableException(),
        };

    private static string RemedyFor(Doubt doubt) =>
        doubt switch
        {
            Doubt.MoreMarkers => $"Correct {Keys.MarkersCount}, or leave it out to have it found.",
            Doubt.SceneChanges => $"Keep one shot, with {Keys.RecordingFrom} and {Keys.RecordingTo}.",
            Doubt.RootMoves =>
                $"Set {Keys.RootFollow}, or keep the part in which the root is still, with {Keys.RecordingFrom}.",
            _ => $"If they are not, limit the search with {Keys.RecordingRegion}, or give what to follow in "
                + $"{Keys.RecordingPoints}.",
        };
}
