using System.Diagnostics;

namespace CableFit.Tests.Manual;

/// <summary>A folder with the files that the manual's examples speak of, and a shell in it.</summary>
public abstract class Lab : Scratch
{
    private static readonly Lazy<Tracks> Swing = new(() =>
        Rigs.Rope.From(Rigs.RopeStart, release: 0.5).Exact(Rigs.Times(4)).WithNoise(0.001, new Random(1))
    );

    private protected void Furnish()
    {
        foreach (string file in Directory.GetFiles(Path.Combine(Checkout.Root, "datasets")))
            Write($"datasets/{Path.GetFileName(file)}", File.ReadAllText(file));

        // One swing of the demo is enough, and is far quicker to fit.
        foreach (string name in new[] { "rope.mp4", "cable.mp4" })
            Checkout.Ffmpeg(["-i", Checkout.DemoVideo, "-t", "3", "-c", "copy", At(name)]);
        foreach (string name in new[] { "tracks.csv", "videos/first.csv", "experiments/data/first.csv" })
            Write(name, Swing.Value);
        const string Cable = "[cable]\nlength = 2.585\nmass_per_length = 0.1409\ntip_mass = 1.381\n";
        Write("rope.toml", Cable);
        Write("experiments/first.toml", Cable + "[[recording]]\nfile = 'data/first.csv'\n");
        Directory.CreateDirectory(At("lab"));

        WriteProgram("cablefit", $"exec '{Program.Host}' '{Program.Assembly}' \"$@\"");

        // SlurmTests has the real one. This takes any job, so that nothing reaches a cluster that happens to be there.
        WriteProgram("sbatch", "echo 1");
    }

    /// <summary>Starts one line as a reader would type it, with no desktop for a browser to open on.</summary>
    private protected Process Type(string line)
    {
        var start = new ProcessStartInfo("sh", ["-c", $"exec {line}"])
        {
            WorkingDirectory = At(""),
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["PATH"] = $"{At("")}:{start.Environment["PATH"]}";
        foreach (string name in new[] { "DISPLAY", "WAYLAND_DISPLAY", "BROWSER" })
            start.Environment.Remove(name);
        return Process.Start(start)!;
    }

    private protected string Runs(string line)
    {
        Outcome outcome = Finish(Type(line));
        Assert.True(outcome.Status == 0, $"{line}\n{outcome.Errors}");
        return outcome.Output;
    }

    private void WriteProgram(string name, string line)
    {
        Skip.If(OperatingSystem.IsWindows(), "The manual's commands are for a POSIX shell.");
        string path = Write(name, $"#!/bin/sh\n{line}\n");
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserExecute);
    }
}
