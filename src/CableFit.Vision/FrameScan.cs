using CableFit.Vision.Frames;
using CableFit.Vision.Trackers;
using OpenCvSharp;

namespace CableFit.Vision;

/// <summary>
/// What a scan has to allow for. Both cost time, so a scan begins without them and starts again if it finds that it
/// must.
/// </summary>
internal readonly record struct Corrections(bool OneField, bool Steadying);

/// <summary>One reading of a clip, which shows its frames to a viewer and keeps none.</summary>
/// <param name="request">Names the clip and the region.</param>
/// <param name="viewer">Is shown them.</param>
/// <param name="corrections">What to allow for.</param>
/// <param name="isSparse">Whether to show only a sample of the frames, which is much quicker.</param>
internal sealed class FrameScan(TrackingRequest request, IViewer viewer, Corrections corrections, bool isSparse)
{
    // However long the video, a few stills spread over it are kept, at a size that a report can show.
    private const int MostStills = 8,
        FirstStillStride = 32,
        StillSide = 1280;

    // A prime, so that the checks do not keep in step with a swing or with the video's key frames.
    private const int FramesBetweenCameraChecks = 17,
        SamplesBetweenCameraChecks = 11;

    // A sample's frames lie ever farther apart, so that a long clip gives few more and no swing keeps step with them.
    private const int FirstSampleStride = 3,
        FramesPerLongerStride = 48;

    // One frame may be a fluke.
    private const int CombsToBeSure = 3,
        MovesToBeSure = 2;

    private readonly Clip clip = request.Clip;
    private readonly CutDetector cuts = new();
    private int stillStride = FirstStillStride,
        framesInRange,
        nextSample,
        combs,
        moves;

    public Corrections Corrections => corrections;

    public List<double> Times { get; } = [];

    public int FramesBeforeRange { get; private set; }

    /// <summary>Each row's movement of the camera, when steadying; null where it was lost.</summary>
    public List<Similarity?> Shakes { get; } = [];

    public List<Still> Stills { get; private set; } = [];

    /// <summary>Of the upright picture.</summary>
    public Size Size { get; private set; }

    public bool ChangesScene => cuts.ChangesScene;

    /// <summary>What the clip has turned out to need so far.</summary>
    public Corrections Needed =>
        new(corrections.OneField || combs >= CombsToBeSure, corrections.Steadying || moves >= MovesToBeSure);

    /// <summary>
    /// To the end of the part that is used, or until the clip needs other corrections than this scan's.
    /// </summary>
    public void Read(FrameReader source, Action<double>? progress, CancellationToken cancellation)
    {
        using var field = new FramePixels();
        using var window = new Window(request, source);
        Steadier? steadier = null;
        try
        {
            foreach (var (time, frame) in source.Read(IsWanted, clip.IsPastRange))
            {
                cancellation.ThrowIfCancellationRequested();
                progress?.Invoke(Math.Min(1, time / Math.Min(source.StatedDuration, clip.Range.High)));
                if (corrections.OneField)
                    Interlacing.OneField(frame.Whole(), field.Replace());
                FramePixels picture = window.Cut(corrections.OneField ? field : frame, frame.Size);
                viewer.Prepare(picture, Times.Count);
                if (clip.IsBeforeRange(time))
                    continue;
                steadier ??= new Steadier(source, frame, isQuick: !corrections.Steadying);
                AddRow(source, frame, new Frame(Times.Count, time, picture, ToUpright(window), null), window, steadier);
                Times.Add(time);
                if (Needed != corrections)
                    return;
            }
        }
        finally
        {
            steadier?.Dispose();
        }
    }

    // The tracker sees the clip's first frame even if that is left out, so that a part is tracked exactly as the whole
    // is.
    private bool IsWanted(double time)
    {
        if (clip.IsBeforeRange(time))
        {
            FramesBeforeRange++;
            return FramesBeforeRange == 1;
        }
        int frame = framesInRange++;
        if (isSparse && frame < nextSample)
            return false;
        nextSample = frame + FirstSampleStride + frame / FramesPerLongerStride;
        return true;
    }

    private Similarity ToUpright(Window window) =>
        Similarity.Shifting(new Point(0, corrections.OneField ? Interlacing.FieldShift : 0)).Then(window.ToUpright);

    private void AddRow(FrameReader source, FramePixels frame, Frame shown, Window window, Steadier steadier)
    {
        int row = shown.Row;
        if ((long)row * (request.Shares?.Length ?? 1) >= Limits.Points || row == Limits.Rows)
            throw new InputException(
                Invariant(
                    $"{clip.Path} is past the limits of {Limits.Rows} frames and {Limits.Points} points. "
                        + $"Set {Keys.RecordingTo}."
                ),
                Keys.RecordingTo
            );
        Size = source.Upright(frame.Size);
        Similarity? shake = LocateCamera(steadier, frame, row);
        foreach (Point[] places in viewer.Look(shown with { Shake = shake }))
        {
            IEnumerable<Point> inFrame = places.Select(place => place + window.Corner);
            if (!corrections.OneField && row % 2 == 0 && Interlacing.IsCombed(frame.Picture, inFrame))
                combs++;
        }
        if (isSparse)
            return;
        if (!corrections.Steadying || shake is null || row == 0)
            cuts.Look(frame.Picture);
        KeepStill(source, frame, row);
    }

    private Similarity? LocateCamera(Steadier steadier, FramePixels frame, int row)
    {
        if (corrections.Steadying)
        {
            Shakes.Add(steadier.Locate(frame));
            return Shakes[^1];
        }
        if (row > 0 && (row % (isSparse ? SamplesBetweenCameraChecks : FramesBetweenCameraChecks) == 0 || moves > 0))
        {
            steadier.Locate(frame);
            moves = steadier.HasMoved ? moves + 1 : 0;
        }
        return Similarity.None;
    }

    private void KeepStill(FrameReader source, FramePixels frame, int row)
    {
        if (row % stillStride == 0)
        {
            using Mat small = source.Upright(frame.Whole(), StillSide);
            Stills.Add(new Still(row, Evidence.ToJpeg(small)));
        }
        if (Stills.Count > MostStills)
        {
            Stills = [.. Stills.Where((_, i) => i % 2 == 0)];
            stillStride *= 2;
        }
    }
}
