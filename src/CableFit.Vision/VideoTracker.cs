namespace CableFit.Vision;

/// <summary>From a video to marker pixels, in one pass that keeps no frame.</summary>
/// <param name="source">The video, and the part of it to use.</param>
/// <param name="markers">How many there are, and how they are spaced.</param>
/// <param name="namedHue">Their colour, if the user gave it.</param>
internal sealed class VideoTracker(RecordingSource source, MarkerLayout markers, double? namedHue)
{
    private const int MostStills = 8;

    private readonly List<double> times = [];
    private readonly List<Still> stills = [];
    private ColorTrail[] trails = [];
    private int width, height;

    /// <param name="progress">Told the share of the video that has been read.</param>
    /// <param name="cancellation">Stops it with an exception.</param>
    public Recording Track(Action<double>? progress = null, CancellationToken cancellation = default)
    {
        if (markers.Count > Limits.VideoMarkers)
            throw new InputException(Invariant($"{source.Path}: {markers.Count} markers are past the limit of {Limits.VideoMarkers} for a video. Check markers.count."));
        using var video = new Video(source.Path);
        bool wasReadToEnd = ReadFrames(video, progress, cancellation);
        if (times.Count < 2)
        {
            throw new InputException(double.IsFinite(video.Time) && video.Time > 0
                ? Invariant($"{source.Path} has too few frames between recording.from and recording.to; the last that was read is at {video.Time:F2} s. Widen the range.")
                : $"{source.Path} has no frames of video that can be decoded. Check that it plays, and save it again as H.264 MP4.");
        }
        var (trail, assignment) = Choose();
        return new Recording(source, assignment.Tracks, IsPicture: true)
        {
            Footage = new Footage(width, height, trail.Hue, stills),
            Warnings = [.. FrameClock.Check(Path.GetFileName(source.Path), assignment.Tracks, video, wasReadToEnd)],
        };
    }

    private bool ReadFrames(Video video, Action<double>? progress, CancellationToken cancellation)
    {
        var marks = new PixelMarks();
        int stillStride = 16;
        while (video.Advance())
        {
            cancellation.ThrowIfCancellationRequested();
            progress?.Invoke(Math.Min(1, video.Time / Math.Min(video.StatedDuration, source.To)));
            if (video.Time > source.To + 1e-9)
                return false;
            Picture picture = video.Time >= source.From - 1e-9 ? video.Decode() : default;
            if (picture.Width == 0)
                continue;
            if ((long)times.Count * markers.Count >= Limits.Points || times.Count == Limits.Rows)
                throw new InputException(Invariant($"{source.Path} is past the limits of {Limits.Rows} frames and {Limits.Points} points. Set recording.to."));
            (width, height) = (picture.Width, picture.Height);

            // A video may open on a dark or empty scene, or with a hand over the markers.
            if (times.Count % 5 == 0 && !trails.Any(trail => trail.HasShown(markers.Count)) && (times.Count < 60 || times.Count % 30 == 0))
                trails = [.. trails, .. ColorTrail.Candidates(picture, marks, markers.Count, namedHue).Where(found => trails.All(known => Hues.Apart(known.Hue, found.Hue) > 15))];
            foreach (ColorTrail trail in trails)
                trail.Add(times.Count, picture, marks);

            // However long the video, a few stills spread over it are kept.
            if (times.Count % stillStride == 0)
                stills.Add(video.ToStill());
            if (stills.Count > MostStills)
            {
                Still[] alternate = [.. stills.Where((_, i) => i % 2 == 0)];
                stills.Clear();
                stills.AddRange(alternate);
                stillStride *= 2;
            }
            times.Add(video.Time);
        }
        return true;
    }

    private (ColorTrail, MarkerAssignment) Choose()
    {
        double[] frameTimes = [.. times];
        var tried = Numbers.GenerateInParallel(trails.Length, i =>
        {
            Blob[][] frames = StillThings.Mark(trails[i].Frames);
            bool IsMarkerLike(Blob blob) => !blob.IsStill && blob.Contrast > 0.5 * trails[i].Contrast;
            return (Trail: trails[i], Moving: (int)frames.Select(frame => (double)frame.Count(IsMarkerLike)).Quantile(0.75), Assignment: MarkerAssignment.Of(frames, frameTimes, markers.Shares(), double.Hypot(width, height)));
        });
        var best = tried.Where(color => color.Assignment is not null).OrderByDescending(color => color.Assignment!.Quality * color.Trail.Contrast).FirstOrDefault();
        var liveliest = tried.OrderByDescending(color => color.Moving * color.Trail.Contrast).FirstOrDefault();

        // A chain of things that stand still is the answer only if nothing else moves.
        if (best.Assignment is { Extra: 0 } found && (found.Quality > 0.1 || liveliest.Moving == 0))
            return (best.Trail, found);
        if (best.Assignment is { Extra: > 0 } partial)
            throw WrongCount(markers.Count + partial.Extra, best.Trail);
        if (liveliest.Moving > 0)
            throw WrongCount(liveliest.Moving, liveliest.Trail);
        throw new InputException(namedHue is { } hue
            ? $"{source.Path}: no moving {Hues.NameOf(hue)} markers were found. Check markers.color, or leave it out to have the colour found."
            : $"{source.Path}: no moving coloured markers were found. Mark the cable with vivid tape of one colour, light it well and let it swing, or name the colour in markers.color.");
    }

    private InputException WrongCount(int found, ColorTrail trail) => new(found == markers.Count
        ? Invariant($"{source.Path}: {found} moving {Hues.NameOf(trail.Hue)} markers were found, but not in a line with the stated spacing. Give their distances from the root in markers.at, and keep them in view.")
        : Invariant($"{source.Path}: {found} moving {Hues.NameOf(trail.Hue)} markers were found, but the experiment has {markers.Count}. Correct markers.count; if some are out of view, give the others' distances in markers.at."));
}
