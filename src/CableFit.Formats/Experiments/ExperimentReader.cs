using CableFit.Core.Dynamics;
using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Formats.Tables;

namespace CableFit.Formats.Experiments;

/// <summary>Checks settings, and turns them into an experiment.</summary>
/// <param name="settings">As given.</param>
/// <param name="purpose">Says what must be there.</param>
/// <param name="counts">How many markers the recordings have turned out to have, by their names.</param>
internal sealed class ExperimentReader(
    Settings settings,
    Purpose purpose,
    IReadOnlyDictionary<string, int>? counts = null
)
{
    public const int Format = 1;

    // A few swings of any cable, as an ordinary camera would film them.
    private const double DefaultDuration = 10;
    private const double DefaultRate = 30;

    // In metres. A tighter one is lost in rounding, and a looser one no longer follows a swing.
    private const double TightestTolerance = 1e-10;
    private const double LoosestTolerance = 0.01;

    // Of a row. It keeps the last one when the duration is a whole number of rows but for rounding.
    private const double RowRounding = 1e-6;

    public Experiment Read()
    {
        if (settings[Keys.Format] is { } format && format.Whole(int.MaxValue) != Format)
            throw format.Refusal("is newer than this version of CableFit reads, which is 1. Update CableFit.");

        RecordingSource[] sources = Recordings();
        FitSettings fit = new FitReader(settings).Read();
        Experiment experiment = MechanismReader.IsAlone(settings) ? OfMechanism(sources, fit) : OfCable(sources, fit);
        CableModel model = purpose.UsesRecordings() ? experiment.For(experiment.Recordings[0]).Model : experiment.Model;
        return experiment with
        {
            Colors = MarkerReader.Colors(settings[Keys.MarkersColor], experiment.Model.Markers ?? model.Markers) ?? [],
            Kind = settings[Keys.MarkersKind]?.Choice<MarkerKind>() ?? MarkerKind.Auto,
            Camera = new Camera(
                settings.PathOf(Keys.CameraCalibration),
                settings[Keys.CameraCaptureRate]?.Number("Hz", Sign.Positive),
                settings[Keys.CameraLensModel]?.Choice<LensModel>()
            ),
            Times = Times(model.Markers?.Count ?? model.LinkCount),
            Tolerance = Tolerance(),
        };
    }

    public static double DurationOf(Settings settings)
    {
        double duration = settings[Keys.SimulationDuration]?.Number("s", Sign.NotNegative) ?? DefaultDuration;
        return duration <= Limits.Seconds
            ? duration
            : throw settings[Keys.SimulationDuration]!.Refusal(
                Invariant($"is past the limit of {Limits.Seconds} s. Shorten it.")
            );
    }

    private Experiment OfCable(RecordingSource[] sources, FitSettings fit)
    {
        var setUpReader = new SetUpReader(settings, purpose, purpose == Purpose.Fit ? fit.Free : []);
        var (shared, recordings) = setUpReader.Read(sources, CountMarkers, counts?.Values.Distinct().Count() > 1);
        CableModel model = purpose.UsesRecordings() ? recordings[0].SetUp.Applied(shared) : shared;
        var modelReader = new ModelReader(settings, purpose, []);
        return new Experiment(Name(), shared)
        {
            RefinesLinks = modelReader.RefinesLinks,
            HasUsualLinks = modelReader.HasUsualLinks(fit.Free),
            Uncertainty = UncertaintyReader.Read(settings, shared, recordings, purpose),
            Start = new StartReader(settings, model).Read(purpose),
            RootPath = modelReader.Ends.PathOf(DriveKeys.Root),
            FarPath = modelReader.Ends.PathOf(DriveKeys.FarEnd),
            Modes = ModesReader.Read(settings),
            Recordings = recordings,
            Fit = purpose is Purpose.Fit or Purpose.Reduce
                ? new FitReader(settings).Checked(fit, shared, recordings, purpose)
                : fit,
        };
    }

    private Experiment OfMechanism(RecordingSource[] sources, FitSettings fit) =>
        new(Name(), PointsAsMarkers.Of(settings, purpose.UsesRecordings() ? sources : []))
        {
            IsOfMechanism = true,
            Uncertainty = UncertaintyReader.OfMechanism(settings),
            Recordings = sources,
            Fit = new FitReader(settings).CheckedForMechanism(fit),
        };

    private RecordingSource[] Recordings()
    {
        RecordingSource[] recordings = Swings.Of(settings, new RecordingReader(settings).Read());
        RequireRigForCameras();
        if (recordings.Length == 0 && purpose.UsesRecordings())
            throw settings.Missing(Keys.RecordingFile);
        if (purpose == Purpose.Fit && recordings.All(recording => recording.IsCheck))
            throw settings[Keys.RecordingUse]!.Refusal(
                "is \"check\" for every recording, which leaves nothing to fit. Set it to \"fit\" for one."
            );
        return recordings;
    }

    private void RequireRigForCameras()
    {
        if (!purpose.UsesRecordings() || !Swings.HaveSeveralCameras(settings))
            return;
        if (MechanismReader.IsAlone(settings))
            throw new InputException(
                $"{settings.Source}: several cameras are placed by the cable that they film, and this is a "
                    + $"mechanism. Keep one clip in each recording.",
                Keys.RecordingSwing
            );
        if (settings[Keys.EnvironmentDimensions] is { Typed: "2" } flat)
            throw flat.Refusal(
                "is 2, but a swing that several cameras film is fitted in space. Remove it, or keep one clip.",
                Keys.RecordingSwing
            );
    }

    // Without the letters that XML cannot hold, since it goes into the exported model.
    private string Name()
    {
        object given = settings[Keys.Name]?.Value ?? Paths.Stem(settings.Source);
        string name = Convert.ToString(given, CultureInfo.InvariantCulture)!;
        return string.Concat(name.Select(letter => char.IsControl(letter) || letter >= '\ufffe' ? ' ' : letter));
    }

    private MarkerLayout CountMarkers(RecordingSource recording)
    {
        if (counts?.TryGetValue(recording.Name, out int count) == true)
            return new MarkerLayout(count);
        return InputFiles.KindOf(recording) == InputKind.Table
            ? new MarkerLayout(TracksReader.ReadRaw(recording).Names.Length)
            : MarkerLayout.Uncounted;
    }

    private double[] Times(int markers)
    {
        double rate = settings[Keys.SimulationRate]?.Number("Hz", Sign.Positive) ?? DefaultRate;
        if (purpose is not (Purpose.Simulate or Purpose.Reduce))
        {
            // It is not used, but a slip in it is still told.
            _ = settings[Keys.SimulationDuration]?.Number("s", Sign.NotNegative);
            return [];
        }
        double duration = DurationOf(settings);
        double rows = Math.Floor(duration * rate + RowRounding) + 1;
        if (rows > Limits.Rows || rows * markers > Limits.Points)
            throw new InputException(
                Invariant(
                    $"{settings.Source}: {Keys.SimulationDuration} and {Keys.SimulationRate} ask for {rows:G10} rows "
                        + $"of {markers} markers, past the limits of {Limits.Rows} rows and {Limits.Points} points. "
                        + $"Lower one of them."
                )
            );
        return Numbers.Generate((int)rows, row => row / rate);
    }

    private double Tolerance()
    {
        if (settings[Keys.SimulationTolerance] is not { } given)
            return SimulationOptions.DefaultTolerance;
        double tolerance = given.Number("m", Sign.Positive);
        if (tolerance is < TightestTolerance or > LoosestTolerance)
            throw given.Refusal(Invariant($"must lie between {TightestTolerance:0e0} and {LoosestTolerance} m."));
        return tolerance;
    }
}
