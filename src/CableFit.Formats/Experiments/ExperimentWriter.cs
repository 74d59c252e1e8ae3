using System.Text;
using CableFit.Core.Fitting;
using CableFit.Core.Results;
using CableFit.Formats.Output;

namespace CableFit.Formats.Experiments;

/// <summary>Writes experiment files.</summary>
internal sealed class ExperimentWriter
{
    private readonly StringBuilder text = new();
    private string table = "";

    private ExperimentWriter() { }

    /// <summary>A commented file to start from.</summary>
    public static string Template()
    {
        using var reader = new StreamReader(
            typeof(ExperimentWriter).Assembly.GetManifestResourceStream("template.toml")!
        );
        return reader.ReadToEnd();
    }

    /// <summary>The experiment with its identified values and its first recording's start, for a file in a folder. With no folder it names no files.</summary>
    public static string Fitted(FitResult result, string? folder)
    {
        var writer = new ExperimentWriter();
        writer.text.Append(Invariant($"# Fitted by CableFit {Provenance.Version}. {Verdict.Of(result).Headline}\n"));
        writer.Add("format", ExperimentReader.Format);
        writer.Add("name", result.Experiment.Name);
        string? PathOf(string? given, bool follows, string written) =>
            folder is null ? null
            : follows ? $"{result.Recordings[0].Name}/{written}"
            : given is null ? null
            : Paths.Relative(folder, given);
        bool namesRecordings = result.Reduction is null && folder is not null;
        CableModel model = namesRecordings ? result.Shared : result.Model;
        writer.AddModel(
            model,
            result.Experiment.Colors,
            PathOf(result.Experiment.RootPath, result.Model.FollowsRoot, ResultFiles.RootPath),
            PathOf(result.Experiment.FarPath, result.Model.FollowsFarEnd, ResultFiles.FarPath)
        );
        if (folder is not null)
            writer.AddCamera(result.Experiment.Camera, model, folder);
        writer.AddSwing(result.Recordings[0], result.Experiment.Tolerance);
        foreach (var (recording, fit) in result.Experiment.Recordings.Zip(namesRecordings ? result.Recordings : []))
        {
            writer.AddRecording(recording, folder!);
            writer.AddSetUp(fit.Swing.SetUp, model.Markers);
        }
        writer.AddFit(
            result.Experiment.Fit,
            [.. namesRecordings ? result.Recordings.SelectMany(fit => fit.Swing.SetUp.Free) : []]
        );
        return writer.text.ToString();
    }

    /// <summary>A value as TOML.</summary>
    public static string Format(object value) =>
        value switch
        {
            string words =>
                $"\"{string.Concat(words.Select(letter => letter is '"' or '\\' ? $"\\{letter}" : char.IsControl(letter) ? Invariant($"\\u{(int)letter:X4}") : letter.ToString()))}\"",
            bool flag => flag ? "true" : "false",
            Point point => Format(point.Coordinates(point.Z == 0 ? 2 : 3)),
            System.Collections.IEnumerable items => $"[{string.Join(", ", items.Cast<object>().Select(Format))}]",
            double number when double.IsInfinity(number) => number > 0 ? "inf" : "-inf",
            _ => Invariant($"{value:G12}"),
        };

    private void AddModel(CableModel model, MarkerColor[] colors, string? rootPath, string? farPath)
    {
        void AddValues(string wanted)
        {
            foreach (
                Parameter parameter in Parameter.All.Where(parameter =>
                    parameter.Key.StartsWith(wanted, StringComparison.Ordinal) && model.Has(parameter)
                )
            )
                Add(parameter.Key, parameter.IsList ? model.Values[parameter] : model.Value(parameter));
        }

        AddValues("cable.");
        if (model.RigidLinks is null)
            Add("cable.links", model.LinkCount);
        foreach (Link link in model.RigidLinks ?? [])
        {
            table = "";
            Add("link.length", link.Length);
            Add("link.mass", link.Mass);
            Add("link.center", link.Center);
            Add("link.inertia", link.Inertia);
        }
        Add("root.type", Quantity.Name(model.Root));
        AddValues("root.");
        AddSchedule("root.torque", model.Ends.Torque, torque => [torque.Z]);
        AddDrive("root", model.FollowsRoot, rootPath);
        if (model.Ends.IsHeld)
            Add("far_end.type", Quantity.Name(model.Ends.Far));
        AddValues("far_end.");
        AddSchedule("far_end.force", model.Ends.Force, force => force.Coordinates(model.Dimensions));
        AddSchedule("far_end.couple", model.Ends.Couple, couple =>
            model.Dimensions == 2 ? [couple.Z] : couple.Coordinates(3)
        );
        AddSchedule("far_end.twist", model.Ends.Twist, twist => [twist.Z]);
        AddDrive("far_end", model.FollowsFarEnd, farPath);
        AddValues("joints.");
        AddValues("environment.");
        if (model.Dimensions != 2)
            Add("environment.dimensions", model.Dimensions);
        AddValues("fluid.");
        if (!model.Current.IsStill)
            AddTable(
                "fluid.current",
                model.Current.Depths,
                model.Current.Velocities.Select(velocity => velocity.Coordinates(model.Dimensions))
            );
        AddValues("load.");
        AddMarkers("", model.Markers, colors);
    }

    private void AddMarkers(string prefix, MarkerLayout? markers, MarkerColor[] colors)
    {
        if (markers is not null)
            Add(prefix + (markers.At is null ? "markers.count" : "markers.at"), (object?)markers.At ?? markers.Count);
        if (colors.Length > 0)
            Add(
                prefix + "markers.color",
                colors.Length == 1 ? colors[0].ToText() : colors.Select(color => color.ToText())
            );
    }

    private void AddSetUp(SetUp setUp, MarkerLayout? shared)
    {
        foreach (Parameter parameter in Parameter.All.Where(setUp.Values.ContainsKey))
            Add(
                Keys.OwnPrefix + parameter.Key,
                parameter.IsList ? setUp.Values[parameter] : setUp.Values[parameter][0]
            );
        bool isShared =
            setUp.Markers?.Count == shared?.Count && (setUp.Markers?.At ?? []).SequenceEqual(shared?.At ?? []);
        AddMarkers(Keys.OwnPrefix, isShared ? null : setUp.Markers, setUp.Colors ?? []);
        if (setUp.Free.Count > 0)
            Add(Keys.OwnFree, setUp.Free.Select(parameter => parameter.Key));
    }

    private void AddDrive(string end, bool follows, string? path)
    {
        if (follows)
            Add($"{end}.follow", true);
        if (path is not null)
            Add($"{end}.path", path);
    }

    private void AddSchedule(string key, Schedule schedule, Func<Point, double[]> parts)
    {
        if (schedule.IsSteady)
            Add(key, parts(schedule.Steady) is [var only] ? only : parts(schedule.Steady));
        else if (!schedule.IsNone)
            AddTable(key, schedule.Times, schedule.Values.Select(parts));
    }

    private void AddTable(string key, double[] firsts, IEnumerable<double[]> rows) =>
        Add(key, firsts.Zip(rows, (first, row) => row.Prepend(first)));

    private void AddCamera(Camera camera, CableModel model, string folder)
    {
        if (camera.CalibrationPath is { } lens)
            Add("camera.calibration", Paths.Relative(folder, lens));
        if (camera.CaptureRate is { } rate)
            Add("camera.capture_rate", rate);
        if (model.Has(Parameter.ReadoutTime))
            Add(Parameter.ReadoutTime.Key, model.Value(Parameter.ReadoutTime));
    }

    private void AddSwing(RecordingFit recording, double tolerance)
    {
        Start start = recording.Start;
        Add("start.shape", Quantity.Name(start.Shape));
        var (rig, state, _) = recording.Trial;
        object PerLink(double[] values) =>
            rig.Dimensions == 2 ? values : Numbers.Generate(rig.Count, i => new[] { values[i], values[rig.Count + i] });
        (string, object)[] friction = state.Frictions is { } moments
            ? [("friction", moments.Select(moment => rig.Dimensions == 2 ? (object)moment.Z : moment.Coordinates(3)))]
            : [];
        (string, object)[] details = start.Shape switch
        {
            StartShape.Hanging => [],
            StartShape.Angles => [("angles", PerLink(state.Angles)), ("rates", PerLink(state.Rates)), .. friction],
            StartShape.Plucked =>
            [
                ("pluck_at", start.Pluck.At),
                start.PluckedBy is { } aside ? ("pluck", aside) : ("pluck_force", start.Pluck.Force),
            ],
            _ => rig.Ends.IsHeld ? []
            : start.TipVelocity == default ? [("tip", start.Tip)]
            : [("tip", start.Tip), ("tip_velocity", start.TipVelocity)],
        };
        foreach (
            var (key, value) in details.Concat(
                new (string, object Value)[] { ("twist", start.Twist), ("time", start.Clock) }.Where(extra =>
                    extra.Value is not 0.0
                )
            )
        )
            Add($"start.{key}", value);

        // Times in files are rounded. Six digits give the rate back as it was meant, and the slack keeps the last row.
        Tracks tracks = recording.Measured;
        double rate = double.Parse(
            Invariant($"{Math.Round(tracks.Duration / tracks.Interval) / tracks.Duration:G6}"),
            CultureInfo.InvariantCulture
        );
        Add("simulation.duration", Math.Floor((tracks.Times[^1] - recording.Trial.StartTime) * rate + 0.01) / rate);
        Add("simulation.rate", rate);
        Add("simulation.tolerance", tolerance);
    }

    private void AddRecording(RecordingSource recording, string folder)
    {
        table = "";
        Add(
            "recording.file",
            recording.Supplied is null
                ? Paths.Relative(folder, recording.Path)
                : $"{recording.Name}/{ResultFiles.Supplied}"
        );
        if (recording.Rate is { } rate)
            Add("recording.rate", rate);
        if (recording.TimesPath is { } times)
            Add("recording.times", Paths.Relative(folder, times));
        if (double.IsFinite(recording.From))
            Add("recording.from", recording.From);
        if (double.IsFinite(recording.To))
            Add("recording.to", recording.To);
        if (recording.Origin is { } origin)
        {
            double[] root = origin.Coordinates(recording.HasOriginDepth ? 3 : 2);
            Add(
                "recording.origin",
                root.Select(value => recording.IsOriginInMetres ? Invariant($"{value:G12} m") : (object)value)
            );
        }
        if (recording.RootNear is { } near)
            Add("recording.root_near", near);
        if (recording.CorrectionsPath is { } corrections)
            Add("recording.corrections", Paths.Relative(folder, corrections));
        string?[] units = [recording.LengthUnit, recording.TimeUnit];
        if (units.Any(unit => unit is not null))
            Add("recording.units", units.OfType<string>());
        if (recording.Columns.Length > 0)
            Add("recording.columns", recording.Columns);
        if (recording.Up is { } up)
            Add("recording.up", up.ToString());
        if (recording.LeastLikelihood != RecordingSource.UsualLikelihood)
            Add("recording.likelihood", recording.LeastLikelihood);
        if (recording.IsCheck)
            Add("recording.use", "check");
    }

    private void AddFit(FitSettings fit, Parameter[] ownFree)
    {
        Add("fit.free", fit.Free.Select(parameter => parameter.Key));
        Add("fit.method", Quantity.Name(fit.Method));
        if (fit.Objective != Objective.Own)
            Add("fit.objective", Quantity.Name(fit.Objective));
        foreach (var (parameter, bounds) in fit.Bounds.Where(bound => fit.Free.Concat(ownFree).Contains(bound.Key)))
            Add(Keys.BoundsPrefix + parameter.Key, new[] { bounds.Low, bounds.High });
    }

    // Opens the key's table unless it is open already.
    private void Add(string key, object value)
    {
        int dot = key.IndexOf('.');
        string owner = key[..Math.Max(0, dot)];
        if (owner != table)
            text.Append(Keys.IsRepeated(table = owner) ? $"\n[[{owner}]]\n" : $"\n[{owner}]\n");
        text.Append(key[(dot + 1)..]).Append(" = ").Append(Format(value)).Append('\n');
    }
}
