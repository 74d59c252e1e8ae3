using CableFit.Core.Observation;

namespace CableFit.Core.Stereo;

/// <summary>Looks for a camera's place beside the first one's, at each offset that its clock may have.</summary>
/// <param name="first">Whose clock is the recording's.</param>
/// <param name="other">To be placed.</param>
/// <param name="shares">Of the markers along the cable.</param>
/// <param name="hangs">Whether the cable shows which way is down. Else the cameras are taken as upright.</param>
/// <param name="interruption">Stops it with an exception.</param>
internal sealed class PairSearch(
    Witness first,
    Witness other,
    double[] shares,
    bool hangs,
    CancellationToken interruption
)
{
    // From the first guess at each, about the vertical. A fit finds its way from halfway between two of them.
    private static readonly double[] Headings = Array.ConvertAll(
        [25.0, -25, 70, -70, 115, -115, 160, -160],
        double.DegreesToRadians
    );

    // The valleys that are followed to their ends. A mirror image of the cameras fits nearly as well at first.
    private const int Finalists = 2;

    // In radians. Fits that end so near to each other are in one valley.
    private const double SameHeading = 0.2;

    // Of the misfit by chance. Two pictures of a real rope leave about a tenth of it, and the search may then end.
    private const double ConvincingOverChance = 0.15;

    // Of the misfit of a picture that is not mirrored. From far away or of a flat swing, the two are the same.
    private const double MirroredMisfit = 0.5;

    /// <returns>Null if the clips share too little motion at any offset.</returns>
    public CameraPair? Best()
    {
        var (likely, unlikely) = Offsets();
        List<Bundle> tried = [.. likely.Select(offset => At(offset, isMirrored: false))];

        // A phone's front camera may save its picture so.
        bool isMirrored =
            tried.Count > 0 && At(likely[0], isMirrored: true).Misfit < MirroredMisfit * tried.Min(one => one.Misfit);
        if (isMirrored)
            tried = [.. likely.Select(offset => At(offset, isMirrored))];
        foreach (double offset in unlikely.TakeWhile(_ => !tried.Exists(IsConvincing)))
            tried.Add(At(offset, isMirrored));
        return CameraPair.BestOf(tried);
    }

    private static bool IsConvincing(Bundle bundle) =>
        !bundle.MissesClearly && bundle.MisfitOverChance < ConvincingOverChance;

    private Bundle At(double offset, bool isMirrored)
    {
        var (own, theirs) = (Facing(first.Clip, isMirrored: false), Facing(other.Clip, isMirrored));
        Bundle From(double heading)
        {
            interruption.ThrowIfCancellationRequested();
            PlacedCamera guess = theirs.TurnedAbout(default, Rotation.About(Point.Up, heading)) with
            {
                Offset = offset,
            };
            return new Bundle([first, other], [own, guess], shares, isRough: true).Approached().Improved();
        }
        Bundle[] finalists =
        [
            .. Numbers
                .GenerateInParallel(Headings.Length, i => From(Headings[i]))
                .OrderBy(one => one.Misfit)
                .DistinctBy(one => Math.Round(one.Cameras[1].Heading / SameHeading))
                .Take(Finalists),
        ];
        return Numbers.GenerateInParallel(finalists.Length, i => finalists[i].Finished()).MinBy(one => one.Misfit)!;
    }

    // Only a bare cable's ends are the same points in both pictures. But a tip's path may be so smooth that it fits at
    // many offsets, and the points between then say roughly which.
    private (double[] Likely, double[] Unlikely) Offsets()
    {
        var byAll = new ClockSearch(first, other, first.Asked).Offsets();
        if (!first.Clip.Recording.IsLine && !other.Clip.Recording.IsLine)
            return byAll;
        var byEnds = new ClockSearch(first, other, [0, first.Tracks.Tip]).Offsets();
        return (byEnds.Likely, [.. byAll.Likely, .. byAll.Unlikely, .. byEnds.Unlikely]);
    }

    // Level, on the z axis, and as far away as makes the marked length 1.
    private PlacedCamera Facing(CameraClip clip, bool isMirrored)
    {
        Tracks tracks = clip.Survey.Tracks;
        Point[] middles =
        [
            .. Enumerable
                .Range(0, tracks.Markers)
                .Select(marker => Point.Median(tracks.Path(marker)))
                .Where(point => point.IsSeen),
        ];
        Point down = middles[^1] - middles[0];
        var axes = Rotation.About(Point.Out, hangs ? -Math.Atan2(down.X, down.Y) : 0);
        if (isMirrored)
            axes = Rotation.None with { X = new Point(-1, 0) } * axes;
        var camera = new PlacedCamera(axes, default, clip.UsualFocal, clip.UsualCenter);
        double distance = clip.UsualFocal * (shares[^1] - shares[^tracks.Markers]) / clip.Extent;
        return camera with { Position = -distance * camera.RayThrough(Point.Mean(middles)) };
    }
}
