using CableFit.Core.Observation;

namespace CableFit.Core.Stereo;

/// <summary>A camera's place and clock beside the first one's.</summary>
/// <param name="Best">The two as they agree best.</param>
/// <param name="Rival">The same at another offset that fits about as well; null if there is none.</param>
internal sealed record CameraPair(Bundle Best, Bundle? Rival)
{
    // From the first guess at each, about the vertical. A fit finds its way over the thirty degrees between two.
    private static readonly double[] Headings = Array.ConvertAll(
        [25.0, -25, 70, -70, 115, -115, 160, -160],
        double.DegreesToRadians
    );

    // The valleys that are followed to their ends. A mirror image of the cameras fits nearly as well at first.
    private const int Finalists = 2;

    // In radians. Fits that end so near to each other are in one valley.
    private const double SameHeading = 0.2;

    // The losses' scales have settled after these.
    private const int FineRounds = 2;

    // An offset whose rays miss by less than this many times the best one's may be the true one.
    private const double RivalRatio = 1.5;

    // Of a period. Two offsets that end nearer than this have found the same valley.
    private const double SameOffset = 0.05;

    /// <param name="first">Whose clock is the recording's.</param>
    /// <param name="other">To be placed.</param>
    /// <param name="shares">Of the markers along the cable.</param>
    /// <param name="hangs">Whether the cable shows which way is down. Else the cameras are taken as upright.</param>
    /// <param name="interruption">Stops it with an exception.</param>
    /// <returns>Null if the clips share too little motion at any offset.</returns>
    public static CameraPair? Of(
        Witness first,
        Witness other,
        double[] shares,
        bool hangs,
        CancellationToken interruption
    )
    {
        var (own, theirs) = (Facing(first.Clip, shares, hangs), Facing(other.Clip, shares, hangs));
        Bundle At(double offset)
        {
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
            return Numbers.GenerateInParallel(finalists.Length, i => Finished(finalists[i])).MinBy(one => one.Misfit)!;
        }
        var (likely, unlikely) = Offsets(first, other);
        List<Bundle> tried = [.. likely.Select(At)];
        foreach (double offset in unlikely.TakeWhile(_ => tried.TrueForAll(one => one.MissesClearly)))
            tried.Add(At(offset));
        if (tried.MinBy(one => one.Misfit) is not { Misfit: < double.PositiveInfinity } best)
            return null;

        // Cameras are started at about the same time, so of offsets that fit alike, the longest overlap is likeliest.
        double Overlap(Bundle one) =>
            first.Odometer.SharedWith(other.Odometer, one.Cameras[1].Offset) is var (from, to) ? to - from : 0;
        bool AreApart(Bundle one, Bundle another) =>
            Math.Abs(one.Cameras[1].Offset - another.Cameras[1].Offset) > SameOffset * first.Clip.Survey.Period;
        Bundle[] asGood =
        [
            .. tried
                .Where(one =>
                    AreApart(one, best) && one.Misfit < RivalRatio * best.Misfit && one.Miss < RivalRatio * best.Miss
                )
                .Append(best)
                .OrderByDescending(Overlap),
        ];
        return new CameraPair(asGood[0], Array.Find(asGood, one => AreApart(one, asGood[0])));
    }

    /// <summary>A rough fit, or pairs that are put together, fitted to the end.</summary>
    public static Bundle Finished(Bundle rough) =>
        Enumerable.Range(0, FineRounds).Aggregate(rough.InFull(), (bundle, _) => bundle.Improved());

    // Only a bare cable's ends are the same points in both pictures. But a tip's path may be so smooth that it fits at
    // many offsets, and the points between then say roughly which.
    private static (double[] Likely, double[] Unlikely) Offsets(Witness first, Witness other)
    {
        var byAll = new ClockSearch(first, other, first.Asked).Offsets();
        if (!first.Clip.Recording.IsLine && !other.Clip.Recording.IsLine)
            return byAll;
        var byEnds = new ClockSearch(first, other, [0, first.Tracks.Tip]).Offsets();
        return (byEnds.Likely, [.. byAll.Likely, .. byAll.Unlikely, .. byEnds.Unlikely]);
    }

    // Level, on the z axis, and as far away as makes the marked length 1.
    private static PlacedCamera Facing(CameraClip clip, double[] shares, bool hangs)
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
        var camera = new PlacedCamera(axes, default, clip.UsualFocal, clip.UsualCenter);
        double distance = clip.UsualFocal * (shares[^1] - shares[^tracks.Markers]) / clip.Extent;
        return camera with { Position = -distance * camera.RayThrough(Point.Sum(middles) / middles.Length) };
    }
}
