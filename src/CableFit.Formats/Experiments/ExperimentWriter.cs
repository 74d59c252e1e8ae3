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
        using var reader = new StreamReader(typeof(ExperimentWriter).Assembly.GetManifestResourceStream("template.toml")!);
        return reader.ReadToEnd();
    }

    /// <summary>The experiment with its identified values and its first recording's start, for a file in a folder. With no folder it names no files.</summary>
    public static string Fitted(FitResult result, string? folder)
    {
        var writer = new ExperimentWriter();
        writer.text.Append(Invariant($"# Fitted by CableFit {Provenance.Version}. {Verdict.Of(result).Headline}\n"));
        writer.Add("format", ExperimentReader.Format);
        writer.Add("name", result.Experiment.Name);
        writer.AddModel(result.Model, result.Experiment.Colors);
        if (folder is not null)
            writer.AddCamera(result.Experiment.Camera, result.Model, folder);
        writer.AddSwing(result.Recordings[0], result.Experiment.Tolerance);
        foreach (RecordingSource recording in result.Reduction is null && folder is not null ? result.Experiment.Recordings : [])
            writer.AddRecording(recording, folder!);
        writer.AddFit(result.Experiment.Fit);
        return writer.text.ToString();
    }

    /// <summary>A value as TOML.</summary>
    public static string Format(object value) =>
        value switch
        {
            string words =>
                $"\"{string.Concat(words.Select(letter => letter is '"' or '\\' ? $"\\{letter}" : char.IsControl(letter) ? Invariant($"\\u{(int)letter:X4}") : letter.ToString()))}\"",
            Point point => Format(new[] { point.X, point.Y }),
            System.Collections.IEnumerable items => $"[{string.Join(", ", items.Cast<object>().Select(Format))}]",
            double number when double.IsInfinity(number) => number > 0 ? "inf" : "-inf",
            _ => Invariant($"{value:G12}"),
        };

    private void AddModel(CableModel model, MarkerColor[] colors)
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
        AddValues("joints.");
        AddValues("environment.");
        Add(model.Markers!.At is null ? "markers.count" : "markers.at", (object?)model.Markers.At ?? model.Markers.Count);
        if (colors.Length > 0)
            Add("markers.color", colors.Length == 1 ? colors[0].ToText() : colors.Select(color => color.ToText()));
    }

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
        if (start.Given is { } state)
        {
            Add("start.angles", state.Angles);
            Add("start.rates", state.Rates);
        }
        else
        {
            Add("start.tip", start.Tip);
        }

        // Times in files are rounded. Six digits give the rate back as it was meant, and the slack keeps the last row.
        Tracks tracks = recording.Measured;
        double rate = double.Parse(Invariant($"{Math.Round(tracks.Duration / tracks.Interval) / tracks.Duration:G6}"), CultureInfo.InvariantCulture);
        Add("simulation.duration", Math.Floor((tracks.Times[^1] - recording.Trial.StartTime) * rate + 0.01) / rate);
        Add("simulation.rate", rate);
        Add("simulation.tolerance", tolerance);
    }

    private void AddRecording(RecordingSource recording, string folder)
    {
        table = "";
        Add("recording.file", recording.Supplied is null ? Paths.Relative(folder, recording.Path) : $"{recording.Name}/{ResultFiles.Supplied}");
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
            double[] root = recording.OriginDepth is { } depth ? [origin.X, origin.Y, depth] : [origin.X, origin.Y];
            Add("recording.origin", root.Select(value => recording.IsOriginInMetres ? Invariant($"{value:G12} m") : (object)value));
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

    private void AddFit(FitSettings fit)
    {
        Add("fit.free", fit.Free.Select(parameter => parameter.Key));
        Add("fit.method", Quantity.Name(fit.Method));
        if (fit.Objective != Objective.Own)
            Add("fit.objective", Quantity.Name(fit.Objective));
        foreach (var (parameter, bounds) in fit.Bounds)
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
