using CableFit.Core.Dynamics;
using CableFit.Core.Fitting;
using CableFit.Core.Vibration;
using CableFit.Formats.Tables;

namespace CableFit.Formats.Experiments;

/// <summary>What an experiment is read for, which decides the keys that it needs.</summary>
internal enum Purpose
{
    Track,
    Fit,
    Simulate,
    Modes,
    Reduce,
}

internal static class Purposes
{
    public static bool UsesRecordings(this Purpose purpose) => purpose is Purpose.Track or Purpose.Fit;
}

/// <summary>Checks settings, and turns them into an experiment.</summary>
internal sealed class ExperimentReader(Settings settings, Purpose purpose)
{
    public const int Format = 1;

    private const double DefaultDuration = 10,
        DefaultRate = 30;

    public Experiment Read()
    {
        if (settings["format"] is { } format && format.Whole(int.MaxValue) != Format)
            throw format.Refusal("is newer than this version of CableFit reads, which is 1. Update CableFit.");
        RecordingSource[] recordings = new RecordingReader(settings).Read();
        if (recordings.Length == 0 && purpose.UsesRecordings())
            throw settings.Missing("recording.file");
        if (purpose == Purpose.Fit && recordings.All(recording => recording.IsCheck))
            throw settings["recording.use"]!.Refusal(
                "is \"check\" for every recording, which leaves nothing to fit. Set it to \"fit\" for one."
            );
        var fitReader = new FitReader(settings);
        FitSettings fit = fitReader.Read();
        var modelReader = new ModelReader(settings, purpose, []);
        (CableModel shared, recordings) = new SetUpReader(
            settings,
            purpose,
            purpose == Purpose.Fit ? fit.Free : []
        ).Read(recordings, CountMarkers);
        CableModel model = purpose.UsesRecordings() ? recordings[0].SetUp.Applied(shared) : shared;
        var start = new StartReader(settings, model);
        return new Experiment(Name(), shared)
        {
            RefinesLinks = modelReader.RefinesLinks,
            Start =
                purpose.UsesRecordings() ? start.ReadKind()
                : purpose == Purpose.Modes ? start.ReadInstant()
                : start.Read(),
            RootPath = modelReader.Ends.PathOf("root"),
            FarPath = modelReader.Ends.PathOf("far_end"),
            KeptModes = settings["modes.keep"]?.Whole(Limits.DenseLinks) ?? ModalStudy.UsualKept,
            Colors = settings["markers.color"] is { } colors
                ? ModelReader.Colors(colors, (shared.Markers ?? model.Markers)?.Count)
                : [],
            Camera = new Camera(
                settings["camera.calibration"] is { } lens ? settings.PathOf(lens) : null,
                settings["camera.capture_rate"]?.Number("Hz", Sign.Positive)
            ),
            Recordings = recordings,
            Fit = purpose is Purpose.Fit or Purpose.Reduce ? fitReader.Checked(fit, shared, recordings, purpose) : fit,
            Times = Times(model.Markers?.Count ?? model.LinkCount),
            Tolerance = Tolerance(),
        };
    }

    private string Name()
    {
        string name = settings["name"]?.Value is { } given
            ? Convert.ToString(given, CultureInfo.InvariantCulture)!
            : Path.GetFileNameWithoutExtension(settings.Source);
        return new([.. name.Select(letter => char.IsControl(letter) || letter >= '\ufffe' ? ' ' : letter)]);
    }

    private int? CountMarkers(RecordingSource recording) =>
        InputFiles.KindOf(recording) == InputKind.Table
            ? TracksReader.ReadRaw(recording).Names.Length
            : throw settings.Missing("markers.count");

    private double[] Times(int markers)
    {
        double duration = settings["simulation.duration"]?.Number("s", Sign.NotNegative) ?? DefaultDuration;
        double rate = settings["simulation.rate"]?.Number("Hz", Sign.Positive) ?? DefaultRate;
        if (purpose is not (Purpose.Simulate or Purpose.Reduce))
            return [];
        if (duration > Limits.Seconds)
            throw settings["simulation.duration"]!.Refusal(
                Invariant($"is past the limit of {Limits.Seconds} s. Shorten it.")
            );
        double rows = Math.Floor(duration * rate + 1e-6) + 1;
        if (rows > Limits.Rows || rows * markers > Limits.Points)
        {
            throw new InputException(
                Invariant(
                    $"{settings.Source}: simulation.duration and simulation.rate ask for {rows:G10} rows of {markers} markers, past the limits of {Limits.Rows} rows and {Limits.Points} points. Lower one of them."
                )
            );
        }
        return Numbers.Generate((int)rows, row => row / rate);
    }

    private double Tolerance()
    {
        Setting? given = settings["simulation.tolerance"];
        double tolerance = given?.Number("m", Sign.Positive) ?? SimulationOptions.DefaultTolerance;
        return tolerance is >= 1e-10 and <= 0.01
            ? tolerance
            : throw given!.Refusal("must lie between 1e-10 and 0.01 m.");
    }
}
