using System.Text.Json.Nodes;
using CableFit.Core.Assessment;
using CableFit.Core.Choice;
using CableFit.Core.Dynamics;
using CableFit.Core.Observation;
using CableFit.Core.Results;
using CableFit.Core.Uncertainty;
using CableFit.Core.Vibration;
using static CableFit.Formats.Output.ResultJson;

namespace CableFit.Formats.Output;

/// <summary>fit.json. <see cref="StoredResult"/> reads it back.</summary>
internal static class FitJson
{
    // Milliseconds.
    private const int TimingDecimals = 3;

    public static string Of(FitResult result)
    {
        var own = new JsonObject
        {
            ["material"] = result.Material is { } material ? Material(material) : null,
            ["root_type"] = Quantity.Name(result.Model.Root),
            ["model_choice"] = List(result.ModelChoices, Choice),
            ["causes"] = List(result.Has(FindingCodes.PoorFit) ? Core.Assessment.Cause.BestOf(result) : [], Cause),
            ["joints"] = Joints(result.Model.ToRig()),
            ["equivalent_linear"] = List(result.Equivalents, Equivalent),
            ["equivalent_amplitude"] = result.MainEquivalent?.Amplitude,
            ["refinement"] = List(result.Links.Series, Refinement),
            ["reduction"] = result.Reduction is { } reduction ? Reduction(reduction, result) : null,
            ["recordings"] = List(result.Recordings, recording => Recording(recording, result)),
        };
        return Of(result, own, new Suggestions(result));
    }

    /// <summary>What every fit has, about the fields that only its kind of model has.</summary>
    public static string Of(ModelFit result, JsonObject own, Suggestions? suggestions = null)
    {
        ResultSummary summary = Verdict.Summary(result);
        var content = new JsonObject
        {
            ["name"] = result.Experiment.Name,
            ["status"] = Quantity.Name(result.Status),
            ["verdict"] = new JsonObject
            {
                ["trust"] = Quantity.Name(summary.Trust),
                ["message"] = summary.Verdict,
                ["assumptions"] = summary.Assumptions,
            },
            ["parameters"] = Parameters(result.Values.Where(value => value.Owner is null)),
            ["stated"] = Map(result.Stated, number => number.Used.Name, Stated),
            ["error"] = Error(result.Error),
            ["warnings"] = WarningsOf(result.Findings, suggestions),
            ["links"] = result.LinkCount,
            ["correlations"] = result.Correlations is { } matrix ? Correlations(result.Values, matrix) : null,
        };
        foreach (var (name, node) in own)
            content[name] = node?.DeepClone();
        content["method"] = Quantity.Name(result.Experiment.Fit.Method);
        content["objective"] = Quantity.Name(result.Experiment.Fit.Objective);
        content["evaluations"] = result.Evaluations;
        content["timings"] = Map(
            result.Provenance.Timings,
            one => one.Part,
            one => Math.Round(one.Seconds, TimingDecimals)
        );
        content["inputs"] = List(result.Provenance.Inputs, Input);
        return Document(content);
    }

    /// <summary>What every fit says of a recording.</summary>
    /// <param name="match">The part that was fitted.</param>
    /// <param name="described">That part, or the whole that it stands for.</param>
    public static JsonObject Match(RecordingMatch match, Recording described)
    {
        JsonObject MarkerError(int marker) => Error(ErrorSummary.Of(match.DistancesOf(marker)));
        JsonObject node = FootageJson.Describe(described, match.View);
        node["used"] = List([match.Measured.Times[0], match.Measured.Times[^1]]);
        node["use"] = match.IsCheck ? "check" : "fit";
        node["error"] = Error(match.Error);
        node["marker_errors"] = List(Enumerable.Range(0, match.Measured.Markers), MarkerError);
        node["noise"] = Number(match.Noise);
        node["wild_points"] = match.IsOutlier.Count(isOutlier => isOutlier);
        node["peaks"] = new JsonArray([.. match.Spectra.SelectMany(spectrum => spectrum.Peaks, Peak)]);
        return node;
    }

    private static JsonObject Parameters(IEnumerable<FittedValue> values) =>
        Map(values.GroupBy(value => value.Parameter), key => key.Key.Key, key => Parameter([.. key]));

    private static JsonObject Parameter(FittedValue[] values)
    {
        JsonNode? Field(Func<FittedValue, JsonNode?> field) =>
            values[0].Parameter.IsList ? List(values, field) : field(values[0]);
        var node = new JsonObject
        {
            ["value"] = Field(value => Number(value.Value)),
            ["unit"] = values[0].Parameter.Unit,
            ["low"] = Field(value => Number(value.Low)),
            ["high"] = Field(value => Number(value.High)),
            ["total_low"] = Field(value => Number(value.TotalLow)),
            ["total_high"] = Field(value => Number(value.TotalHigh)),
            ["budget"] = Field(value =>
                Map(value.Budget, part => part.Source.Name, part => Number(value.ShareOf(part)))
            ),
            ["determined"] = Field(value => value.IsDetermined),
            ["low_is_bound"] = Field(value => value.IsLowOpen),
            ["high_is_bound"] = Field(value => value.IsHighOpen),
        };
        if (values[0].Parameter.IsPerEntry)
            node["names"] = Field(value => value.Name);
        return node;
    }

    private static JsonObject Material(Material material) =>
        new()
        {
            ["links"] = material.Links,
            ["parameters"] = Parameters(material.Values.Where(value => value.Owner is null)),
        };

    private static JsonObject Stated(StatedNumber number) =>
        new()
        {
            ["stated"] = number.Given.Stated,
            ["uncertainty"] = number.Given.HalfWidth,
            ["value"] = Number(number.Used.Value),
            ["unit"] = number.Given.Parameter.Unit,
            ["disagrees"] = number.Given.IsOverruled,
        };

    private static JsonObject Cause(Cause cause) =>
        new()
        {
            ["term"] = cause.Change.Name,
            ["description"] = cause.Change.Words,
            ["error"] = Number(cause.Error),
            ["values"] = Map(cause.Values, value => value.Name, value => Number(value.Value)),
        };

    private static JsonObject Choice(ChangeOutcome outcome) =>
        new()
        {
            ["term"] = outcome.Change.Name,
            ["description"] = outcome.Change.Words,
            ["error"] = Number(outcome.ErrorWith),
            ["error_without"] = Number(outcome.ErrorWithout),
            ["gain"] = Number(outcome.Gain),
            ["gain_needed"] = Number(outcome.Needed),
            ["kept"] = outcome.IsKept,
        };

    private static JsonObject Joints(Rig rig) =>
        new()
        {
            ["stiffness"] = List(rig.Joints.Select(joint => joint.Stiffness)),
            ["damping"] = List(rig.Joints.Select(joint => joint.Damping)),
        };

    private static JsonObject Equivalent(LinearEquivalent equivalent) =>
        new()
        {
            ["amplitude"] = equivalent.Amplitude,
            ["frequency"] = Number(equivalent.Frequency),
            ["damping_ratio"] = Number(equivalent.DampingRatio),
            ["bending_stiffness"] = Number(equivalent.BendingStiffness),
            ["bending_damping"] = Number(equivalent.BendingDamping),
        };

    private static JsonObject Correlations(FittedValue[] values, double[][] matrix) =>
        new() { ["names"] = List(values, value => value.Name), ["matrix"] = List(matrix, List) };

    private static JsonObject Refinement(Refinement step) =>
        new()
        {
            ["links"] = step.Links,
            ["values"] = Map(step.Values, value => value.Name, value => Number(value.Value)),
        };

    private static JsonObject Input(InputFile input) => new() { ["file"] = input.Name, ["sha256"] = input.Sha256 };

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
            ["series"] = List(reduction.Series, Step),
        };

    private static JsonObject Step(ReductionStep step) =>
        new()
        {
            ["links"] = step.Links,
            ["error"] = Number(step.Error),
            ["check_error"] = Number(step.CheckError),
            ["speed_up"] = Number(step.SpeedUp),
        };

    private static JsonObject Recording(RecordingFit recording, FitResult result)
    {
        EnergyFlow energy = recording.Forces.Value.Flow;
        WholeRecording whole = result.Wholes.First(one => one.Parts.Contains(recording));
        bool isFirst = ReferenceEquals(whole.Parts[0], recording);
        JsonObject node = Match(recording, isFirst ? whole.Recording : recording.Recording);
        node["part_of"] = isFirst ? null : whole.Recording.Source.Name;
        node["cameras"] = List(recording.Cameras, CameraJson.Of);
        node["estimated_depth"] = result.DepthOf(recording);
        node["markers_at"] = List(recording.Trial.Rig.Markers);
        node["parameters"] = OwnParameters(recording, result);
        node["own_fit"] = recording.Alone is { } alone ? OwnFit(alone) : null;
        node["start"] = Start(recording.Start, recording.Trial);
        node["energy_lost"] = Losses(energy);
        node["energy_supplied"] = Number(energy.Supplied);
        node["cycles"] = recording.ByAmplitude is { } study ? Cycles(study) : null;
        return node;
    }

    private static JsonObject OwnParameters(RecordingFit recording, FitResult result)
    {
        JsonObject own = Parameters(result.OwnValuesOf(recording));
        foreach (var (key, fields) in own)
            fields!["fitted"] = recording.Dataset.SetUp.Free.Any(free => free.Key == key);
        return own;
    }

    private static JsonObject OwnFit(OwnFit alone) =>
        new() { ["parameters"] = Parameters(alone.Values), ["mean_error"] = Number(alone.MeanError) };

    private static JsonObject Start(Start start, Trial trial)
    {
        var (rig, state, _) = trial;
        JsonArray Vector(Point point) => List(point.Coordinates(rig.Dimensions));
        JsonNode? Moment(Point moment) => rig.Dimensions == 2 ? Number(moment.Z) : Vector(moment);
        bool isByForce = start is { Shape: StartShape.Plucked, PluckedBy: null };
        return new JsonObject
        {
            ["shape"] = Quantity.Name(start.Shape == StartShape.Angles ? StartShape.Measured : start.Shape),
            ["time"] = Number(trial.StartTime),
            ["tip"] = Vector(rig.Nodes(state.Angles)[^1]),
            ["clock"] = Number(start.Clock),
            ["pluck"] = isByForce
                ? new JsonObject { ["at"] = start.Pluck.At, ["force"] = Vector(start.Pluck.Force) }
                : null,
            ["angles"] = List(state.Angles),
            ["rates"] = List(state.Rates),
            ["friction"] = state.Frictions is { } frictions ? List(frictions, Moment) : null,
            ["twist"] = rig.HoldsTwist ? start.Twist : null,
        };
    }

    private static JsonObject Losses(EnergyFlow energy) =>
        new()
        {
            ["root"] = Number(energy.Root),
            ["joints"] = Number(energy.Joints),
            ["drag"] = Number(energy.Drag),
            ["friction"] = Number(energy.Friction),
        };

    private static JsonObject Cycles(AmplitudeStudy study) =>
        new()
        {
            ["marker"] = study.Marker + 1,
            ["measured"] = Cycles(study.Measured),
            ["model"] = Cycles(study.Model),
        };

    private static JsonObject Cycles(Cycle[] cycles) =>
        new()
        {
            ["amplitude"] = List(cycles.Select(cycle => cycle.Amplitude)),
            ["frequency"] = List(cycles.Select(cycle => cycle.Frequency)),
            ["damping_ratio"] = List(cycles.Select(cycle => cycle.DampingRatio)),
        };

    private static JsonObject Peak(SpectrumComparison spectrum, MatchedPeak peak) =>
        new()
        {
            ["marker"] = spectrum.Marker + 1,
            ["coordinate"] = spectrum.Coordinate.ToString(),
            ["frequency"] = Number(peak.Measured.Frequency),
            ["amplitude"] = Number(peak.Measured.Amplitude),
            ["model_frequency"] = Number(peak.Model?.Frequency),
            ["model_amplitude"] = Number(peak.Model?.Amplitude),
        };
}
