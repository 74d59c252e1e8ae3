using CableFit.Core.Estimation;
using CableFit.Core.Observation;

namespace CableFit.Core.Stereo;

/// <summary>Makes one recording in space of several cameras' clips of a swing, from their tracks alone.</summary>
internal static class Stereoscopy
{
    // The gap between two of them is the wand.
    private const int FewestMarkers = 2;

    // A limp cable is about this much longer than a pendulum that keeps its time.
    private const double LengthInPendulums = 1.15;

    /// <param name="source">Of the whole recording.</param>
    /// <param name="recordings">Its clips, each in its own pixels and times.</param>
    /// <param name="model">As it is stated.</param>
    /// <param name="fit">Says which of its values are only guesses.</param>
    /// <param name="interruption">Stops it with an exception.</param>
    public static Recording Join(
        RecordingSource source,
        Recording[] recordings,
        CableModel model,
        FitSettings fit,
        CancellationToken interruption
    )
    {
        RequireSameMarkers(recordings);
        int markers = recordings[0].Tracks.Markers;
        if (model.Markers is not { IsCounted: true })
            model = model with { Markers = new MarkerLayout(markers) };
        double[] shares = model.Markers.Shares();
        CameraClip[] clips = Array.ConvertAll(recordings, recording => new CameraClip(recording));

        // Along a bare cable only the ends are the same points in every picture, so the root is needed too.
        bool needsRoot = shares[0] > 0 && recordings.Any(recording => recording.IsLine);
        Witness[] witnesses = Array.ConvertAll(clips, clip => new Witness(
            clip,
            needsRoot ? LineMatching.WithRoot(clip.Clean, shares, model.IsRootDriven) : clip.Clean
        ));
        shares = needsRoot ? [0, .. shares] : shares;
        CameraPair?[] pairs = Array.ConvertAll(witnesses[1..], other =>
            new PairSearch(witnesses[0], other, shares, model.HangsStraight, interruption).Best()
        );
        WeakGeometry?[] ofPairs =
        [
            .. pairs.Zip(clips[1..], (pair, clip) => GeometryChecks.OfPair(source.Name, pair, clips[0], clip)),
        ];
        Bundle bundle = LineMatching.Of(Together(witnesses, [.. pairs.Select(pair => pair!.Best)], shares), shares);
        WeakGeometry? ofAngles = GeometryChecks.OfAngles(source, bundle.Cameras);

        bool hasOwnHeading = WorldAxes.AreStated(model, key => fit.Frees(key, source.SetUp));
        Recording joined = InWorld(source, bundle, model, hasOwnHeading);
        WeakGeometry? ofDepth = GeometryChecks.OfDepth(source.Name, Surveyor.Of(joined, model), joined.Filming!);
        IEnumerable<Finding?> findings =
        [
            .. recordings.SelectMany(clip => clip.Findings),
            .. ofPairs,
            ofAngles,
            ofDepth,
        ];
        return joined with { Findings = [.. findings.OfType<Finding>()] };
    }

    private static void RequireSameMarkers(Recording[] clips)
    {
        var (first, markers) = (clips[0].Source.Path, clips[0].Tracks.Markers);
        if (Array.Find(clips, clip => clip.Tracks.Markers != markers) is { } other)
            throw new RefusalException(
                new MarkerCountsDiffer(other.Tracks.Markers, Path.GetFileName(first), markers),
                other.Source.Path
            );
        if (markers < FewestMarkers)
            throw new RefusalException(new TooFewForCameras(FewestMarkers), first);
    }

    // Each pair has the first camera in the same place, and the same scale.
    private static Bundle Together(Witness[] witnesses, Bundle[] pairs, double[] shares)
    {
        if (pairs is [var only])
            return only;
        PlacedCamera first = pairs
            .MaxBy(pair => Math.Sin(pair.Cameras[0].AngleTo(pair.Cameras[1], place: default)))!
            .Cameras[0];
        PlacedCamera[] cameras = [first, .. pairs.Select(pair => pair.Cameras[1])];
        return new Bundle(witnesses, cameras, shares, isRough: true).Approached().Improved().Finished();
    }

    // In metres from the root, the right way up.
    private static Recording InWorld(RecordingSource source, Bundle bundle, CableModel model, bool hasOwnHeading)
    {
        CameraClip[] clips = Array.ConvertAll(bundle.Witnesses, witness => witness.Clip);
        double[] times = clips[0].Clean.Times;
        int markers = clips[0].Clean.Markers;
        var tracks = new Tracks(
            times,
            markers,
            [.. times.SelectMany(time => bundle.PlacesAt(time).TakeLast(markers))],
            dimensions: 3
        );
        Survey survey = RefusalException.About(source.Path, () =>
            Survey.Of(Surveyor.Thinned(tracks), isPicture: false, model.Markers!.Shares(), origin: null)
        );
        double pendulum = CableModel.StandardGravity * Numbers.Square(survey.Period / Math.Tau);
        double scale =
            (model.MarkedLength > 0 ? model.MarkedLength : LengthInPendulums * pendulum) / survey.MarkedLength;
        Rotation turn = WorldAxes.TurnOf(survey, bundle.Cameras, model);
        Point Placed(Point point) => scale * (turn * (point - survey.Origin));
        PlacedCamera[] cameras = Array.ConvertAll(bundle.Cameras, camera =>
            camera with
            {
                Axes = turn * camera.Axes,
                Position = Placed(camera.Position),
            }
        );

        // A start needs the pose in space. An end that is moved needs it throughout.
        int first = tracks.FirstSeenRow();
        int last = Array.FindLastIndex(tracks.Points, point => point.IsSeen) / tracks.Markers;
        double end = model.IsDriven
            ? times[last]
            : clips.Zip(cameras).Max(one => one.First.Clean.Times[^1] + one.Second.Offset);
        var used = new Interval(times[first], Math.Min(end, source.To));
        tracks = model.IsDriven ? tracks.Slice(first, last + 1) : tracks;
        return new Recording(source, tracks.Map(Placed), IsPicture: false)
        {
            Filming = new Filming(clips, cameras, Placed(default), used)
            {
                HasOwnHeading = hasOwnHeading,
                Firmness = bundle.Firmness(),
            },
            FirstFrame = clips[0].Recording.FirstFrame + (model.IsDriven ? first : 0),
        };
    }
}
