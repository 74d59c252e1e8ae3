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
    // Tracking with a wrong count says how many markers there are, so any will do to begin with.
    private const int UsualMarkers = 12;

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
                FrameViewer.Open(clip, StageWords.ShareWatcher(progress, "Reading the frames"), cancellation)
            )
        );
    }

    /// <summary>Tracking it, or reading its tracks.</summary>
    public SlowWork<FoundTracks> Tracks()
    {
        if (!IsFootage)
            return new(StampOfAllKeys(), (_, _) => Find(new ExperimentReader(Settings, Purpose.Track).Read(), job));

        Experiment first = LooseExperiment.Read(Settings, UsualMarkers);
        TrackingRequest request = RecordingLoader.For(first, job).RequestFor(first.Recordings[index]);
        string stamp = $"{StampOf(request)} {LooseExperiment.HasMarkers(Settings)}";
        return new(stamp, (progress, cancellation) =>
            Track(first, job with { Progress = progress, Interruption = cancellation })
        );
    }

    public TracksOverview Overview(FoundTracks found)
    {
        Tracks tracks = found.Recording.Tracks;
        Experiment counted = LooseExperiment.Read(Settings, tracks.Markers);
        RecordingSource own = counted.Recordings[index];

        // A tracks file's reader has already brought its origin into the tracks' coordinates.
        Recording recording = IsFootage ? found.Recording with { Source = own } : found.Recording;
        var (survey, noSurvey) = Attempt(() => Surveyor.Of(recording, counted.For(own).Model));
        var (corrections, unreadable) = Attempt(() => CorrectionsFile.Of(own, tracks.Markers));
        IEnumerable<string?> warnings = Warnings
            .Of(recording.Findings)
            .Select(warning => warning.Message)
            .Append(noSurvey?.Problem);
        return new TracksOverview(
            recording.FirstFrame,
            tracks.Markers,
            recording.IsPicture,
            recording.Footage?.ColorNames
        )
        {
            Points = Shown.Coordinates(recording.Pixels.Points),
            Jumps = found.Jumps,
            Root = survey is null ? null : Shown.Coordinates([recording.ToFrame(0, survey.Origin)]),
            Warnings = [.. warnings.OfType<string>()],
            Corrections = Array.ConvertAll(corrections ?? [], AsEdit),
            CorrectionsProblem = unreadable?.Problem,
        };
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

    private FoundTracks Track(Experiment first, Job watched)
    {
        try
        {
            return Find(first, watched);
        }
        catch (TrackingException failure)
            when (failure.Found is > 0 and not UsualMarkers && !LooseExperiment.HasMarkers(Settings))
        {
            return Find(LooseExperiment.Read(Settings, failure.Found), watched);
        }
    }

    private FoundTracks Find(Experiment counted, Job watched)
    {
        Recording recording = RecordingLoader.For(counted, watched).Uncorrected(counted.Recordings[index]);
        bool[] jumps = TrackNoise.Jumps(recording.Tracks, recording.IsPicture);
        return new FoundTracks(recording, [.. Enumerable.Range(0, jumps.Length).Where(point => jumps[point])]);
    }
}

/// <summary>A recording with no corrections, and the points that jump out of their own path.</summary>
internal sealed record FoundTracks(Recording Recording, int[] Jumps);
