using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Results;

namespace CableFit.Formats.Experiments;

/// <summary>Writes the parts of a fitted.toml that do not depend on what the model is of.</summary>
/// <param name="toml">The file so far.</param>
/// <param name="result">Of the fit.</param>
/// <param name="folder">That the file is in. With none, it names no files.</param>
internal sealed class FitWriter(TomlWriter toml, ModelFit result, string? folder)
{
    // Of a row. Times in files are rounded, and this keeps the last one.
    private const double RowRounding = 0.01;

    private Experiment Experiment => result.Experiment;

    public string? Relative(string? path) => folder is null || path is null ? null : Paths.Relative(folder, path);

    public void AddHeading()
    {
        toml.Comment($"Fitted by CableFit {Provenance.Version}. {Verdict.Of(result).Headline}");
        toml.Add(Keys.Format, ExperimentReader.Format);
        toml.Add(Keys.Name, Experiment.Name);
    }

    public void AddColors(string prefix, MarkerColor[] colors)
    {
        if (colors.Length > 0)
            toml.Add(
                prefix + Keys.MarkersColor,
                colors is [var only] ? only.ToText() : colors.Select(color => color.ToText())
            );
    }

    public void AddCamera()
    {
        toml.Add(Keys.CameraCalibration, Relative(Experiment.Camera.CalibrationPath));
        if (Experiment.Camera.LensModel is { } lensModel)
            toml.Add(Keys.CameraLensModel, Quantity.Name(lensModel));
        toml.Add(Keys.CameraCaptureRate, Experiment.Camera.CaptureRate);
    }

    public void AddSimulation(RecordingMatch recording)
    {
        // Six digits give the rate back as it was meant.
        Tracks tracks = recording.Measured;
        double measuredRate = Math.Round(tracks.Duration / tracks.Interval) / tracks.Duration;
        double rate = double.Parse(Invariant($"{measuredRate:G6}"), CultureInfo.InvariantCulture);
        double rows = Math.Floor((tracks.Times[^1] - recording.StartTime) * rate + RowRounding);
        toml.Add(Keys.SimulationDuration, rows / rate);
        toml.Add(Keys.SimulationRate, rate);
        toml.Add(Keys.SimulationTolerance, Experiment.Tolerance);
    }

    /// <summary>One table, with the further clips that it lists.</summary>
    public void AddRecording(RecordingSource recording, params RecordingSource[] listed)
    {
        string? FileOf(RecordingSource clip) =>
            clip.Supplied is null ? Relative(clip.Path) : $"{clip.Name}/{ResultNames.Supplied}";
        static object? OneOrList(string?[] paths) =>
            paths is [] or [_] ? paths.FirstOrDefault() : paths.Select(path => path ?? "");
        RecordingSource[] clips = [recording, .. listed];
        toml.NextEntry();
        toml.Add(Keys.RecordingFile, OneOrList(Array.ConvertAll(clips, FileOf)));
        toml.Add(Keys.RecordingSwing, recording.Swing);
        toml.Add(Keys.RecordingCalibration, OneOrList([.. clips.SelectMany(clip => clip.Lenses).Select(Relative)]));
        toml.Add(Keys.RecordingCaptureRate, recording.CaptureRate);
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

    public void AddFit(FitSettings fit, Parameter[] ownFree)
    {
        IEnumerable<string> Names(Parameter key) =>
            fit.Entries.GetValueOrDefault(key)?.Select(index => EntryNames.Of(key, index)) ?? [key.Key];
        toml.Add(Keys.FitFree, fit.Free.SelectMany(Names));
        toml.Add(Keys.FitMethod, Quantity.Name(fit.Method));
        if (fit.Objective != Objective.Own)
            toml.Add(Keys.FitObjective, Quantity.Name(fit.Objective));
        foreach (var (parameter, bounds) in fit.Bounds.Where(bound => fit.Free.Concat(ownFree).Contains(bound.Key)))
            toml.Add(Keys.BoundsPrefix + parameter.Key, new[] { bounds.Low, bounds.High });
    }

    public void AddUncertainty(Func<Parameter, bool> isStated)
    {
        foreach (var (parameter, (size, isShare)) in Experiment.Uncertainty.Given)
        {
            // An exact load that is not there says that there is none.
            if (size == 0 || isStated(parameter))
                toml.Add(Keys.UncertaintyPrefix + parameter.Key, isShare ? Invariant($"{100 * size:G12}%") : size);
        }
    }
}
