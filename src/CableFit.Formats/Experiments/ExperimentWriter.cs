using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Results;

namespace CableFit.Formats.Experiments;

/// <summary>Writes experiment files.</summary>
internal sealed class ExperimentWriter
{
    private readonly TomlWriter toml = new();
    private readonly FitResult result;
    private readonly string? folder;
    private readonly FitWriter shared;

    private ExperimentWriter(FitResult result, string? folder) =>
        (this.result, this.folder, shared) = (result, folder, new FitWriter(toml, result, folder));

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

        shared.AddHeading();
        modelWriter.Write(
            PathOfEnd(Experiment.RootPath, result.HasOwnRootPath, ResultNames.RootPath),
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
            shared.AddCamera();
            modelWriter.AddValues(Keys.CameraReadoutTime.Table);
        }
        AddStart(result.Recordings[0]);
        shared.AddSimulation(result.Recordings[0]);
        var tables = Experiment
            .Recordings.Zip(named)
            .SelectMany(
                swing => swing.First.Clips.GroupBy(clip => clip.Entry),
                (swing, clips) => (Clips: clips.ToArray(), Fit: swing.Second)
            );
        foreach (var (clips, fit) in tables.OrderBy(table => table.Clips[0].Entry))
        {
            shared.AddRecording(clips[0], clips[1..]);
            if (clips[0].Entry == fit.Recording.Source.Entry)
                AddSetUp(fit.Dataset.SetUp with { Markers = fit.Cable.Markers }, markers);
            else
                shared.AddColors(Keys.OwnPrefix, clips[0].SetUp.Colors ?? []);
            AddOwnKind([.. fit.Recording.Clips.Where(clip => clip.Source.Entry == clips[0].Entry)]);
        }

        shared.AddFit(Experiment.Fit, [.. named.SelectMany(fit => fit.Dataset.SetUp.Free)]);
        shared.AddUncertainty(key => named.Select(fit => fit.Cable).DefaultIfEmpty(model).Any(own => own.Has(key)));
        return toml.ToString();
    }

    // An end that followed its marker or a mechanism has the path that the fit wrote.
    private string? PathOfEnd(string? given, bool follows, string written) =>
        follows && folder is not null ? $"{result.Recordings[0].Name}/{written}" : shared.Relative(given);

    private void AddMarkers(string prefix, MarkerLayout? markers, MarkerColor[] colors)
    {
        if (markers?.At is { } at)
            toml.Add(prefix + Keys.MarkersAt, at);
        else
            toml.Add(prefix + Keys.MarkersCount, markers?.Count);
        shared.AddColors(prefix, colors);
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
    private void AddOwnKind(Recording[] clips)
    {
        MarkerKind? kind = clips.All(clip => clip.IsLine) ? MarkerKind.None : null;
        if ((kind ?? clips[0].Source.SetUp.Kind) is { } own && own != Experiment.Kind)
            toml.Add(Keys.OwnPrefix + Keys.MarkersKind, Quantity.Name(own));
    }
}
