using System.Numerics;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using CableFit.Core.Dynamics;
using CableFit.Core.Results;
using CableFit.Core.Spectra;
using CableFit.Core.Uncertainty;
using CableFit.Core.Vibration;
using CableFit.Core.Views;

namespace CableFit.Formats.Output;

/// <summary>The JSON files of all commands. A number that does not exist is null.</summary>
internal static class ResultJson
{
    public const int Format = 1;

    // All frequencies are listed, but the shapes of a fine model would fill megabytes.
    private const int MostShapes = 50;

    public static string Fit(FitResult result)
    {
        ResultSummary summary = ResultSummary.Of(result);
        Rig rig = result.Model.ToRig();
        return Document(
            new JsonObject
            {
                ["name"] = result.Experiment.Name,
                ["status"] = Quantity.Name(result.Status),
                ["verdict"] = new JsonObject
                {
                    ["trust"] = Quantity.Name(summary.Trust),
                    ["message"] = summary.Verdict,
                },
                ["parameters"] = Parameters(result.Values.Where(value => value.Owner is null)),
                ["root_type"] = Quantity.Name(result.Model.Root),
                ["model_choice"] = List(result.Findings, finding => new JsonObject
                {
                    ["term"] = finding.Change.Name,
                    ["description"] = finding.Change.Words,
                    ["error"] = Number(finding.ErrorWith),
                    ["error_without"] = Number(finding.ErrorWithout),
                    ["gain"] = Number(finding.Gain),
                    ["gain_needed"] = Number(finding.Needed),
                    ["kept"] = finding.IsKept,
                }),
                ["error"] = Error(result.Error),
                ["warnings"] = Warnings(result.Warnings),
                ["links"] = result.Model.LinkCount,
                ["joints"] = new JsonObject
                {
                    ["stiffness"] = List(rig.Joints.Select(joint => joint.Stiffness)),
                    ["damping"] = List(rig.Joints.Select(joint => joint.Damping)),
                },
                ["equivalent_linear"] = List(result.Equivalents, equivalent => new JsonObject
                {
                    ["amplitude"] = equivalent.Amplitude,
                    ["frequency"] = Number(equivalent.Frequency),
                    ["damping_ratio"] = Number(equivalent.DampingRatio),
                    ["bending_stiffness"] = Number(equivalent.BendingStiffness),
                    ["bending_damping"] = Number(equivalent.BendingDamping),
                }),
                ["equivalent_amplitude"] = result.MainEquivalent?.Amplitude,
                ["correlations"] = result.Correlations is null
                    ? null
                    : new JsonObject
                    {
                        ["names"] = List(result.Values, value => value.Name),
                        ["matrix"] = List(result.Correlations, List),
                    },
                ["refinement"] = List(result.Refinements, step => new JsonObject
                {
                    ["links"] = step.Links,
                    ["values"] = new JsonObject(
                        step.Values.Select(value => KeyValuePair.Create(value.Name, Number(value.Value)))
                    ),
                }),
                ["reduction"] = result.Reduction is { } reduction ? Reduction(reduction, result) : null,
                ["recordings"] = List(result.Recordings, recording => Recording(recording, result)),
                ["method"] = Quantity.Name(result.Experiment.Fit.Method),
                ["objective"] = Quantity.Name(result.Experiment.Fit.Objective),
                ["evaluations"] = result.Evaluations,
                ["timings"] = new JsonObject(
                    result.Provenance.Timings.Select(timing =>
                        KeyValuePair.Create(timing.Part, Number(Math.Round(timing.Seconds, 3)))
                    )
                ),
                ["inputs"] = List(result.Provenance.Inputs, input => new JsonObject
                {
                    ["file"] = input.Name,
                    ["sha256"] = input.Sha256,
                }),
            }
        );
    }

    public static string Modes(ModalStudy study)
    {
        Modes modes = study.Modes;
        static JsonArray Roots(Complex[] roots) => List(roots, root => List([root.Real, root.Imaginary]));
        JsonObject Shape(Mode mode)
        {
            var shape = new JsonObject { ["angles"] = List(mode.Angles) };
            foreach (char axis in "xyz"[..modes.Rig.Dimensions])
                shape[$"{axis}"] = List(modes.Movements(mode).Select(movement => movement[axis - 'x']));
            return shape;
        }
        return Document(
            new JsonObject
            {
                ["frequencies"] = List(modes.All.Select(mode => mode.Frequency)),
                ["damping_ratios"] = List(modes.All.Select(mode => mode.DampingRatio)),
                ["stuck_frequencies"] = study.Stuck is null
                    ? null
                    : List(study.Stuck.All.Select(mode => mode.Frequency)),
                ["stuck_damping_ratios"] = study.Stuck is null
                    ? null
                    : List(study.Stuck.All.Select(mode => mode.DampingRatio)),
                ["exact_frequencies"] = study.Exact.Length > 0 ? List(study.Exact) : null,
                ["poles"] = study.Arm is null ? null : Roots(study.Arm.Poles),
                ["zeros"] = study.Arm is { } arm
                    ? new JsonObject { ["hub"] = Roots(arm.HubZeros), ["tip"] = Roots(arm.TipZeros) }
                    : null,
                ["static_angles"] = List(modes.Pose),
                ["shapes"] = List(modes.All.Take(MostShapes), Shape),
            }
        );
    }

    public static string Track(IReadOnlyList<TrackedRecording> tracked) =>
        Document(
            new JsonObject
            {
                ["warnings"] = Warnings(tracked.SelectMany(item => item.Recording.Warnings)),
                ["recordings"] = List(tracked, item =>
                {
                    JsonObject node = Source(item.Recording, item.HasScale ? item.View : null);
                    node["release"] = Number(item.Survey.Release?.Time ?? double.NaN);
                    return node;
                }),
            }
        );

    public static string Calibration(Calibration calibration) =>
        Document(
            new JsonObject
            {
                ["fx"] = calibration.Lens.Focal.X,
                ["fy"] = calibration.Lens.Focal.Y,
                ["cx"] = calibration.Lens.Center.X,
                ["cy"] = calibration.Lens.Center.Y,
                ["distortion"] = List(calibration.Lens.Distortion),
                ["rms"] = calibration.Rms,
                ["width"] = calibration.Lens.Width,
                ["height"] = calibration.Lens.Height,
                ["views"] = calibration.Views,
                ["warnings"] = Warnings(calibration.Warnings),
            }
        );

    private static string Document(JsonObject content)
    {
        content.Insert(0, "format", Format);
        content.Insert(1, "version", Provenance.Version);
        using var buffer = new MemoryStream();
        using (
            var writer = new Utf8JsonWriter(
                buffer,
                new JsonWriterOptions
                {
                    Indented = true,
                    NewLine = "\n",
                    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            )
        )
            content.WriteTo(writer);
        return System.Text.Encoding.UTF8.GetString(buffer.ToArray()) + "\n";
    }

    private static JsonObject Parameters(IEnumerable<FittedValue> values) =>
        new(
            values
                .GroupBy(value => value.Parameter)
                .Select(key => KeyValuePair.Create(key.Key.Key, (JsonNode?)Parameter([.. key])))
        );

    private static JsonObject OwnParameters(RecordingFit recording, FitResult result)
    {
        JsonObject own = Parameters(result.OwnValuesOf(recording));
        foreach (var (key, fields) in own)
            fields!["fitted"] = recording.Swing.SetUp.Free.Any(free => free.Key == key);
        return own;
    }

    private static JsonObject Parameter(FittedValue[] values)
    {
        JsonNode? Field(Func<FittedValue, JsonNode?> field) =>
            values[0].Parameter.IsList ? List(values, field) : field(values[0]);
        return new JsonObject
        {
            ["value"] = Field(value => Number(value.Value)),
            ["unit"] = values[0].Parameter.Unit,
            ["low"] = Field(value => Number(value.Low)),
            ["high"] = Field(value => Number(value.High)),
            ["determined"] = Field(value => value.IsDetermined),
            ["low_is_bound"] = Field(value => value.IsLowOpen),
            ["high_is_bound"] = Field(value => value.IsHighOpen),
        };
    }

    private static JsonObject Source(Recording recording, View? view) =>
        new()
        {
            ["name"] = recording.Source.Name,
            ["rows"] = recording.Tracks.Rows,
            ["rate"] = Number(1 / recording.Tracks.Interval),
            ["corrected_points"] = recording.Corrected.Count,
            ["color"] = recording.Footage?.ColorNames,
            ["slowed_by"] = recording.Footage?.SlowedBy,
            ["out_of_plane"] = recording.OutOfPlane is { } departure ? Error(departure) : null,
            ["seen"] = List(Enumerable.Range(0, recording.Tracks.Markers).Select(recording.Tracks.ShareSeen)),
            ["marker_noise"] = List(TrackNoise.ByMarker(recording.Tracks)),
            ["view"] = view is null
                ? null
                : new JsonObject
                {
                    ["origin"] = List(recording.ToFrame(0, view.Origin).Coordinates(recording.Tracks.Dimensions)),
                    ["scale"] = Number(view.Scale),
                    ["roll"] = Number(view.Roll),
                    ["stretch"] = List([view.Tilt.Stretch, view.Tilt.Shear]),
                    ["depth"] = Pair(view.Tilt.Depth),
                    ["tilt"] = recording.Lens is { Distortion.Length: > 0 } lens
                        ? Number(view.AngleToPlane(lens))
                        : null,
                },
        };

    private static JsonObject Recording(RecordingFit recording, FitResult result)
    {
        JsonObject node = Source(recording.Recording, recording.View);
        node["use"] = recording.IsCheck ? "check" : "fit";
        node["parameters"] = OwnParameters(recording, result);
        node["own_fit"] = recording.Alone is { } alone
            ? new JsonObject { ["parameters"] = Parameters(alone.Values), ["mean_error"] = Number(alone.MeanError) }
            : null;
        var (start, rig) = (recording.Start, recording.Trial.Rig);
        node["start"] = new JsonObject
        {
            ["shape"] = Quantity.Name(start.Shape == StartShape.Angles ? StartShape.Measured : start.Shape),
            ["time"] = Number(recording.Trial.StartTime),
            ["tip"] = List(rig.Nodes(recording.Trial.Start.Angles)[^1].Coordinates(rig.Dimensions)),
            ["clock"] = Number(start.Clock),
            ["pluck"] =
                start.Shape == StartShape.Plucked && start.PluckedBy is null
                    ? new JsonObject
                    {
                        ["at"] = start.Pluck.At,
                        ["force"] = List(start.Pluck.Force.Coordinates(rig.Dimensions)),
                    }
                    : null,
            ["angles"] = List(recording.Trial.Start.Angles),
            ["rates"] = List(recording.Trial.Start.Rates),
            ["friction"] = recording.Trial.Start.Frictions is { } frictions
                ? List(frictions, moment => rig.Dimensions == 2 ? Number(moment.Z) : List(moment.Coordinates(3)))
                : null,
            ["twist"] = rig.HoldsTwist ? start.Twist : null,
        };
        node["error"] = Error(recording.Error);
        node["marker_errors"] = List(Enumerable.Range(0, recording.Measured.Markers), marker =>
            Error(ErrorSummary.Of(recording.DistancesOf(marker)))
        );
        node["noise"] = Number(recording.Noise);
        node["wild_points"] = recording.Wild.Count(isWild => isWild);
        EnergyFlow energy = recording.Forces.Value.Flow;
        node["energy_lost"] = new JsonObject
        {
            ["root"] = Number(energy.Root),
            ["joints"] = Number(energy.Joints),
            ["drag"] = Number(energy.Drag),
            ["friction"] = Number(energy.Friction),
        };
        node["energy_supplied"] = Number(energy.Supplied);
        node["cycles"] = recording.ByAmplitude is { } study
            ? new JsonObject
            {
                ["marker"] = study.Marker + 1,
                ["measured"] = Cycles(study.Measured),
                ["model"] = Cycles(study.Model),
            }
            : null;
        node["peaks"] = List(
            recording.Spectra.SelectMany(
                spectrum => spectrum.Peaks,
                (spectrum, peak) =>
                    new JsonObject
                    {
                        ["marker"] = spectrum.Marker + 1,
                        ["coordinate"] = spectrum.Coordinate.ToString(),
                        ["frequency"] = Number(peak.Measured.Frequency),
                        ["amplitude"] = Number(peak.Measured.Amplitude),
                        ["model_frequency"] = Number(peak.Model?.Frequency ?? double.NaN),
                        ["model_amplitude"] = Number(peak.Model?.Amplitude ?? double.NaN),
                    }
            ),
            peak => peak
        );
        return node;
    }

    private static JsonObject Cycles(Cycle[] cycles) =>
        new()
        {
            ["amplitude"] = List(cycles.Select(cycle => cycle.Amplitude)),
            ["frequency"] = List(cycles.Select(cycle => cycle.Frequency)),
            ["damping_ratio"] = List(cycles.Select(cycle => cycle.DampingRatio)),
        };

    private static JsonObject Reduction(Reduction reduction, FitResult result) =>
        new()
        {
            ["fine_links"] = reduction.Fine.Rig.Count,
            ["speed_up"] = Number(reduction.SpeedUp),
            ["check_error"] = Error(result.Recordings[^1].Error),
            ["fine_frequencies"] = List(
                reduction.Fine.All.Take(reduction.Reduced.All.Length).Select(mode => mode.Frequency)
            ),
            ["frequencies"] = List(reduction.Reduced.All.Select(mode => mode.Frequency)),
            ["series"] = List(reduction.Series, step => new JsonObject
            {
                ["links"] = step.Links,
                ["error"] = Number(step.Error),
                ["check_error"] = Number(step.CheckError),
                ["speed_up"] = Number(step.SpeedUp),
            }),
        };

    private static JsonArray Warnings(IEnumerable<Warning> warnings) =>
        List(warnings, warning => new JsonObject { ["code"] = warning.Code, ["message"] = warning.Message });

    private static JsonObject Error(ErrorSummary error) =>
        new()
        {
            ["mean"] = Number(error.Mean),
            ["rms"] = Number(error.Rms),
            ["max"] = Number(error.Max),
        };

    private static JsonArray Pair(Point point) => List([point.X, point.Y]);

    private static JsonNode? Number(double value) => double.IsFinite(value) ? value : null;

    private static JsonArray List(IEnumerable<double> values) => List(values, Number);

    private static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> node) => new([.. items.Select(node)]);
}
