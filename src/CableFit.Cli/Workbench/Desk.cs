using CableFit.Core.Fitting;
using CableFit.Core.Results;
using CableFit.Core.Views;
using CableFit.Formats;
using CableFit.Formats.Experiments;
using CableFit.Formats.Output;
using CableFit.Formats.Tables;
using CableFit.Vision;

namespace CableFit.Cli.Workbench;

/// <summary>One experiment being worked on. All that it holds is made from the files, and is made again when they change.</summary>
internal sealed class Desk(Shelf shelf, string path) : IDisposable
{
    // Tracking with a wrong count says how many markers there are, so any will do to begin with.
    private const int UsualMarkers = 12;

    private static readonly string[] TrackingTables = ["markers", "camera", Keys.Recording];
    private static readonly string[] ClockKeys =
    [
        "recording.file",
        "recording.rate",
        "recording.times",
        "camera.capture_rate",
    ];

    private readonly Dictionary<Type, IDisposable> held = [];
    private Background<bool>? fit;

    public ExperimentDocument File { get; } = new(path, shelf);

    public ResultsFolder Results { get; } = new(path, shelf.Folder);

    /// <summary>The file's keys, the first thing that stands in the way of a fit, and the last result.</summary>
    public object State()
    {
        var (settings, unreadable) = Attempt(File.Load);
        var (experiment, problem) = settings is null
            ? (null, unreadable)
            : Attempt(() => new ExperimentReader(settings, Purpose.Fit).Read());
        var (result, lost) = Attempt(() => Results.Show(experiment is null ? null : [path, .. experiment.Inputs]));
        return new
        {
            Path = shelf.NameOf(path),
            Name = settings?["name"]?.Typed ?? Path.GetFileNameWithoutExtension(path),
            Settings = settings?.All.Select(item => new
            {
                item.Setting.Key,
                item.Entry,
                Text = item.Setting.Typed,
            }) ?? [],
            Problem = problem ?? lost,
            CanFit = experiment is not null,
            Result = result,
            IsFitting = fit is { Outcome.IsCompleted: false },
        };
    }

    /// <summary>The whole recording's times, with a picture's size or a tracks file's rows.</summary>
    public Task<object> Clip(int recording) =>
        Viewer(recording) is { } viewer
            ? viewer.Answer(frames => new
            {
                Stamp = viewer.Key,
                frames.Width,
                frames.Height,
                frames.Times,
            })
            : Keep(
                    KeyOf(File.Load(), recording, key =>
                        TrackingTables.Contains(key.Split('.')[0]) && key is not ("recording.from" or "recording.to")
                    ),
                    (_, _) =>
                        TracksReader.ReadRaw(
                            ExperimentDocument.SourceOf(ExperimentDocument.ReadLoosely(File.Load()), recording)
                        )
                )
                .Answer(raw => new
                {
                    Stamp = "",
                    Width = 0,
                    Height = 0,
                    Times = Shown(raw.Times),
                });

    public async Task<byte[]> Frame(int recording, int frame)
    {
        FrameViewer viewer = await (
            Viewer(recording) ?? throw new InputException("A tracks file has no pictures.")
        ).Outcome;
        return frame >= 0 && frame < viewer.Times.Length
            ? viewer.Jpeg(frame)
            : throw new InputException("The recording has no such frame.");
    }

    /// <summary>The markers as they were tracked or read, and the corrections apart from them.</summary>
    public Task<object> Tracks(int recording)
    {
        Settings settings = File.Load();
        bool IsUsed(string key) => TrackingTables.Contains(key.Split('.')[0]) && key != "recording.corrections";
        bool hasPictures =
            InputFiles.KindOf(ExperimentDocument.SourceOf(ExperimentDocument.ReadLoosely(File.Load()), recording).Path)
            != InputKind.Table;
        return Keep(KeyOf(settings, recording, key => IsUsed(key) || !hasPictures), (progress, cancellation) =>
                Track(recording, hasPictures, progress, cancellation)
            )
            .Answer(tracked =>
            {
                var (corrections, problem) = Attempt(() =>
                    ExperimentDocument.SourceOf(ExperimentDocument.ReadLoosely(settings), recording).CorrectionsPath
                        is { } file
                        ? CorrectionsFile.Read(file, tracked.Recording.Tracks.Markers)
                        : []
                );
                return new
                {
                    tracked.Recording.FirstFrame,
                    tracked.Recording.Tracks.Markers,
                    tracked.Recording.IsPicture,
                    Color = tracked.Recording.Footage?.ColorNames,
                    Points = Flat(tracked.Recording.Pixels.Points),
                    tracked.Jumps,
                    Root = tracked.Root is { } root ? Flat([root]) : null,
                    Warnings = tracked
                        .Recording.Warnings.Select(warning => warning.Message)
                        .Concat(tracked.Problem is null ? [] : [tracked.Problem]),
                    Corrections = (corrections ?? []).Select(one => new PointEdit(
                        one.Frame,
                        one.Marker,
                        one.Position.IsSeen ? [one.Position.X, one.Position.Y] : []
                    )),
                    CorrectionsProblem = problem,
                };
            });
    }

    public void StartFit()
    {
        lock (held)
        {
            if (fit is not { Outcome.IsCompleted: false })
                fit = new("", (progress, cancellation) =>
                    Workflows.Fit(JobOn(File.Load(), progress, cancellation) with { MustFinish = true }) is not null
                );
        }
    }

    public void CancelFit() => fit?.Dispose();

    public object? FitState() =>
        fit is not { } run
            ? null
            : new
            {
                IsRunning = !run.Outcome.IsCompleted,
                run.Stage,
                run.Errors,
                IsCancelled = run.Outcome.Exception?.InnerException is OperationCanceledException,
                Failure = run.Outcome.Exception?.InnerException is { } error and not OperationCanceledException
                    ? shelf.Describe(error)
                    : null,
            };

    /// <summary>The fitted cable frame by frame, with its stiffness and damping multiplied.</summary>
    public Task<object> Replay(int recording, double stiffness, double damping, CancellationToken aborted)
    {
        if (!(stiffness is >= 1e-3 and <= 1e3 && damping is >= 1e-3 and <= 1e3))
            throw new InputException("The factors on stiffness and damping must lie between 0.001 and 1000.");
        Replay Load(IProgress<FitProgress> progress, CancellationToken cancellation) =>
            new(
                JobOn(
                    Settings.Load(Results.PathOf(ResultFiles.FittedExperiment), shelf.Folder),
                    progress,
                    cancellation
                ),
                Results.Read() ?? throw new InputException("There is no result yet. Run the fit."),
                recording
            );
        return Keep(Invariant($"{recording} {InputFiles.Stamp(Results.PathOf(ResultFiles.Fit))}"), Load)
            .Answer(replay =>
            {
                var (outline, error) = replay.Run(stiffness, damping, aborted);
                string? Value(JointKeys keys, double factor) =>
                    replay.Model.Has(keys.Bending) && replay.Model.Uses(keys.Bending)
                        ? Quantity.Of(factor * replay.Model.Value(keys.Bending), keys.Bending, 3)
                        : null;
                return new
                {
                    replay.FirstFrame,
                    replay.Stride,
                    Nodes = outline.Markers,
                    Points = Flat(outline.Points),
                    Error = Quantity.Millimetres(error),
                    Stiffness = Value(JointKeys.Stiffness, stiffness),
                    Damping = Value(JointKeys.Damping, damping),
                };
            });
    }

    /// <summary>Frees the frames and tracks. A fit goes on.</summary>
    public void Clear()
    {
        lock (held)
        {
            foreach (IDisposable work in held.Values)
                work.Dispose();
            held.Clear();
        }
    }

    public void Dispose()
    {
        CancelFit();
        Clear();
    }

    private static T[] Shown<T>(T[] items) =>
        items.Length <= Limits.ShownPoints
            ? items
            : throw new InputException(
                Invariant(
                    $"The workbench shows at most {Limits.ShownPoints} points. Trim the recording; the fit itself takes more."
                )
            );

    private static float?[] Flat(Point[] points) =>
        [
            .. Shown(points)
                .SelectMany(point => point.IsSeen ? new float?[] { (float)point.X, (float)point.Y } : [null, null]),
        ];

    private static string KeyOf(Settings settings, int recording, Func<string, bool> matters)
    {
        Setting[] used = [.. settings.All.Where(item => matters(item.Setting.Key)).Select(item => item.Setting)];
        IEnumerable<string> files = used.Where(setting => Keys.IsFile(setting.Key))
            .Select(setting => InputFiles.Stamp(settings.PathOf(setting)));
        return InputFiles.Digest(
            Invariant(
                $"{recording}\n{string.Join('\n', used.Select(setting => $"{setting.Key}={setting.Typed}").Concat(files))}"
            )
        );
    }

    private (T? Value, string? Problem) Attempt<T>(Func<T> work)
    {
        try
        {
            return (work(), null);
        }
        catch (Exception error) when (Failure.IsExpected(error))
        {
            return (default, shelf.Describe(error).Problem);
        }
    }

    // One piece of work of each type is kept. Asking for another cancels it.
    private Background<T> Keep<T>(string key, Func<IProgress<FitProgress>, CancellationToken, T> work)
    {
        lock (held)
        {
            var last = (Background<T>?)held.GetValueOrDefault(typeof(T));
            if (last?.Key == key)
                return last;
            last?.Dispose();
            return (Background<T>)(held[typeof(T)] = new Background<T>(key, work));
        }
    }

    private Job JobOn(Settings settings, IProgress<FitProgress> progress, CancellationToken cancellation) =>
        new(settings)
        {
            Progress = progress,
            Interruption = cancellation,
            Cache = shelf.Cache,
        };

    private Background<FrameViewer>? Viewer(int recording)
    {
        Settings settings = File.Load();
        Experiment experiment = ExperimentDocument.ReadLoosely(settings);
        RecordingSource source = ExperimentDocument.SourceOf(experiment, recording);
        return InputFiles.KindOf(source.Path) == InputKind.Table
            ? null
            : Keep(KeyOf(settings, recording, ClockKeys.Contains), (progress, cancellation) =>
                new FrameViewer(
                    Recordings.ClipOf(source, experiment.Camera),
                    Recordings.Reporter(progress, "Reading the frames"),
                    cancellation
                )
            );
    }

    private Tracked Track(
        int recording,
        bool hasPictures,
        IProgress<FitProgress> progress,
        CancellationToken cancellation
    )
    {
        Tracked With(int markers)
        {
            Settings settings = File.Load();
            Experiment experiment = hasPictures
                ? ExperimentDocument.ReadLoosely(settings, markers)
                : new ExperimentReader(settings, Purpose.Track).Read();
            Recording found = new Recordings(experiment, JobOn(settings, progress, cancellation), null).Uncorrected(
                experiment.Recordings[recording]
            );
            var (survey, problem) = Attempt(() => FirstGuess.SurveyOf(found, experiment.For(found.Source).Model));
            bool[] jumps = TrackNoise.Jumps(found.Tracks, found.IsPicture);
            return new Tracked(
                found,
                [.. Enumerable.Range(0, jumps.Length).Where(i => jumps[i])],
                survey is null ? null : found.ToFrame(0, survey.Origin),
                problem
            );
        }
        try
        {
            return With(UsualMarkers);
        }
        catch (TrackingException failure)
            when (failure.Found is > 0 and not UsualMarkers && !ExperimentDocument.HasMarkers(File.Load()))
        {
            return With(failure.Found);
        }
    }

    private sealed record Tracked(Recording Recording, int[] Jumps, Point? Root, string? Problem);
}
