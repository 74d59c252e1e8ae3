using System.Text.RegularExpressions;
using CableFit.Tests.Formats;

namespace CableFit.Tests.Commands;

public partial class CommandTests : Scratch
{
    private static readonly Tracks RopeTracks = Rigs
        .Rope.From(Rigs.RopeStart, release: 0.5)
        .Exact(Rigs.Times(4))
        .WithNoise(0.001, new Random(1));

    [Fact]
    public void TheDemoRecoversItsRopeAndWritesAWholeReport()
    {
        Check.Mentions(Succeeds("demo").Output, "cable.bending_stiffness", At("out/report.html"));
        Check.Near(0.0140667, Fitted(Parameter.BendingStiffness), 0.01);
        Check.Near(0.00868129, Fitted(Parameter.BendingDamping), 0.002);
        Assert.Empty(Warnings());
        string page = File.ReadAllText(At("out/report.html"));
        string[] inOrder =
        [
            "simulated",
            "class=\"verdict good\"",
            "N m/rad",
            "type=\"range\"",
            "data:image/jpeg",
            "Spectra",
            "energy",
            "Uncertainty budget",
            "Convergence",
            "Stiffness K",
            "pixels per metre",
        ];
        int[] places = Array.ConvertAll(inOrder, part =>
            page.IndexOf(part, page.IndexOf("<body>", StringComparison.Ordinal), StringComparison.Ordinal)
        );
        Assert.Equal(places.Where(place => place > 0).Order(), places);
        Assert.DoesNotMatch(OutsideResource(), page);
        Assert.Equal(
            Directory.GetFiles(At("out/figures"), "*.svg").Length,
            Directory.GetFiles(At("out/figures"), "*.png").Length
        );
        Assert.Empty(Directory.GetFiles(At("out"), "*.tmp", SearchOption.AllDirectories));
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(1.0)]
    public void TheFittedExperimentSimulatesTheFittedMotion(double from)
    {
        Succeeds("fit", Experiment(), "--from", Invariant($"{from}"));
        Assert.Equal(0, Run("simulate", At("out/fitted.toml"), "--out", At("again")).Status);
        double start = (double)Json()["recordings"]![0]!["start"]!["time"]!;
        Tracks again = Table("again/tracks.csv"),
            truth = Rigs.Rope.From(Rigs.RopeStart, release: 0.5 - start).Exact(again.Times);
        Assert.Equal(4 - start, again.Duration, 0.034);
        Check.Below(0.001, again.DistancesTo(truth).Average());

        // Its paths are rebased, so it fits again as it stands.
        Assert.Equal(0, Run("fit", At("out/fitted.toml"), "--out", At("refit")).Status);
        Check.Near(
            Fitted(Parameter.BendingDamping),
            (double)Json("refit/fit.json")["parameters"]!["cable.bending_damping"]!["value"]!,
            0.002
        );
    }

    [Fact]
    public void AHeldStartIsNotForcedOnASecondRecordingThatIsMoving()
    {
        string path = Write(
            "two.toml",
            File.ReadAllText(Experiment()) + "\n[[recording]]\nfile = 'data/swing.csv'\nfrom = 1.5"
        );
        Succeeds("fit", path, "--start-shape", "settled");
        Assert.Equal(
            ["settled", "measured"],
            Json()["recordings"]!.AsArray().Select(recording => (string?)recording!["start"]!["shape"])
        );
        Check.Below(0.0014, (double)Json()["error"]!["mean"]!);
    }

    [Fact]
    public void TheMatricesHoldTheFittedJoints()
    {
        Succeeds("fit", Experiment());
        double[][] stiffness =
        [
            .. File.ReadLines(At("out/stiffness.csv"))
                .Select(line =>
                    Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture))
                ),
        ];
        double joint = Fitted(Parameter.BendingStiffness) * 12 / (double)Json()["stated"]!["cable.length"]!["value"]!;
        Check.Same(
            [2 * joint, -joint, 0, joint],
            [stiffness[0][0], stiffness[1][0], stiffness[2][0], stiffness[11][11]],
            1e-9
        );
    }

    [Fact]
    public void UsersTextStaysText()
    {
        const string Name = "<script>alert(\"1\")</script> & \\ 'ê'";
        File.Move(Write("a.csv", RopeTracks), At("<i>&.csv"));
        Write("b/<i>&.csv", RopeTracks);
        string path = Write(
            "rope.toml",
            ExperimentTests.Rope
                + "[[recording]]\nfile = '<i>&.csv'\n[[recording]]\nfile = 'b/<i>&.csv'\nuse = 'check'\nfrom = 0.4"
        );
        Succeeds("fit", path, "--name", Name);
        string page = File.ReadAllText(At("out/report.html"));
        Assert.DoesNotContain("<script>alert", page, StringComparison.Ordinal);
        Assert.DoesNotContain("<i>", page, StringComparison.Ordinal);
        Check.Mentions(page, "href=\"#recording-2\"", "id=\"recording-2\"", "predicted, not fitted");
        Assert.Equal(Name, (string?)Json()["name"]);
        Assert.True(File.Exists(At("out/<i>&-2/model.csv")));
        Assert.Equal(0, Run("modes", At("out/fitted.toml"), "--out", At("modes")).Status);
    }

    [Fact]
    public void AnInputIsNeverOverwritten()
    {
        string tracks = Write("out/tracks/tracks.csv", RopeTracks),
            before = File.ReadAllText(tracks);
        Directory.CreateSymbolicLink(At("link"), At("out"));
        Refuses(
            ["fit", At("link/tracks/tracks.csv"), "--length", "2.585", "--mass", "0.364", "--tip-mass", "1.381"],
            "overwrite"
        );
        Refuses(
            ["fit", Write("out/fitted.toml", ExperimentTests.Rope + "[[recording]]\nfile = 'tracks/tracks.csv'")],
            "overwrite"
        );
        Assert.Equal(before, File.ReadAllText(tracks));
        Assert.False(File.Exists(At("out/fit.json")));
    }

    [Fact]
    public void ACableThatNeverMovesIsRefused()
    {
        Tracks still = Rigs.Rope.From(Rigs.RopeStart, release: 9).Exact(Rigs.Times(4)).WithNoise(0.001, new Random(1));
        Refuses(["fit", Write("still.csv", still), "--length", "2.585", "--mass", "0.364"], "still.csv", "never moves");
        Refuses(["fit", At("still.csv"), "--length", "2.585"], "--mass-per-length");
        Refuses(["fit", At("still.csv"), "--length", "2.585", "--mass", "0.364", "--markers", "5"], "12 markers");
        Refuses(["fit", At("absent.mp4")], "absent.mp4", "does not exist");
    }

    [Fact]
    public void InitWritesAFileThatWorksAndNeverReplacesOne()
    {
        Assert.Equal(0, Run("init", At("new.toml")).Status);
        Succeeds("simulate", At("new.toml"));
        Assert.Equal((181, 12), (Table("out/tracks.csv").Rows, Table("out/tracks.csv").Markers));
        Assert.Equal(2, Run("init", At("new.toml")).Status);
    }

    [Fact]
    public void AChaoticSimulationSaysThatItCannotBeConfirmed()
    {
        string path = Write(
            "chaos.toml",
            "[[link]]\nlength = 1\nmass = 1\n[[link]]\nlength = 1\nmass = 1\n[joints]\nstiffness = [0, 0]\ndamping = "
                + "[0, 0]\n[start]\nangles = [3, 2]"
        );
        Assert.Empty(Succeeds("simulate", path, "--duration", "2").Errors);
        Check.Mentions(Succeeds("simulate", path, "--duration", "60").Errors, "sensitive-motion");
    }

    [Fact]
    public void ModesAreWrittenWithTheirFigure()
    {
        Succeeds("modes", Write("rod.toml", "[cable]\nlength = 1\nmass = 2\nlinks = 1\n[root]\ntype = 'pinned'"));
        Check.Near(Math.Sqrt(1.5 * 9.81) / Math.Tau, (double)Json("out/modes.json")["frequencies"]![0]!, 1e-9);
        Assert.True(File.Exists(At("out/figures/modes.png")));
    }

    [Fact]
    public void MoreFreedomReducesBetterWhateverTheLinkCount()
    {
        string path = Write(
            "fine.toml",
            ExperimentTests.Rope.Replace("[markers]", "links = 36\n[markers]", StringComparison.Ordinal)
        );
        double Error(string links, string free)
        {
            Succeeds("reduce", path, "--links", links, "--free", free, "--duration", "2");
            return (double)Json()["error"]!["mean"]!;
        }
        double two = Error("10", "cable.bending_stiffness,cable.bending_damping"),
            four = Error("10", "cable.bending_stiffness,cable.bending_damping,root.stiffness,root.damping");
        double every = Error("5,10", "joints.stiffness,joints.damping");
        Assert.True(every < four && four < two && every < 0.003);
        Assert.True(
            (double)Json("out/links-5/fit.json")["error"]!["mean"]! > every
                && File.Exists(At("out/figures/error-by-links.svg"))
        );

        Assert.Equal(0, Run("simulate", At("out/fitted.toml"), "--out", At("again")).Status);
        Check.Near(every, Table("again/tracks.csv").DistancesTo(Table("out/fine/tracks.csv")).Average(), 0.01);
        Refuses(["reduce", path, "--links", "36"], "fewer");
    }

    [Fact]
    public void TheNumberOfThreadsChangesNothing()
    {
        string Fit(string threads)
        {
            Assert.Equal(
                0,
                RunApart(["fit", Experiment(), "--out", At("out")], ("DOTNET_PROCESSOR_COUNT", threads)).Status
            );
            return Json()["parameters"]!.ToJsonString();
        }
        Assert.Equal(Fit("1"), Fit("5"));
    }

    [Theory]
    [InlineData("demo")]
    [InlineData("fit")]
    [InlineData("track")]
    [InlineData("simulate")]
    [InlineData("reduce")]
    [InlineData("modes")]
    [InlineData("convert")]
    [InlineData("calibrate")]
    [InlineData("init")]
    [InlineData("ui")]
    [InlineData("batch")]
    public void HelpShowsExamplesWhoseFlagsExist(string command)
    {
        string[] parts = Run(command, "--help", "all").Output.Split("Examples:");
        Assert.Contains($"cablefit {command}", parts[1], StringComparison.Ordinal);
        Assert.All(parts[1].Split().Where(word => word.StartsWith("--", StringComparison.Ordinal)), flag =>
            Assert.Contains(flag, parts[0], StringComparison.Ordinal)
        );
    }

    [SkippableFact]
    public void TheRealAppleHangsOnAboutAMetreOfString()
    {
        Succeeds("fit", PublicData("acceptance/cases/real-apple-video/experiment.toml"));
        Check.Near(1.058, Fitted(Parameter.Length), 0.02);
    }

    [GeneratedRegex("(src|href)=\"(?!data:|#)")]
    private static partial Regex OutsideResource();

    private string Experiment()
    {
        Write("data/swing.csv", RopeTracks);
        return Write("rope.toml", ExperimentTests.Rope + "[[recording]]\nfile = 'data\\swing.csv'");
    }
}
