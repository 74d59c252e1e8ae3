using System.Diagnostics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CableFit.Cli;
using CableFit.Core.Observation;
using CableFit.Editing;
using CableFit.Formats.Experiments;
using CableFit.Formats.Output;
using CableFit.Formats.Tables;
using CableFit.Workflows;

namespace CableFit.Tests.Support;

internal sealed record Outcome(int Status, string Output, string Errors);

/// <summary>A test with a folder of its own, in which it can run the command line.</summary>
public abstract class Scratch : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("cablefit-test");

    /// <summary>
    /// What runs CableFit as a process. It may be another build, which reuses no batch or cache made by this one.
    /// </summary>
    internal static (string Host, string Assembly) Program { get; } =
        (
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            Environment.GetEnvironmentVariable("CABLEFIT_TEST_PROGRAM") ?? typeof(Terminal).Assembly.Location
        );

    public void Dispose()
    {
        folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>Real recordings are other people's data, and lie beside the checkout if at all.</summary>
    internal static string PublicData(string path)
    {
        string full = Path.Combine(Checkout.Root, "..", "shared", path);
        Skip.IfNot(Path.Exists(full), "The public data sets are not part of the repository.");
        return full;
    }

    /// <summary>A simulated file that another program's library wrote.</summary>
    internal static string Sample(string name) =>
        Path.Combine(Checkout.Root, "tests", "CableFit.Tests", "Samples", name);

    internal static string Dataset(string name) => Path.Combine(Checkout.Root, "datasets", name + ".toml");

    /// <summary>A stored fit of one recording, as the workbench plays it again.</summary>
    internal static Replay Replayed(string results, int recording = 0)
    {
        var job = new Job(Settings.Load(Path.Combine(results, "fitted.toml")));
        return (Replay)Replay.Load(job, StoredResult.Read(Path.Combine(results, "fit.json")), recording);
    }

    internal static double ReplayedError(string results, int recording = 0)
    {
        Replay replay = Replayed(results, recording);
        return replay.Run(replay.Fitted, default).Error;
    }

    internal static Outcome Run(params string[] arguments)
    {
        using StringWriter output = new(CultureInfo.CurrentCulture),
            errors = new(CultureInfo.CurrentCulture);
        int status = new Cli.Commands(
            new Terminal(output, errors, isLive: false, new StoppedClock()),
            CancellationToken.None
        ).Run(arguments);
        return new Outcome(status, output.ToString(), errors.ToString());
    }

    /// <summary>Runs the command line as a process of its own, with some environment variables changed.</summary>
    internal static Outcome RunApart(string[] arguments, params (string Name, string Value)[] environment) =>
        Finish(Start(arguments, environment));

    internal static Outcome Finish(Process started)
    {
        using Process process = started;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();

        // Whether there are lines of progress depends on how busy the machine is.
        string timeless = Regex.Replace(errors.Result, @"^after \d+ s: .*\n", "", RegexOptions.Multiline);
        return new Outcome(process.ExitCode, output, timeless);
    }

    internal static Process Start(string[] arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(Program.Host, [Program.Assembly, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment)
            start.Environment[name] = value;
        return Process.Start(start)!;
    }

    internal string At(string name) => Path.Combine(folder.FullName, name);

    internal string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(At(name))!);
        File.WriteAllText(At(name), text);
        return At(name);
    }

    internal string Write(string name, Tracks tracks)
    {
        using var text = new StringWriter(CultureInfo.CurrentCulture);
        TableWriter.Write(text, tracks);
        return Write(name, text.ToString());
    }

    /// <summary>Runs a command into the folder "out".</summary>
    internal Outcome Succeeds(params string[] arguments)
    {
        Outcome outcome = Run([.. arguments, "--out", At("out")]);
        Assert.True(outcome.Status == 0, outcome.Errors);
        return outcome;
    }

    internal void Refuses(string[] arguments, params string[] words)
    {
        Outcome outcome = Run([.. arguments, "--out", At("out")]);
        Assert.True(outcome.Status == 2, outcome.Output + outcome.Errors);
        Check.Mentions(Assert.Single(outcome.Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries)), words);
    }

    internal RawTracks Raw(string name) => TracksReader.ReadRaw(new RecordingSource("", At(name)));

    internal Tracks Table(string name) => Raw(name).Positions.ToTracks();

    /// <summary>One column of a table of numbers that has a header.</summary>
    internal double[] Column(string file, string name)
    {
        string[][] rows = [.. File.ReadLines(At(file)).Select(line => line.Split(','))];
        return
        [
            .. rows.Skip(1)
                .Select(row => double.Parse(row[Array.IndexOf(rows[0], name)], CultureInfo.InvariantCulture)),
        ];
    }

    internal JsonNode Json(string name = "out/fit.json") => JsonNode.Parse(File.ReadAllText(At(name)))!;

    internal double Fitted(Parameter parameter) => (double)Json()["parameters"]![parameter.Key]!["value"]!;

    internal string[] Warnings(string name = "out/fit.json") =>
        [.. Json(name)["warnings"]!.AsArray().Select(warning => (string)warning!["code"]!)];
}
