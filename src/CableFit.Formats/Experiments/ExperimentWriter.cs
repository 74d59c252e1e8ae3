using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Results;

namespace CableFit.Formats.Experiments;

/// <summary>Writes experiment files.</summary>
internal sealed class ExperimentWriter
{
    // Of a row. Times in files are rounded, and this keeps the last one.
    private const double RowRounding = 0.01;

    private readonly TomlWriter toml = new();
    private readonly FitResult result;
    private readonly string? folder;

    private ExperimentWriter(FitResult result, string? folder) => (this.result, this.folder) = (result, folder);

    private Experiment Experiment => result.Experiment;

    /// <summary>A commented file to start from.</summary>
    public static string Template()
    {
        using var reader = new StreamReader(
            typeof(ExperimentWriter).Assembly.GetManifestResourceStream("template.toml")!
        );
        return reader.ReadToEnd();
    }

    /// <summary>An experiment that only names a recording.</summary>
    public static string ForRecording(string file)
    {
        var toml = new TomlWriter();
        toml.Add(Keys.Format, ExperimentReader.Format);
        toml.Add(Keys.RecordingFile, file);
        return toml.ToString();
    }

    /// <summary>
    /// The experiment with its identified values and its first recording's start, for a file in a folder. With no
    /// folder it names no files.
    /// </summary>
    public static string Fitted(FitResult result, string? folder) => new ExperimentWriter(result, folder).Write();

    private string Write()
    {
        bool namesRecordings = result.Reduction is null && folder is not null;
        CableModel model = namesRecordings ? result.Shared : result.Model;
        RecordingFit[] named = namesRecordings ? result.Recordings : [];
        var modelWriter = new ModelWriter(toml, model);

        toml.Comment($"Fitted by CableFit {Provenance.Version}. {Verdict.Of(result).Headline}");
        toml.Add(Keys.Format, ExperimentReader.Format);
        toml.Add(Keys.Name, Experiment.Name);
        modelWriter.Write(
            PathOfEnd(Experiment.RootPath, result.Model.FollowsRoot, ResultNames.RootPath),
            PathOfEnd(Experiment.FarPath, result.Model.FollowsFarEnd, ResultNames.FarPath)
        );
        MarkerLayout? markers = named
            .Select(fit => fit.Cable.Markers)
            .FirstOrDefault(own => own!.Count == model.Markers?.Count)
            ?? model.Markers;
        AddMarkers("", markers, Experiment.Colors);
        if (namesRecordings && Experiment.Kind != MarkerKind.Auto)
            toml.Add(Keys.MarkersKind, Quantity.Name(Experiment.Kind));
        if (folder is not null)
        {
            toml.Add(Keys.CameraCalibration, Relative(Experiment.Camera.CalibrationPath));
            if (Experiment.Camera.LensModel is { } lensModel)
                toml.Add(Keys.CameraLensModel, Quantity.Name(lensModel));
            toml.Add(Keys.CameraCaptureRate, Experiment.Camera.CaptureRate);
            modelWriter.AddValues(Keys.CameraReadoutTime.Table);
        }
        AddStart(result.Recordings[0]);
        AddSimulation(result.Recordings[0]);
        foreach (var (recording, fit) in Experiment.Recordings.Zip(named))
        {
            AddRecording(recording);
            AddSetUp(fit.Dataset.SetUp with { Markers = fit.Cable.Markers }, markers);
            AddOwnKind(fit.Recording);
        }
        AddFit(Experiment.Fit, [.. named.SelectMany(fit => fit.Dataset.SetUp.Free)]);
        AddUncertainty(named.Length > 0 ? named.Select(fit => fit.Cable) : [model]);
        return toml.ToString();
    }

    private void AddUncertainty(IEnumerable<CableModel> models)
    {
        foreach (var (parameter, (size, isShare)) in Experiment.Uncertainty.Given)
        {
            // An exact load that is not there says that there is none.
            if (size == 0 || models.Any(model => model.Has(parameter)))
                toml.Add(Keys.UncertaintyPrefix + parameter.Key, isShare ? Invariant($"{100 * size:G12}%") : size);
        }
    }

    private string? Relative(string? path) => folder is null || path is null ? null : Paths.Relative(folder, path);

    // An end that followed its marker has the path that the fit wrote.
    private string? PathOfEnd(string? given, bool follows, string written) =>
        follows && folder is not null ? $"{result.Recordings[0].Name}/{written}" : Relative(given);

    private void AddMarkers(string prefix, MarkerLayout? markers, MarkerColor[] colors)
    {
        if (markers?.At is { } at)
            toml.Add(prefix + Keys.MarkersAt, at);
        else
            toml.Add(prefix + Keys.MarkersCount, markers?.Count);
        if (colors.Length > 0)
            toml.Add(
                prefix + Keys.MarkersColor,
                colors is [var only] ? only.ToText() : colors.Select(color => color.ToText())
            );
    }

    private void AddStart(RecordingFit recording)
    {
        var (start, rig) = (recording.Start, recording.Trial.Rig);
        toml.Add(Keys.StartShape, Quantity.Name(start.Shape));
        if (start.Shape == StartShape.Angles)
        {
            AddState(recording.Trial.Start, rig);
        }
        else if (start.Shape == StartShape.Plucked)
        {
            toml.Add(Keys.StartPluckAt, start.Pluck.At);
            toml.Add(
                start.PluckedBy is null ? Keys.StartPluckForce : Keys.StartPluck,
                start.PluckedBy ?? start.Pluck.Force
            );
        }
        else if (start.Shape != StartShape.Hanging && !rig.Ends.IsHeld)
        {
            toml.Add(Keys.StartTip, start.Tip);
            if (start.TipVelocity != default)
                toml.Add(Keys.StartTipVelocity, start.TipVelocity);
        }
        if (start.Twist != 0)
            toml.Add(Keys.StartTwist, start.Twist);
        if (start.Clock != 0)
            toml.Add(Keys.StartTime, start.Clock);
    }

    private void AddState(ChainState state, Rig rig)
    {
        object PerLink(double[] values) =>
            rig.Dimensions == 2 ? values : Numbers.Generate(rig.Count, i => new[] { values[i], values[rig.Count + i] });
        object PerJoint(Point moment) => rig.Dimensions == 2 ? moment.Z : moment.Coordinates(3);
        toml.Add(Keys.StartAngles, PerLink(state.Angles));
        toml.Add(Keys.StartRates, PerLink(state.Rates));
        toml.Add(Keys.StartFriction, state.Frictions?.Select(PerJoint));
    }

    private void AddSimulation(RecordingFit recording)
    {
        // Six digits give the rate back as it was meant.
        Tracks tracks = recording.Measured;
        double measuredRate = Math.Round(tracks.Duration / tracks.Interval) / tracks.Duration;
        double rate = double.Parse(Invariant($"{measuredRate:G6}"), CultureInfo.InvariantCulture);
        double rows = Math.Floor((tracks.Times[^1] - recording.Trial.StartTime) * rate + RowRounding);
        toml.Add(Keys.SimulationDuration, rows / rate);
        toml.Add(Keys.SimulationRate, rate);
        toml.Add(Keys.SimulationTolerance, Experiment.Tolerance);
    }

    private void AddRecording(RecordingSource recording)
    {
        toml.NextEntry();
        toml.Add(
            Keys.RecordingFile,
            recording.Supplied is null ? Relative(recording.Path) : $"{recording.Name}/{ResultNames.Supplied}"
        );
        toml.Add(Keys.RecordingRate, recording.Rate);
        toml.Add(Keys.RecordingTimes, Relative(recording.TimesPath));
        if (double.IsFinite(recording.From))
            toml.Add(Keys.RecordingFrom, recording.From);
        if (double.IsFinite(recording.To))
            toml.Add(Keys.RecordingTo, recording.To);
        object Coordinate(double value) => recording.IsOriginInMetres ? Invariant($"{value:G12} m") : value;
        toml.Add(
            Keys.RecordingOrigin,
            recording.Origin?.Coordinates(recording.HasOriginDepth ? 3 : 2).Select(Coordinate)
        );
        toml.Add(Keys.RecordingRootNear, recording.RootNear);
        if (recording.Points.Length > 0)
            toml.Add(Keys.RecordingPoints, recording.Points.Select(point => point.Coordinates(2)));
        toml.Add(Keys.RecordingPointsTime, recording.PointsTime);
        if (recording.Region is var (left, top, right, bottom))
            toml.Add(Keys.RecordingRegion, new[] { left, top, right, bottom });
        toml.Add(Keys.RecordingCorrections, Relative(recording.CorrectionsPath));
        if ((recording.LengthUnit ?? recording.TimeUnit) is not null)
            toml.Add(Keys.RecordingUnits, new[] { recording.LengthUnit, recording.TimeUnit }.OfType<string>());
        if (recording.Columns.Length > 0)
            toml.Add(Keys.RecordingColumns, recording.Columns);
        toml.Add(Keys.RecordingUp, recording.Up?.ToString());
        if (recording.LeastLikelihood != RecordingSource.UsualLikelihood)
            toml.Add(Keys.RecordingLikelihood, recording.LeastLikelihood);
        if (recording.IsCheck)
            toml.Add(Keys.RecordingUse, "check");
    }

    private void AddSetUp(SetUp setUp, MarkerLayout? shared)
    {
        foreach (Parameter parameter in Parameter.All.Where(setUp.Values.ContainsKey))
            toml.Add(
                Keys.OwnPrefix + parameter.Key,
                parameter.IsList ? setUp.Values[parameter] : setUp.Values[parameter][0]
            );
        bool isShared =
            setUp.Markers?.Count == shared?.Count && (setUp.Markers?.At ?? []).SequenceEqual(shared?.At ?? []);
        AddMarkers(Keys.OwnPrefix, isShared ? null : setUp.Markers, setUp.Colors ?? []);
        if (setUp.Free.Count > 0)
            toml.Add(Keys.RecordingFree, setUp.Free.Select(parameter => parameter.Key));
    }

    // The count that is written for a line would otherwise be taken for one of markers.
    private void AddOwnKind(Recording recording)
    {
        MarkerKind? kind = recording.Footage?.Method == TrackingMethod.Line ? MarkerKind.None : null;
        if ((kind ?? recording.Source.SetUp.Kind) is { } own && own != Experiment.Kind)
            toml.Add(Keys.OwnPrefix + Keys.MarkersKind, Quantity.Name(own));
    }

    private void AddFit(FitSettings fit, Parameter[] ownFree)
    {
        toml.Add(Keys.FitFree, fit.Free.Select(parameter => parameter.Key));
        toml.Add(Keys.FitMethod, Quantity.Name(fit.Method));
        if (fit.Objective != Objective.Own)
            toml.Add(Keys.FitObjective, Quantity.Name(fit.Objective));
        foreach (var (parameter, bounds) in fit.Bounds.Where(bound => fit.Free.Concat(ownFree).Contains(bound.Key)))
            toml.Add(Keys.BoundsPrefix + parameter.Key, new[] { bounds.Low, bounds.High });
    }
}
