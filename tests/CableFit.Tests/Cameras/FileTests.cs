using System.Text.Json.Nodes;
using CableFit.Core.Observation;
using CableFit.Editing;
using CableFit.Formats.Experiments;
using CableFit.Formats.Lenses;
using CableFit.Formats.Output;
using CableFit.Workflows;

namespace CableFit.Tests.Cameras;

/// <summary>Several cameras' clips as a user gives them, and the files that come of it.</summary>
public class FileTests : Scratch
{
    private const string Rope =
        "[cable]\nlength = 1.2\nmass_per_length = 0.15\ntip_mass = 0.3\n"
        + "[fit]\nfree = ['cable.bending_stiffness', 'cable.bending_damping']\n";

    private static readonly FilmedSwing Swing = FilmedSwing
        .Random(seed: 21, push: 0, 65)
        .With(phone => phone with { Seconds = 4 });

    [Fact]
    public void TwoVideosGiveTracksInSpaceAReportAndAnExperimentThatPlaysAgain()
    {
        string[] clips = Swing.Film(At(""));
        Outcome outcome = Succeeds([
            "fit",
            clips[0],
            "--other-camera",
            clips[1],
            .. Scene.Flags,
            "--recording-calibration",
            $"{At("phone1.yml")},{At("phone2.yml")}",
        ]);
        Check.Mentions(outcome.Output, "phone2", "lens file");
        Check.Near(0.0008, Fitted(Parameter.BendingDamping), 0.02);
        RequireTracks("out/phone1/tracks.csv", 0.003);
        Assert.Equal((int)Math.Round(4 * Swing.Phones[1].Rate) + 1, Table("out/phone2/pixels.csv").Rows);
        JsonNode second = Json()["recordings"]![0]!["cameras"]![1]!;
        Assert.Equal(Swing.OffsetOf(1), (double)second["offset"]!, 0.002);
        Check.Below(0.4, (double)second["pixel_error"]!["mean"]!);
        Check.Mentions(
            File.ReadAllText(At("out/report.html")),
            "<h3>Cameras</h3>",
            "phone1 at ",
            "phone2 at ",
            "Where the cameras stood"
        );

        var job = new Job(Settings.Load(At("out/fitted.toml")));
        RecordingSource named = Assert.Single(new ExperimentReader(job.Settings, Purpose.Fit).Read().Recordings);
        Assert.Equal(["phone1.mp4", "phone1.yml", "phone2.mp4", "phone2.yml"], named.Files.Select(Path.GetFileName));
        IReplay replay = Replay.Load(job, StoredResult.Read(At("out/fit.json")), 0);
        Check.Below(1.5, Millimetres(replay, damping: 1));
        Check.Below(Millimetres(replay, damping: 3), 3);
    }

    [Fact]
    public void AMirroredClipInSlowMotionIsFittedOnceItsTrueRateIsGiven()
    {
        FilmedSwing swing = FilmedSwing.Random(seed: 22, push: 1, 65).With(phone => phone with { Seconds = 3.5 });
        swing.Phones[1] = swing.Phones[1] with { IsMirrored = true, Rate = 60, Readout = 0.01 };
        swing.SceneOf(0).Film(At("phone1.mp4"), rate: swing.Phones[0].Rate);
        swing.SceneOf(1).Film(At("phone2.mp4"), rate: 15);
        string clips =
            $"{Rope}[[recording]]\nfile = 'phone1.mp4'\nswing = 1\n[[recording]]\nfile = 'phone2.mp4'\nswing = 1\n";
        Refuses(
            ["fit", Write("e.toml", clips)],
            "phone2.mp4",
            "times as long as in phone1.mp4",
            "recording.capture_rate"
        );

        Check.Mentions(Succeeds("fit", Write("e.toml", clips + "capture_rate = 60")).Output, "phone2 (mirrored)");
        Check.Near(0.0008, Fitted(Parameter.BendingDamping), 0.02);
        IReplay replay = Replay.Load(
            new Job(Settings.Load(At("out/fitted.toml"))),
            StoredResult.Read(At("out/fit.json")),
            1
        );
        Check.Below(1.5, Millimetres(replay, damping: 1));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void DltdvsPointsOfSeveralCamerasAreOneSwing(bool countsUpwards)
    {
        FilmedSwing swing = Swing.With(phone =>
            phone with
            {
                Rate = 30,
                Begins = Math.Abs(phone.Begins) / 40,
                Readout = 0,
            }
        );
        Tracks[] pixels = Numbers.Generate(2, phone => swing.ClipOf(phone).Tracks);

        // The third video was open, and not digitised.
        var columns = (
            from point in Enumerable.Range(0, 6)
            from camera in Enumerable.Range(0, 3)
            select (point, camera)
        ).ToArray();
        string Cells(int row, int point, int camera) =>
            camera < 2 && pixels[camera][row, point] is var (x, y)
                ? Invariant($"{x},{(countsUpwards ? swing.Phones[camera].Size.Height - 1 - y : y)}")
                : "NaN,NaN";
        IEnumerable<string> rows = Enumerable
            .Range(0, pixels[0].Rows)
            .Select(row => string.Join(',', columns.Select(one => Cells(row, one.point, one.camera))));
        string header = string.Join(
            ',',
            columns.Select(one =>
                Invariant($"pt{one.point + 1}_cam{one.camera + 1}_X,pt{one.point + 1}_cam{one.camera + 1}_Y")
            )
        );
        Write("xypts.csv", string.Join('\n', rows.Prepend(header)));
        Write("a.yml", LensFile.Write(swing.Phones[0].Lens));
        Write("b.yml", LensFile.Write(swing.Phones[1].Lens));
        string cameras = countsUpwards ? "calibration = ['a.yml', 'b.yml', '']" : "[environment]\ndimensions = 3";
        Succeeds("fit", Write("e.toml", $"{Rope}[[recording]]\nfile = 'xypts.csv'\nrate = 30\n{cameras}"));

        Check.Near(0.0008, Fitted(Parameter.BendingDamping), 0.02);
        Assert.Equal(
            ["xypts", "xypts-camera-2"],
            Json()["recordings"]![0]!["cameras"]!.AsArray().Select(camera => (string)camera!["name"]!)
        );
        Assert.DoesNotContain("markers-left-out", Warnings());
        Tracks tracks = Table("out/xypts/tracks.csv");
        Check.Below(countsUpwards ? 0.003 : 0.1, ErrorSummary.Of(tracks.DistancesTo(swing.Truth(tracks.Times))).Mean);
    }

    [Fact]
    public void RecordingsThatNameOneSwingAreItsClipsAndKeepTheirOwnKeys()
    {
        WriteTables();
        string experiment = Write(
            "e.toml",
            $"""
            {Rope}
            [[recording]]
            file = 'phone1.csv'
            swing = 'a'
            calibration = 'phone1.yml'
            [[recording]]
            file = 'phone2.csv'
            swing = 'a'
            calibration = 'phone2.yml'
            to = 3
            """
        );
        Succeeds("fit", experiment);
        RequireTracks("out/phone1/tracks.csv", 0.003);
        RecordingSource again = Assert.Single(
            new ExperimentReader(Settings.Load(At("out/fitted.toml")), Purpose.Fit).Read().Recordings
        );
        Assert.Equal((1, 3), (again.Others[0].Entry, again.Others[0].To));

        Check.Mentions(
            Succeeds("track", experiment).Output,
            "Angle to the first",
            "The vertical is only a first guess"
        );
        RequireTracks("out/phone1/tracks.csv", 0.04);
    }

    [Fact]
    public void TheLibraryTakesClipsAndGivesTheCameras()
    {
        WriteTables();
        FittedCable fit = CableExperiment
            .Load(Write("e.toml", Rope))
            .WithClips(At("phone1.csv"), At("phone2.csv"))
            .With("recording.calibration", $"{At("phone1.yml")},{At("phone2.yml")}")
            .Fit();
        FittedCamera second = fit.Recordings[0].Cameras[1];
        Assert.Equal("phone2", second.Name);
        Assert.Equal(Swing.OffsetOf(1), second.Offset, 0.002);
        Check.Below(0.06, Point.Of(second.Position).DistanceTo(Swing.Phones[1].Position));
        Check.Near(Swing.Phones[1].Focal, second.FocalLength, 0.02);
        Check.Below(0.25, second.MeanError);
    }

    [Theory]
    [InlineData("file = []", "recording.file is empty")]
    [InlineData("file = ['phone1.csv', 'phone1.csv']", "phone1.csv twice")]
    [InlineData("file = ['phone1.csv', 'gone.mp4']", "gone.mp4 does not exist")]
    [InlineData("file = ['phone1.csv', 2]", "must be text")]
    [InlineData("file = ['a', 'b', 'c', 'd', 'e']", "past the limit of 4")]
    [InlineData("file = ['phone1.csv', 'phone2.csv']\ncalibration = 'phone1.yml'", "1 lens files for 2 clips")]
    [InlineData("file = 'phone1.csv'\ncalibration = ['phone1.yml', 'phone2.yml']", "is one camera's")]
    [InlineData("file = ['phone1.csv', 'phone2.csv']\norigin = [3, 4]", "is found by the fit")]
    [InlineData("file = ['phone1.csv', 'phone2.csv']\n[environment]\ndimensions = 2", "is fitted in space")]
    [InlineData("file = ['phone1.csv', 'phone2.csv']\n[camera]\nreadout_time = 0.02", "footage from one camera")]
    [InlineData("file = ['phone1.csv', 'phone2.csv']\ncolumns = [6]", "at least 2 are needed")]
    [InlineData("file = ['phone1.csv', 'phone2.csv']\ncapture_rate = 240", "recording.capture_rate")]
    [InlineData("file = ['phone1.csv', 'metres.csv']", "must be in pixels")]
    [InlineData(
        "file = 'phone1.csv'\nswing = 1\n[[recording]]\nfile = 'phone2.csv'\nswing = 1\ncable.length = 2",
        "belongs to the whole swing"
    )]
    public void WhatCannotBeOneSwingIsRefused(string keys, string words)
    {
        WriteTables();
        Write("metres.csv", Swing.Truth());
        Refuses(["fit", Write("e.toml", $"{Rope}[[recording]]\n{keys}")], words);
    }

    private static double Millimetres(IReplay replay, double damping) =>
        double.Parse(replay.Overview(1, damping, default).Error.Split(' ')[0], CultureInfo.InvariantCulture);

    private void WriteTables()
    {
        foreach (var (i, phone) in Swing.Phones.Index())
        {
            using StreamWriter table = File.CreateText(At(Invariant($"phone{i + 1}.csv")));
            CableFit.Formats.Tables.TableWriter.Write(table, Swing.ClipOf(i).Tracks, isPicture: true);
            Write(Invariant($"phone{i + 1}.yml"), LensFile.Write(phone.Lens));
        }
    }

    private void RequireTracks(string file, double within)
    {
        Tracks tracks = Table(file);
        Assert.Equal(3, tracks.Dimensions);
        Check.Below(within, ErrorSummary.Of(tracks.DistancesTo(Swing.Truth(tracks.Times))).Mean);
    }
}
