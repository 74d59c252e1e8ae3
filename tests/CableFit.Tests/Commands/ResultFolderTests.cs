using System.Diagnostics;
using CableFit.Formats.Output;
using CableFit.Tests.Footage;
using CableFit.Tests.Formats;

namespace CableFit.Tests.Commands;

/// <summary>No result is lost to another command, and none is left to pass for a later one.</summary>
public class ResultFolderTests : FootageTest
{
    private static readonly Tracks Swing = Rigs
        .Rope.From(Rigs.RopeStart, 0.3)
        .Exact(Rigs.Times(2.5))
        .WithNoise(0.0005, new Random(1));

    private string Experiment =>
        Write(
            "rope.toml",
            ExperimentTests.Rope
                + $"[fit]\nmethod = 'least-squares'\n[[recording]]\nfile = '{Write("swing.csv", Swing)}'"
        );

    [Fact]
    public void ModesAndAFitKeepTheirOwnMatricesInEitherOrder()
    {
        string[] modes = ["modes", Experiment, "--bending-stiffness", "0.5"];
        Succeeds(modes);
        string guessed = Text("out/stiffness.csv");
        Check.Mentions(Succeeds("fit", Experiment).Output, "stiffness.csv", At("out/modes"));
        string fitted = Text("out/stiffness.csv");
        Assert.NotEqual(guessed, fitted);
        Assert.Equal(guessed, Text("out/modes/stiffness.csv"));

        Succeeds(modes);
        Assert.Equal((fitted, guessed), (Text("out/stiffness.csv"), Text("out/modes/stiffness.csv")));
        Assert.True(File.Exists(At("out/modes.json")) && File.Exists(At("out/figures/modes.svg")));

        // As a release without a manifest left it.
        File.Delete(At("out/" + Manifest.FileName));
        Succeeds("modes", Experiment, "--bending-stiffness", "0.7");
        Assert.Equal(fitted, Text("out/stiffness.csv"));
    }

    [Fact]
    public void ARerunRemovesOnlyWhatTheLastOneWrote()
    {
        Put(Command.Fit, "a/tracks.csv", "a/edited.csv", "b/tracks.csv", "input.csv", "fit.json");
        Put(Command.Modes, "modes.json");
        Write("out/a/edited.csv", "by the user");
        Write("out/notes.txt", "by the user");
        Put(Command.Fit, ["c/tracks.csv", "fit.json"], inputs: [At("out/input.csv")]);
        Assert.Equal(["a/edited.csv", "c/tracks.csv", "fit.json", "input.csv", "modes.json", "notes.txt"], Visible());
        Assert.False(Directory.Exists(At("out/b")));
    }

    [Fact]
    public void AManifestCannotNameAFileOutsideItsFolder()
    {
        string outside = Write("precious.txt", "mine");
        Directory.CreateDirectory(At("out"));
        Directory.CreateSymbolicLink(At("out/link"), At(""));
        string[] names = ["../precious.txt", outside, "link/precious.txt"];
        Manifest.Write(
            At("out/" + Manifest.FileName),
            names.Select(name => new ManifestEntry(Command.Fit, name, Manifest.DigestOf(outside)))
        );
        Put(Command.Fit, "fit.json");
        Assert.Equal("mine", Text("precious.txt"));
    }

    [Fact]
    public void AReductionMakesWayForAFitAsAWhole()
    {
        Put(Command.Reduce, "links-3/report.html", "fit.json");
        Put(Command.Fit, "fit.json");
        Assert.Equal(["fit.json", "reduce/fit.json", "reduce/links-3/report.html"], Visible());
        Put(Command.Reduce, "links-5/report.html", "fit.json");
        Assert.Equal(["fit.json", "reduce/fit.json", "reduce/links-5/report.html"], Visible());
    }

    [Fact]
    public void InAnyOrderEachCommandsLastFilesAreAllThereAndNoOthers()
    {
        var random = new Random(1);
        string[] names = ["a.csv", "b.csv", "x/c.csv", "modes/a.csv", "track/x/c.csv"];
        var last = new Dictionary<Command, string[]>();
        for (int run = 0; run < 300; run++)
        {
            Command command = random.GetItems(Enum.GetValues<Command>(), 1)[0];
            (string Name, string Content)[] files =
            [
                .. names
                    .Where(_ => random.Next(2) == 0)
                    .DefaultIfEmpty("a.csv")
                    .Select(name => (name, Invariant($"{name} {random.Next(3)}"))),
            ];
            using (var folder = ResultFolder.Take(OutputFolder.At(At("out"), []), command))
            {
                Array.ForEach(files, file => folder.Files.Add(file.Name, file.Content));
                folder.Commit();
            }
            last[command] = [.. files.Select(file => file.Content).Order()];

            List<ManifestEntry> listed = Manifest.Read(At("out"));
            Assert.Equal(listed.Select(entry => entry.Name).Distinct().Order(StringComparer.Ordinal), Visible());
            foreach (var (one, contents) in last)
                Assert.Equal(
                    contents,
                    listed.Where(entry => entry.Command == one).Select(entry => Text("out/" + entry.Name)).Order()
                );
        }
    }

    [Fact]
    public void AFailedRunSetsTheLastResultsAsideUntilOneSucceeds()
    {
        string good = (Plain with { Instants = Plain.Instants[..45] }).Film(At("clip.mp4"));
        Track(good);
        string[] results = Visible();
        Checkout.Ffmpeg(["-f", "lavfi", "-i", "color=gray:size=160x120:duration=1", At("grey.mp4")]);
        Refuses(["track", At("grey.mp4")], "found.jpg", "last results are now in", At("out/earlier"));
        Refuses(["track", At("grey.mp4")], "found.jpg");
        Assert.Equal([.. results.Select(name => "earlier/" + name), "grey/found.jpg"], Visible());
        Track(good);
        Assert.Equal(results, Visible());
    }

    [Fact]
    public void ASecondRunIsRefusedAndAKilledOneLeavesNothingBehind()
    {
        using (
            Process first = Start([
                "fit",
                Checkout.DemoVideo,
                "--length",
                "2.585",
                "--mass-per-length",
                "0.14",
                "--out",
                At("out"),
            ])
        )
        {
            while (!File.Exists(At("out/.cablefit-lock")) && !first.HasExited)
                Thread.Sleep(10);
            Thread.Sleep(100);
            Refuses(["convert", Write("swing.csv", Swing)], "another run", "--out");
            first.Kill();
            first.WaitForExit();
        }
        Write("out/.cablefit-partial/report.html", "half");
        Succeeds("convert", At("swing.csv"));
        Assert.Equal(
            [Manifest.FileName, "tracks.csv"],
            Directory.GetFileSystemEntries(At("out")).Select(Path.GetFileName).Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public void ARefusedRunMakesNoFolder()
    {
        Assert.Equal(2, Run("convert", Write("bad.csv", "t,x1,y1\n0,1,one\n"), "--out", At("new/deeper")).Status);
        Assert.False(Directory.Exists(At("new")));
    }

    [Fact]
    public void ADecimalPointInANameIsNoExtension()
    {
        foreach (string name in new[] { "swing 0.5m", "swing 0.8m" })
        {
            Directory.CreateDirectory(At(name));
            foreach (var (number, frame) in (Plain with { Instants = Plain.Instants[..45] }).Frames().Index())
                frame.SaveImage(At(Invariant($"{name}/{number}.bmp")));
            Assert.Equal(0, Run("track", At(name), "--rate", "30", "--markers", "6").Status);
            Assert.True(File.Exists(At($"{name}-results/{name}/pixels.csv")));
        }
    }

    private string Text(string name) => File.ReadAllText(At(name));

    private void Put(Command command, params string[] names) => Put(command, names, inputs: []);

    private void Put(Command command, string[] names, string[] inputs)
    {
        using var folder = ResultFolder.Take(OutputFolder.At(At("out"), inputs), command);
        Array.ForEach(names, name => folder.Files.Add(name, $"{name} of {command}"));
        folder.Commit();
    }

    private string[] Visible() =>
        [
            .. Directory
                .GetFiles(At("out"), "*", new EnumerationOptions { RecurseSubdirectories = true })
                .Select(file => Path.GetRelativePath(At("out"), file).Replace('\\', '/'))
                .Where(name => !name.StartsWith('.'))
                .Order(StringComparer.Ordinal),
        ];
}
