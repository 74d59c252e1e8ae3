using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Formats;
using CableFit.Formats.Experiments;
using CableFit.Formats.Tables;
using CableFit.Vision;
using CableFit.Vision.Frames;
using CableFit.Vision.Trackers;
using CableFit.Workflows;

namespace CableFit.Editing;

/// <summary>One recording of an experiment that need not be finished, as its file is now.</summary>
internal sealed class RecordingPreview
{
    private readonly Job job;
    private readonly int index;
    private readonly Experiment experiment;
    private readonly RecordingSource source;

    private RecordingPreview(Job job, int index, Experiment experiment, RecordingSource source) =>
        (this.job, this.index, this.experiment, this.source) = (job, index, experiment, source);

    public bool IsFootage => InputFiles.KindOf(source) != InputKind.Table;

    private Settings Settings => job.Settings;

    public static RecordingPreview Of(Job job, int index)
    {
        Experiment experiment = LooseExperiment.Read(job.Settings);
        return new RecordingPreview(job, index, experiment, LooseExperiment.SourceOf(experiment, index));
    }

    /// <summary>Reading the whole of it, whatever part is used.</summary>
    public SlowWork<OpenClip> Clip()
    {
        if (!IsFootage)
            return new(StampOfAllKeys(), (_, _) => new OpenClip(TracksReader.ReadRaw(source).Times));

        Clip clip = RecordingLoader.ClipOf(source, experiment.Camera).Whole;
        string stamp = StampOf(new TrackingRequest(clip, [], []));
        return new(stamp, (progress, cancellation) =>
            new OpenClip(
                stamp,
                FrameViewer.Open(clip, ProgressWords.ShareWatcher(progress, "Reading the frames"), cancellation)
            )
        );
    }

    /// <summary>Tracking it, or reading its tracks.</summary>
    public SlowWork<FoundTracks> Tracks()
    {
        if (!IsFootage)
            return new(StampOfAllKeys(), (_, _) => Find(ReadInFull(), job));

        Experiment full = ReadInFull();
        TrackingRequest request = RecordingLoader.For(full, job).RequestFor(LooseExperiment.SourceOf(full, index));
        return new(StampOf(request), (progress, cancellation) =>
            Find(full, job with { Progress = progress, Interruption = cancellation })
        );
    }

    public TracksOverview Overview(FoundTracks found)
    {
        int markers = found.Recording.Tracks.Markers;
        CableModel model = experiment.For(source).Model;
        if (model.Markers is not { IsCounted: true } stated || stated.Count != markers)
            model = model with { Markers = new MarkerLayout(markers) };

        // A tracks file's reader has already brought its origin into the tracks' coordinates.
        Recording recording = IsFootage ? found.Recording with { Source = source } : found.Recording;
        var (corrections, unreadable) = Attempt(() => CorrectionsFile.Of(source, markers));
        Recording corrected = recording.With(corrections ?? []);
        bool isCable = !experiment.IsOfMechanism;
        if (isCable)
            corrected = TrackingDoubts.AddTo(corrected, model);
        var (survey, noSurvey) = Attempt(() => isCable ? Surveyor.Of(corrected, model) : null);

        // Points that are placed by hand are too few at first, which the page says as they are placed.
        bool isByHand = recording.Footage?.Method == TrackingMethod.Hand;
        return new TracksOverview(recording.FirstFrame, markers, recording.IsPicture, recording.Footage?.ColorNames)
        {
            Method = recording.Footage is { } footage ? Quantity.Name(footage.Method) : null,
            Counted = recording.Footage?.Counted(markers),
            Points = Shown.Coordinates(recording.Pixels.Points),
            Depths = Shown.Depths(recording.Tracks) ?? Shown.Depths(recording.Depths),
            LooksLikeSpan = survey is not null && SpanSigns.AreIn(corrected, model),
            Jumps = found.Jumps,
            Root = survey is null ? null : RootOf(recording, survey),
            Warnings = [.. MessagesOf(corrected.Findings).Append(isByHand ? null : noSurvey?.Problem).OfType<string>()],
            Doubts = [.. MessagesOf(corrected.Findings.Where(one => one is DoubtfulTracking or SeveralSwinging))],
            Corrections = Array.ConvertAll(corrections ?? [], AsEdit),
            CorrectionsProblem = unreadable?.Problem,
        };
    }

    private static IEnumerable<string> MessagesOf(IEnumerable<Finding> findings) =>
        Warnings.Of(findings).Select(warning => warning.Message);

    private static float?[] RootOf(Recording recording, Survey survey)
    {
        float?[] place = Shown.Coordinates([recording.ToFrame(0, survey.Origin)]);
        return recording.Tracks.Dimensions == 3 ? [.. place, (float)survey.Origin.Z] : place;
    }

    private static string StampOf(TrackingRequest request) =>
        TrackingCache.DigestOf(request, InputFiles.Stamp(request.Clip.Path));

    private static PointEdit AsEdit(Correction one) =>
        new(one.Frame, one.Marker, one.Position.IsSeen ? one.Position.Coordinates(2) : []);

    // How a tracks file is read depends on the cable too.
    private string StampOfAllKeys()
    {
        IEnumerable<string> keys = Settings.All.Select(one => $"{one.Setting.Key}={one.Setting.Typed}");
        IEnumerable<string> files = experiment
            .Inputs.Where(input => input != source.CorrectionsPath)
            .Select(InputFiles.Stamp);
        return InputFiles.Digest(string.Join('\n', [source.Name, .. keys, .. files]));
    }

    private (T? Value, Failure? Failure) Attempt<T>(Func<T> work) => Failure.Attempt(work, Settings.Confinement!);

    // With the markers that a fit would look for, so that the fit finds these tracks in the cache.
    private Experiment ReadInFull() => new ExperimentReader(Settings, Purpose.Track).Read();

    private FoundTracks Find(Experiment full, Job watched)
    {
        var loader = RecordingLoader.For(full, watched);
        Recording recording = loader.Uncorrected(loader.ClipsOf(LooseExperiment.SourceOf(full, index))[0]);
        bool[] jumps = TrackNoise.Jumps(recording.Tracks, recording.IsPicture);
        return new FoundTracks(recording, [.. Enumerable.Range(0, jumps.Length).Where(point => jumps[point])]);
    }
}

/// <summary>A recording with no corrections, and the points that jump out of their own path.</summary>
internal sealed record FoundTracks(Recording Recording, int[] Jumps);
