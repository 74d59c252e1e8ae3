using CableFit.Core.Views;
using CableFit.Vision.Association;
using CableFit.Vision.Detection;
using CableFit.Vision.Frames;

namespace CableFit.Vision;

/// <summary>Footage in which the markers could not be followed, with a picture of what was found instead.</summary>
internal sealed class TrackingException(string message, int found, byte[] jpeg) : InputException(message)
{
    /// <summary>How many moving markers there seem to be.</summary>
    public int Found { get; } = found;

    public byte[] Jpeg { get; } = jpeg;
}

/// <summary>From a video or a folder of frames to marker tracks.</summary>
/// <param name="clip">The footage.</param>
/// <param name="markers">How many there are, and how they are spaced.</param>
/// <param name="named">Their colour or colours, if the user gave them.</param>
internal sealed class VideoTracker(Clip clip, MarkerLayout markers, MarkerColor[] named)
{
    /// <summary>Given the upright picture's width and height, answers with its lens.</summary>
    public Func<int, int, Lens>? LensFor { get; init; }

    /// <summary>Null takes the end that moves least as the root's.</summary>
    public RootEnd? RootEnd { get; init; }

    /// <param name="progress">Told the share of the clip that has been read.</param>
    /// <param name="cancellation">Stops it with an exception.</param>
    public Recording Track(Action<double>? progress = null, CancellationToken cancellation = default)
    {
        if (markers.Count > Limits.VideoMarkers)
            throw new InputException(
                Invariant(
                    $"{clip.Path}: {markers.Count} markers are past the limit of {Limits.VideoMarkers} for a video. Check markers.count."
                )
            );
        for (Remedies remedies = default; ; )
        {
            using FrameReader source = FrameReader.Open(clip);
            var pass = new DetectionPass(clip, markers.Count, named, remedies);
            Remedies needed = pass.Read(source, progress, cancellation);
            if (needed == remedies)
                return Conclude(pass, source, remedies);
            remedies = needed;
        }
    }

    private bool IsBackwards(Tracks tracks, Lens? lens)
    {
        if (clip.Source.RootNear is not { } root)
            return RootEnd?.IsBackwards(tracks) == true;
        double Nearest(int marker) => tracks.Path(marker).Select((lens?.ToIdeal(root) ?? root).DistanceTo).Quantile(0);
        return Nearest(0) > Nearest(tracks.Tip);
    }

    private Recording Conclude(DetectionPass pass, FrameReader source, Remedies remedies)
    {
        if (pass.Times.Count < 2)
        {
            throw double.IsFinite(source.Time) && source.Time > 0
                ? new InputException(
                    Invariant(
                        $"{clip.Path} has too few frames between recording.from and recording.to; the last that was read is at {source.Time:F2} s. Widen the range."
                    )
                )
                : clip.NoFrames();
        }
        var (width, height) = (pass.Size.Width, pass.Size.Height);
        Lens? lens = LensFor?.Invoke(width, height)
            ?? (
                source.PixelAspect == 1
                    ? null
                    : Lens.OfPixelAspect(source.Rotation % 180 == 0 ? source.PixelAspect : 1 / source.PixelAspect)
            );
        var (trail, assignment) = Choose(pass, lens);
        RepeatedFrames? repeated = RepeatedFrames.Find(assignment.Tracks);
        Tracks tracks = repeated?.Tracks ?? assignment.Tracks;
        if (trail.Palette.Length == 1 && IsBackwards(tracks, lens))
            tracks = tracks.Reversed();
        string name = Path.GetFileName(clip.Path);
        return new Recording(clip.Source, tracks, IsPicture: true)
        {
            Lens = lens,
            FirstFrame = pass.FramesBeforeRange,
            Footage = new Footage(width, height, source.Rotation, trail.Colors)
            {
                Stills = pass.Stills,
                SlowedBy = source.SlowedBy,
                Shake = remedies.Steadying ? [.. pass.Shakes.Select(shake => shake ?? Shake.None)] : null,
                Spares = Numbers.Generate(tracks.Rows, row =>
                    repeated?.Repeats[row] == true
                        ? []
                        : Array.ConvertAll(assignment.Spares[row], blob => new Spare(
                            blob.Position,
                            trail.Palette[blob.Label]
                        ))
                ),
            },
            Warnings =
            [
                .. FootageWarnings.OfClock(name, pass, source),
                .. FootageWarnings.OfPicture(name, pass, remedies, repeated, tracks),
            ],
        };
    }

    private (ColorTrail, MarkerAssignment) Choose(DetectionPass pass, Lens? lens)
    {
        double[] times = [.. pass.Times];
        var tried = Numbers.GenerateInParallel(pass.Trails.Length, i =>
        {
            ColorTrail trail = pass.Trails[i];
            Blob[][] frames =
            [
                .. trail.Frames.Select(frame =>
                    lens is null
                        ? frame
                        :
                        [
                            .. frame
                                .Select(blob => blob with { Position = lens.ToIdeal(blob.Position) })
                                .Where(blob => blob.Position.IsSeen),
                        ]
                ),
            ];
            StillThings.Mark(frames);
            double contrast = frames
                .Select(frame =>
                    frame
                        .Where(blob => !blob.IsStill)
                        .Select(blob => (double)blob.Contrast)
                        .DefaultIfEmpty(double.NaN)
                        .Max()
                )
                .Median();
            int moving = (int)
                frames
                    .Select(frame => (double)frame.Count(blob => !blob.IsStill && blob.Contrast > 0.5 * contrast))
                    .Quantile(0.75);
            return (
                Trail: trail,
                Moving: moving,
                Vigour: moving == 0 ? 0 : moving * contrast,
                Assignment: MarkerAssignment.Of(
                    frames,
                    times,
                    markers.Shares(),
                    trail.Labels,
                    double.Hypot(pass.Size.Width, pass.Size.Height)
                )
            );
        });
        var best = tried
            .Where(color => color.Assignment is not null)
            .OrderByDescending(color => color.Assignment!.Quality * color.Assignment.Contrast)
            .FirstOrDefault();
        var liveliest = tried.OrderByDescending(color => color.Vigour).FirstOrDefault();

        // A chain of things that stand still is the answer only if nothing else moves.
        if (best.Assignment is { Extra: 0 } found && (found.Quality > 0.1 || liveliest.Moving == 0))
            return (best.Trail, found);
        var (shown, count) = best.Assignment is { Extra: > 0 } partial
            ? (best.Trail, markers.Count + partial.Extra)
            : (liveliest.Trail, liveliest.Moving);
        Still still = pass.Stills[pass.Stills.Count / 2];
        IEnumerable<Point> patches = shown
            ?.Frames[still.Row]
            .Select(blob => pass.Shakes.ElementAtOrDefault(still.Row)?.Apply(blob.Position) ?? blob.Position)
            ?? [];
        throw new TrackingException(
            $"{clip.Path}: {Failure(count, shown)}",
            count,
            Evidence.Found(still, pass.Size.Width, patches)
        );
    }

    private string Failure(int found, ColorTrail? trail)
    {
        string color = MarkerColor.Listed(found > 0 ? trail!.Palette : named);
        return found == markers.Count
                ? Invariant(
                    $"{found} moving {color} markers were found, but not in a line with the stated spacing. Give their distances from the root in markers.at, and keep them in view."
                )
            : found > 0
                ? Invariant(
                    $"{found} moving {color} markers were found, but the experiment has {markers.Count}. Correct markers.count; if some are out of view, give the others' distances in markers.at."
                )
            : named.Length > 0
                ? $"no moving {color} markers were found. Check markers.color, or leave it out to have the colour found."
            : "no moving coloured markers were found. Mark the cable with vivid tape and let it swing; for white or black markers, say so in markers.color.";
    }
}
