using System.Diagnostics;
using System.Text.RegularExpressions;
using CableFit.Batches;
using CableFit.Tests.Formats;

namespace CableFit.Tests.Batches;

public partial class LocalBatchTests : BatchTest
{
    [Fact]
    public void ABadFileStopsNothingAnOddTrialIsFlaggedAndNamesStayText()
    {
        foreach (var (seed, name) in AwkwardNames.Index())
            Trial(name, seed);
        Trial("stiffer", 9, stiffness: 0.02);
        Write("lab/notes.txt", "Dear diary");
        Outcome outcome = Run(Command());
        Assert.Equal(2, outcome.Status);
        Check.Mentions(outcome.Output, "6 done", "1 failed", "stiffer: odd");
        Check.Mentions(outcome.Errors, "notes: failed", "notes.txt");

        Dictionary<string, string>[] rows = Summary();
        Assert.Equal("stiffer", Assert.Single(rows, row => row["odd"] == "1")["run"]);
        Assert.All(rows.Where(row => row["odd"] == "0"), row =>
            Check.Near(0.014, double.Parse(row["cable.bending_stiffness"], CultureInfo.InvariantCulture), 0.02)
        );
        Assert.All(rows.SelectMany(row => row.Values).SelectMany(cell => cell.Split(';')), cell =>
            Assert.DoesNotMatch(Formula(), cell)
        );
        string page = File.ReadAllText(At("out/summary.html"));
        Assert.DoesNotContain("<b>ü", page, StringComparison.Ordinal);
        string[] links =
        [
            .. Link().Matches(page).Select(link => Uri.UnescapeDataString(link.Groups[1].Value)).Distinct(),
        ];
        Assert.Equal(6, links.Count(link => File.Exists(At($"out/{link}"))));

        // A run's folder is that of a single fit.
        Assert.Equal(0, Run("fit", At("out/stiffer/fitted.toml"), "--out", At("again")).Status);
    }

    [Fact]
    public void OnlyWhatHasChangedIsFittedAgain()
    {
        string[] names = ["kept", "data", "keys", "lost"];
        foreach (string name in names)
        {
            Trial(name, 1);
            Write($"lab/{name}.toml", ExperimentTests.Rope + $"[[recording]]\nfile = '{name}.csv'\n");
        }
        Assert.Equal(0, Run("batch", At("lab")).Status);
        Trial("data", 2);
        File.AppendAllText(At("lab/keys.toml"), "to = 2");
        File.AppendAllText(At("lab/kept.toml"), "# A remark.");
        File.SetLastWriteTimeUtc(At("lab/kept.csv"), DateTime.UtcNow.AddHours(1));
        File.Delete(At("lab-results/lost/report.html"));
        Check.Mentions(
            Run("batch", At("lab/")).Errors,
            "kept: skipped",
            "data: fitted",
            "keys: fitted",
            "lost: fitted"
        );
        Assert.All(Summary("lab-results"), row => Assert.Equal("done", row["status"]));
    }

    [Fact]
    public void ARerunLeavesNeitherTheOldSummaryNorAFailedRunsOldReport()
    {
        Trial("one", 1);
        Write("lab/one.kva", "<KinoveaVideoAnalysis></KinoveaVideoAnalysis>");
        Assert.Equal(0, Run(Command()).Status);
        Write("lab/one.csv", "t,x1,y1\n0,1\n");

        bool? hadSummary = null;
        var plan = BatchPlan.Of(At("lab"), At("out"), Template, []);
        new Batch(plan, _ => hadSummary = File.Exists(At("out/summary.csv")), default).Run(1);
        Assert.False(hadSummary);
        Assert.Equal("failed", Assert.Single(Summary())["status"]);
        Assert.Equal(
            [At("out/one/earlier/report.html")],
            Directory.GetFiles(At("out"), "report.html", SearchOption.AllDirectories)
        );
    }

    [Fact]
    public void AnotherModelDoesNotDecodeTheVideoAgain()
    {
        new Scene().Film(Path.Combine(Directory.CreateDirectory(At("lab")).FullName, "swing.mp4"));
        string[] command = ["batch", At("lab"), .. Scene.Flags, "--out", At("out")];
        Assert.Equal(0, RunApart(command).Status);
        Succeeds(["fit", At("lab/swing.mp4"), .. Scene.Flags, "--links", "6"]);

        // With a library that OpenCV needs spoiled, nothing can be decoded.
        string spoiled = Path.GetDirectoryName(Write("spoiled/libgtk-3.so.0", ""))!;
        Assert.Equal(0, RunApart([.. command, "--links", "6"], ("LD_LIBRARY_PATH", spoiled)).Status);
        Assert.Equal(Json()["parameters"]!.ToJsonString(), Json("out/swing/fit.json")["parameters"]!.ToJsonString());
        Outcome retracked = RunApart([.. command, "--from", "0.1"], ("LD_LIBRARY_PATH", spoiled));
        Assert.Equal(1, retracked.Status);
        Check.Mentions(retracked.Errors, "sudo apt-get install libgtk-3-0");
    }

    [Fact]
    public void AfterAKillARerunGivesWhatAnUndisturbedBatchDoes()
    {
        for (int seed = 0; seed < 4; seed++)
            Trial(Invariant($"trial{seed}"), seed);
        Assert.Equal(0, Run(Command("calm")).Status);

        // Killed while a result is being written.
        using (Process batch = Start([.. Command(), "--jobs", "1"]))
        {
            string staging = At("out/.cablefit/runs/trial2/partial");
            SpinWait.SpinUntil(() => Directory.Exists(staging) || batch.HasExited);
            batch.Kill();
            batch.WaitForExit();
        }
        string[] FilesOf(string folder) =>
            [
                .. Directory
                    .GetFiles(At(folder), "*", SearchOption.AllDirectories)
                    .Select(file => Path.GetRelativePath(At(folder), file))
                    .Order(),
            ];
        Assert.All(Directory.GetDirectories(At("out"), "trial*").Select(Path.GetFileName), run =>
            Assert.Equal(FilesOf($"calm/{run}"), FilesOf($"out/{run}"))
        );
        Check.Mentions(RunApart(Command()).Errors, "skipped", "trial3: fitted");
        Assert.Equal(FilesOf("calm"), FilesOf("out"));
        Assert.Equal(Summary("calm"), Summary());
    }

    [SkippableFact]
    public void AfterAFullDiskARerunFinishes()
    {
        static bool Succeeded(string program, params string[] arguments)
        {
            using Process process = Process.Start(
                new ProcessStartInfo(program, arguments) { RedirectStandardError = true }
            )!;
            process.WaitForExit();
            return process.ExitCode == 0;
        }
        string disk = Directory.CreateDirectory(At("out")).FullName;
        Skip.IfNot(
            OperatingSystem.IsLinux() && Succeeded("mount", "-t", "tmpfs", "-o", "size=2200k", "tmpfs", disk),
            "A small disk can be mounted only by root on Linux."
        );
        try
        {
            Trial("first", 1);
            Trial("second", 2);
            Trial("third", 3);
            Outcome full = Run([.. Command(), "--jobs", "1"]);
            Assert.Equal(2, full.Status);
            Check.Mentions(full.Errors, "first: fitted", "third: failed", "No space left");
            Assert.False(Directory.Exists(At("out/third")));
            Assert.True(Succeeded("mount", "-o", "remount,size=50m", disk));
            Check.Mentions(Run(Command()).Errors, "first: skipped", "third: fitted");
            Assert.Equal(3, Summary().Count(row => row["status"] == "done"));
        }
        finally
        {
            Succeeded("umount", disk);
        }
    }

    [Fact]
    public void ABatchThatCannotBeginIsRefusedWithOneMessage()
    {
        Refuses(["batch", At("absent")], "not a folder");
        Refuses(["batch", Directory.CreateDirectory(At("lab")).FullName], "no experiment files");
        Trial("one", 1);
        Refuses(["batch", At("lab")], "--template");
        Refuses(["batch", At("lab"), "--lenght", "2"], "--length");
        Refuses(["batch", At("lab"), "--set", "cable.lenght=2"], "cable.length");
        Refuses(["batch", At("lab"), "--template", Template, "--jobs", "0"], "--jobs");
        Check.Mentions(Run([.. Command(), "--", "--time=5"]).Errors, "--slurm");
        Check.Mentions(Run(Command("lab")).Errors, "holds the inputs");
        Assert.False(Directory.Exists(At("out")));
    }

    [GeneratedRegex("^[\\s\"]*[=+@-]")]
    private static partial Regex Formula();

    [GeneratedRegex("href=\"([^\"]+)\"")]
    private static partial Regex Link();
}
