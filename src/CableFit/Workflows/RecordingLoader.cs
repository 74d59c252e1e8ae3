using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Stereo;
using CableFit.Formats;
using CableFit.Formats.Lenses;
using CableFit.Formats.Output;
using CableFit.Formats.Tables;
using CableFit.Vision;
using CableFit.Vision.Frames;
using CableFit.Vision.Trackers;

namespace CableFit.Workflows;

/// <summary>
/// Gets an experiment's markers, from tracks files or by tracking footage. Work on tracks files never loads OpenCV.
/// </summary>
internal sealed class RecordingLoader(Experiment experiment, Lens? sharedLens, Job job, ResultFolder? output)
{
    // In a recording's folder of a result. It says which of the cache's tracks were used.
    private const string TicketName = ".cablefit-tracks";

    // Of the footage that was tracked, by the recording's name.
    private readonly Dictionary<string, (Pictures Pictures, TrackingRequest Request)> tracked = [];

    /// <param name="experiment">Whose recordings to load.</param>
    /// <param name="job">For its cache, progress and interruption.</param>
    /// <param name="output">Takes overlay videos, and a picture of what was found if tracking fails.</param>
    public static RecordingLoader For(Experiment experiment, Job job, ResultFolder? output = null) =>
        new(
            experiment,
            experiment.Camera.CalibrationPath is { } path ? LensFile.Read(path, experiment.Camera.LensModel) : null,
            job,
            output
        );

    public static Clip ClipOf(RecordingSource source, Camera camera) =>
        new(source.Path)
        {
            CaptureRate = source.CaptureRate ?? camera.CaptureRate,
            Rate = source.Rate,
            Times = TimesFile.Read(source),
            TimesPath = source.TimesPath,
            Range = new Interval(source.From, source.To),
        };

    public Recording[] Load()
    {
        // Every file is opened before any is tracked, so that a wrong name costs no waiting.
        RecordingSource[] sources = [.. experiment.Recordings.SelectMany(recording => recording.Clips)];
        InputKind[] kinds = Array.ConvertAll(sources, InputFiles.KindOf);
        Lens?[] lenses = Array.ConvertAll(sources, LensOf);
        string onlyVideo = $"a video; give other input its true times or {Keys.RecordingRate}";
        if (experiment.Camera.CaptureRate is not null && !sources.Any(IsTimedVideo))
            throw WithoutEffect(Keys.CameraCaptureRate, onlyVideo);
        if (sources.Any(source => source.CaptureRate is not null && !IsTimedVideo(source)))
            throw WithoutEffect(Keys.RecordingCaptureRate, onlyVideo);
        if (experiment.Camera.LensModel is not null && lenses.All(lens => lens is null))
            throw WithoutEffect(Keys.CameraLensModel, $"a lens file in {Keys.CameraCalibration}");
        bool hasReadout =
            experiment.Model.Has(Parameter.ReadoutTime) || experiment.Fit.Free.Contains(Parameter.ReadoutTime);
        if (hasReadout && sources.Zip(kinds).All(one => one.Second == InputKind.Table || one.First.IsOneOfSeveral))
            throw WithoutEffect(Keys.CameraReadoutTime, "footage from one camera");
        Recording[] recordings = [.. experiment.Recordings.Select(Swing)];
        if (sharedLens is not null && !recordings.Any(recording => recording.LacksScale))
            throw WithoutEffect(Keys.CameraCalibration, "footage and to tracks in pixels");
        return recordings;
    }

    /// <summary>The clips of a recording: itself, those that it lists, or each camera's part of its table.</summary>
    public RecordingSource[] ClipsOf(RecordingSource source)
    {
        bool mayHoldSeveral =
            experiment.Model.Dimensions == 3
            && !experiment.IsOfMechanism
            && !source.IsOneOfSeveral
            && InputFiles.KindOf(source) == InputKind.Table;
        RecordingSource[] clips = mayHoldSeveral ? CameraColumns.Of(source) : [.. source.Clips];
        if (clips[0].Lenses.Length > 1)
            throw new InputException(
                Invariant(
                    $"{source.Path} is one camera's, but {Keys.RecordingCalibration} names "
                        + $"{source.Lenses.Length} lens files. Give one, "
                        + $"or list each camera's clip in {Keys.RecordingFile}."
                ),
                Keys.RecordingCalibration
            );
        return clips;
    }

    public Recording Corrected(RecordingSource source)
    {
        // A file that cannot be read costs no waiting, though the number of markers may not be known yet.
        CorrectionsFile.Of(source, experiment.For(source).Model.Markers!.Count);
        return WithCorrections(Uncorrected(source));
    }

    /// <summary>
    /// With the very tracks that a result was made from, if the cache still has them. Its fitted.toml would ask for
    /// others, since it states what the fit found out, such as the markers' count and places.
    /// </summary>
    /// <param name="source">As fitted.toml has it.</param>
    /// <param name="results">The result's folder.</param>
    public Recording AsFitted(RecordingSource source, string results)
    {
        string path = Path.Combine(results, source.Name, TicketName);
        string? ticket = File.Exists(path) ? File.ReadAllText(job.Settings.Confinement?.Require(path) ?? path) : null;
        return ticket is not null && Path.Exists(source.Path) && job.Cache?.Redeem(source.Path, ticket) is { } kept
            ? WithCorrections(kept.ToRecording(source))
            : Corrected(source);
    }

    /// <summary>One recording as its file or the tracker gives it.</summary>
    public Recording Uncorrected(RecordingSource source) =>
        InputFiles.KindOf(source) == InputKind.Table ? Read(source) : Track(source);

    /// <summary>All that the tracker is told about a recording. No other key can change its tracks.</summary>
    public TrackingRequest RequestFor(RecordingSource source)
    {
        RequireTrackable(source);
        Experiment own = experiment.For(source);
        var (model, markers) = (own.Model, own.Model.Markers!);
        double OverLength(double distance, double otherwise) => model.Length > 0 ? distance / model.Length : otherwise;
        var request = new TrackingRequest(
            ClipOf(source, experiment.Camera),
            markers.IsCounted ? markers.Shares() : null,
            own.Colors
        )
        {
            Kind = own.Kind,
            Points = source.Points,
            PointsTime = source.PointsTime,
            Region = source.Region,
            MarkedShare = markers.At is { } at ? OverLength(at[^1], 1) : 1,
            LoadOffsetShare = OverLength(model.Value(Parameter.LoadOffset), 0),
            IsRootDriven = model.IsRootDriven,
            IsInSpace = source.IsOneOfSeveral,
            Lens = LensOf(source),
            LensPath = source.Lenses.FirstOrDefault() ?? experiment.Camera.CalibrationPath,
            RootNear = source.RootNear,
            RootEnd = RootEnd.Of(model),
        };
        return request.Checked();
    }

    /// <summary>
    /// The pictures of those that are footage, with their contact sheets. Overlay videos go into the output.
    /// </summary>
    /// <param name="recordings">As they were loaded, or as a fit has corrected them.</param>
    public Dictionary<string, Pictures> PicturesOf(IEnumerable<Recording> recordings) =>
        recordings
            .SelectMany(recording => recording.Clips)
            .Where(recording => recording.Footage is not null)
            .ToDictionary(recording => recording.Source.Name, PicturesOf);

    // A bare stream that is given no times plays at the rate that its decoder assumes.
    private static bool IsTimedVideo(RecordingSource source) =>
        InputFiles.KindOf(source) == InputKind.Video
        && FootageFormats.Of(source.Path) switch
        {
            FootageFormat.TiffStack => false,
            FootageFormat.BareStream => source.Rate is null && source.TimesPath is null,
            _ => true,
        };

    private static Pictures WithContactSheet(Pictures own, Recording recording, Clip clip) =>
        own with
        {
            ContactSheet = own.ContactSheet ?? Evidence.ContactSheet(recording, clip, own.Stills),
        };

    private Recording Swing(RecordingSource source)
    {
        Recording[] clips = Array.ConvertAll(ClipsOf(source), Corrected);
        if (clips is [var only])
            return only;
        job.Announce($"Placing the cameras of {source.Name}");
        return Stereoscopy.Join(source, clips, experiment.For(source).Model, experiment.Fit, job.Interruption);
    }

    private Lens? LensOf(RecordingSource source) =>
        source.Lenses.FirstOrDefault() is { } own ? LensFile.Read(own, experiment.Camera.LensModel) : sharedLens;

    private Recording WithCorrections(Recording recording)
    {
        Correction[] corrections = CorrectionsFile.Of(recording.Source, recording.Tracks.Markers);
        CableModel model = experiment.For(recording.Source).Model;
        recording = corrections.Length > 0 ? recording.With(corrections) : recording;

        // The doubts are about what no cable does, such as stretching.
        return experiment.IsOfMechanism ? recording : TrackingDoubts.AddTo(recording, model);
    }

    private Pictures PicturesOf(Recording recording)
    {
        var (pictures, request) = tracked[recording.Source.Name];
        OutputFolder? files = output?.Files.Within(recording.Source.Name);
        if (job.WritesOverlay)
            files?.AddByPath("overlay.mp4", path => Evidence.WriteOverlay(recording, request.Clip, path));

        // A batch has a cache too, but only a page plays its results again.
        if (job is { Cache: not null, KeepsLastResult: true })
            files?.Add(TicketName, TrackingCache.TicketFor(request));
        return WithContactSheet(pictures, recording, request.Clip);
    }

    private InputException WithoutEffect(Key key, string appliesTo, string others = "") =>
        new(
            $"{job.Settings.Source}: {key}{others} would have no effect, since it applies only to {appliesTo}. "
                + $"Remove it.",
            key
        );

    private Recording Read(RecordingSource source)
    {
        if (source.RootNear is not null)
            throw WithoutEffect(Keys.RecordingRootNear, "footage");
        if (source.Region is not null)
            throw WithoutEffect(Keys.RecordingRegion, "footage");
        if (source.Points.Length > 0 || source.PointsTime is not null)
            throw WithoutEffect(source.Points.Length > 0 ? Keys.RecordingPoints : Keys.RecordingPointsTime, "footage");
        CableModel model = experiment.For(source).Model;
        RawTracks raw = TracksReader.ReadRaw(source, model.Markers!.IsCounted ? model.Markers.Count : null);
        if (!model.Markers.IsCounted)
            model = model with { Markers = new MarkerLayout(raw.Names.Length) };
        Lens? lens = LensOf(source);
        Recording recording = new TracksInterpreter(raw, source, model)
        {
            PictureHeight = lens?.Height ?? 0,
        }.ToRecording();
        if (!recording.IsPicture && source.Lenses.Length > 0)
            throw WithoutEffect(Keys.RecordingCalibration, "footage and to tracks in pixels");
        if (!recording.IsPicture || lens is null)
            return recording;
        return recording with { Lens = lens, Tracks = recording.Tracks.Map(lens.ToIdeal) };
    }

    private void RequireTrackable(RecordingSource source)
    {
        bool isTimed = source.Rate is not null || source.TimesPath is not null;
        if (isTimed && IsTimedVideo(source))
            throw new InputException(
                $"{source.Path} has times of its own, so {Keys.RecordingRate} and {Keys.RecordingTimes} do not apply. "
                    + $"For slow motion, use {Keys.CameraCaptureRate}.",
                Keys.RecordingRate,
                Keys.RecordingTimes
            );
        if (source is not { LengthUnit: null, TimeUnit: null, Up: null, Columns: [], HasOriginDepth: false })
            throw WithoutEffect(Keys.RecordingUnits, "tracks files", ", columns, up or a third coordinate of origin");
        if (experiment.Model.Dimensions == 3 && !source.IsOneOfSeveral)
            throw new InputException(
                $"{source.Path} shows one plane, and {Keys.EnvironmentDimensions} = 3 needs tracks in 3D. "
                    + $"Add a second camera's clip of the same swing, or set it to 2.",
                Keys.EnvironmentDimensions
            );
    }

    private Recording Track(RecordingSource source)
    {
        TrackingRequest request = RequestFor(source);
        Action<double> progress = ProgressWords.ShareWatcher(job.Progress, $"Tracking {Path.GetFileName(source.Path)}");
        TrackedFootage Afresh() => VideoTracker.Track(request, progress, job.Interruption);

        // What is kept has its contact sheet, so that no later fit decodes the clip again.
        TrackedFootage ToKeep()
        {
            TrackedFootage fresh = Afresh();
            return fresh with { Pictures = WithContactSheet(fresh.Pictures, fresh.ToRecording(source), request.Clip) };
        }
        try
        {
            TrackedFootage footage = job.Cache?.Recall(request, ToKeep, job.Interruption) ?? Afresh();
            tracked[source.Name] = (footage.Pictures, request);
            return footage.ToRecording(source);
        }
        catch (TrackingException failure) when (output is not null)
        {
            string name = Path.Combine(source.Name, "found.jpg");
            output.Files.Add(name, failure.Jpeg);
            output.CommitEvidence();
            throw new InputException($"{failure.Message} What was found is circled in {output.Files.Reserve(name)}");
        }
    }
}
