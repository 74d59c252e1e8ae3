using System.Diagnostics;
using System.Text.RegularExpressions;

namespace CableFit.Tests.Batches;

/// <summary>
/// Against the real Slurm that scripts/with-slurm starts. They never submit to a cluster that merely happens to be
/// there.
/// </summary>
public partial class SlurmTests : BatchTest
{
    private const string Folder = "out 100%j 'a'";

    [SkippableFact]
    public void AClusterGivesWhatALocalRunDoesEvenWithAFailedTaskAndAwkwardNames()
    {
        RequireCluster();
        foreach (var (seed, name) in AwkwardNames.Index())
            Trial(name, seed);
        Write("lab/broken.csv", "t,x1,y1\n0,1\n");

        // Held, so that the last task can be cancelled as a time limit would, and the options looked at.
        var (array, summary) = Submit("--jobs", "2", "--", "--hold", "--comment=two words; $HOME", "--time", "7");
        foreach (string job in new[] { array, summary })
            Check.Mentions(Slurm("scontrol", "show", "job", job), "Comment=two words; $HOME", "TimeLimit=00:07:00");
        Check.Mentions(Slurm("scontrol", "show", "job", array), "ArrayTaskThrottle=2");
        Slurm("scancel", $"{array}_5");
        Slurm("scontrol", "release", $"{array},{summary}");
        Wait();
        Assert.Equal(
            ["done", "done", "done", "done", "failed", "unfinished"],
            Summary(Folder).Select(row => row["status"]).Order()
        );
        Check.Mentions(Slurm("scontrol", "show", "job", $"{array}_4"), "JobState=FAILED", "ExitCode=2:0");
        Check.Mentions(File.ReadAllText(At($"{Folder}/.cablefit/slurm/{array}_4.log")), "broken.csv");

        Check.Mentions(Slurm("scontrol", "show", "job", Submit().Array), "ArrayTaskId=");
        Wait();
        Assert.Equal(2, Directory.GetFiles(At($"{Folder}/.cablefit/slurm"), "*_1.log").Length);
        Assert.Single(Directory.GetFiles(At($"{Folder}/.cablefit/slurm"), "*_2.log"));
        Assert.Equal(2, Run(Command("local")).Status);
        Assert.Equal(Summary("local"), Summary(Folder));
        Assert.Empty(Directory.GetFiles(Environment.CurrentDirectory, "x"));
    }

    [SkippableFact]
    public void WhatSbatchRefusesIsSaid()
    {
        RequireCluster();
        Trial("one", 1);
        Outcome outcome = RunApart([.. Command(), "--slurm", "--", "--partition=absent"]);
        Assert.Equal(2, outcome.Status);
        Check.Mentions(outcome.Errors, "invalid partition");
    }

    [SkippableFact]
    public void AnArrayCanBeMadeSmaller()
    {
        RequireCluster();
        foreach (int seed in new[] { 1, 2, 3 })
            Trial(Invariant($"trial{seed}"), seed);
        var (array, summary) = Submit("--tasks", "2", "--", "--hold");
        Check.Mentions(Slurm("scontrol", "show", "job", array), "ArrayTaskId=0-1 ");
        Slurm("scontrol", "release", $"{array},{summary}");
        Wait();
        Assert.Equal(["done", "done", "done"], Summary(Folder).Select(row => row["status"]));
    }

    [Fact]
    public void WithoutSbatchTheMessageSaysWhatToDo()
    {
        Trial("one", 1);
        Check.Mentions(
            RunApart([.. Command(), "--slurm"], ("PATH", At("lab"))).Errors,
            "sbatch was not found",
            "leave out --slurm"
        );
        Check.Mentions(Run([.. Command(), "--slurm", "--", "--array=1-3"]).Errors, "--jobs");
    }

    private static void RequireCluster() =>
        Skip.If(Environment.GetEnvironmentVariable("CABLEFIT_TEST_CLUSTER") is null, "Run it with scripts/with-slurm.");

    private static string Slurm(string program, params string[] arguments)
    {
        using Process process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true }
        )!;
        return process.StandardOutput.ReadToEnd();
    }

    private static void Wait()
    {
        for (int tries = 0; Slurm("squeue", "--noheader") is [_, ..] queue; tries++)
        {
            Assert.True(tries < 1200, queue);
            Thread.Sleep(250);
        }
    }

    [GeneratedRegex(@"array (\d+)\.\nJob (\d+)")]
    private static partial Regex Jobs();

    private (string Array, string Summary) Submit(params string[] more)
    {
        Outcome outcome = RunApart([.. Command(Folder), "--slurm", .. more]);
        Assert.True(outcome.Status == 0, outcome.Errors);
        Match jobs = Jobs().Match(outcome.Output);
        return (jobs.Groups[1].Value, jobs.Groups[2].Value);
    }
}
