using CableFit.Vision.Detection;
using CableFit.Vision.Frames;
using OpenCvSharp;

namespace CableFit.Vision;

/// <summary>What a pass has to allow for. Both cost time, so a pass begins without them and starts again if it finds that it must.</summary>
internal readonly record struct Remedies(bool OneField, bool Steadying);

/// <summary>One reading of a clip, which keeps each frame's patches and no frame.</summary>
internal sealed class DetectionPass(Clip clip, int markers, MarkerColor[] named, Remedies remedies)
{
    private const int MostStills = 8,
        StillSide = 1280,
        FramesBetweenCameraChecks = 17;

    private readonly PixelMarks marks = new();
    private readonly bool looksForColors = ColorTrail.Given(named, markers).Length == 0;
    private int stillStride = 32,
        combedFrames,
        movedChecks;

    public ColorTrail[] Trails { get; private set; } = ColorTrail.Given(named, markers);

    public List<double> Times { get; } = [];

    public int FramesBeforeRange { get; private set; }

    /// <summary>Each row's movement of the camera, when steadying. Patches are kept where a still camera would have seen them.</summary>
    public List<Shake?> Shakes { get; } = [];

    public List<Still> Stills { get; private set; } = [];

    /// <summary>Of the upright picture.</summary>
    public Size Size { get; private set; }

    /// <returns>The remedies that the clip needs. If they are not this pass's own, it stopped early.</returns>
    public Remedies Read(FrameReader source, Action<double>? progress, CancellationToken cancellation)
    {
        using var field = new Mat();
        Steadier? steadier = null;
        try
        {
            // The colours come from the clip's first frame even if that is left out, so that a part is tracked exactly as the whole is.
            bool IsWanted(double time) => !clip.IsBeforeRange(time) || FramesBeforeRange++ == 0;
            foreach (var (time, frame) in source.Read(IsWanted, clip.IsPastRange))
            {
                cancellation.ThrowIfCancellationRequested();
                progress?.Invoke(Math.Min(1, time / Math.Min(source.StatedDuration, clip.Source.To)));
                if (remedies.OneField)
                    Interlacing.OneField(frame, field);
                LookForColors(remedies.OneField ? field : frame);
                if (!clip.IsBeforeRange(time))
                {
                    AddRow(
                        source,
                        frame,
                        remedies.OneField ? field : frame,
                        steadier ??= new Steadier(source, frame, isQuick: !remedies.Steadying)
                    );
                    Times.Add(time);
                }
                if (
                    new Remedies(remedies.OneField || combedFrames >= 3, remedies.Steadying || movedChecks >= 2)
                        is var needed
                    && needed != remedies
                )
                    return needed;
            }
            return remedies;
        }
        finally
        {
            steadier?.Dispose();
        }
    }

    // A video may open on a dark or empty scene, or with a hand over the markers.
    private void LookForColors(Mat picture)
    {
        int row = Times.Count;
        if (looksForColors && (row == 0 || (row % (row < 60 ? 5 : 30) == 0 && !Trails.Any(trail => trail.IsPromising))))
            Trails =
            [
                .. Trails,
                .. ColorTrail.Found(picture, marks, markers, named.Length > 0 ? named[0] : null, Trails),
            ];
    }

    private void AddRow(FrameReader source, Mat frame, Mat picture, Steadier steadier)
    {
        int row = Times.Count;
        if ((long)row * markers >= Limits.Points || row == Limits.Rows)
            throw new InputException(
                Invariant(
                    $"{clip.Path} is past the limits of {Limits.Rows} frames and {Limits.Points} points. Set recording.to."
                )
            );
        Size stored = frame.Size();
        Size = source.Upright(stored);

        // One moved frame may be a fluke, so the next is checked too.
        Shake? shake = Shake.None;
        if (remedies.Steadying)
        {
            Shakes.Add(shake = steadier.Locate(frame));
        }
        else if (row > 0 && (row % FramesBetweenCameraChecks == 0 || movedChecks > 0))
        {
            steadier.Locate(frame);
            movedChecks = steadier.HasMoved ? movedChecks + 1 : 0;
        }

        var fieldShift = new Point(0, remedies.OneField ? Interlacing.FieldShift : 0);
        foreach (ColorTrail trail in Trails)
        {
            Blob[] blobs = trail.Find(picture, marks);
            if (!remedies.OneField && row % 2 == 0 && Interlacing.IsCombed(new Picture(frame), blobs))
                combedFrames++;
            trail.Add(
                row,
                shake is { } moved
                    ? Array.ConvertAll(blobs, blob =>
                        blob with
                        {
                            Position = moved.Undo(source.Upright(blob.Position + fieldShift, stored)),
                        }
                    )
                    : []
            );
        }

        // However long the video, a few stills spread over it are kept.
        if (row % stillStride == 0)
        {
            using Mat small = source.Upright(frame, StillSide);
            Stills.Add(new Still(row, Evidence.ToJpeg(small)));
        }
        if (Stills.Count > MostStills)
            (Stills, stillStride) = ([.. Stills.Where((_, i) => i % 2 == 0)], 2 * stillStride);
    }
}
