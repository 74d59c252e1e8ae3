using System.IO.Compression;
using CableFit.Core.Observation;
using CableFit.Formats.Tables;

namespace CableFit.Tests.Formats;

/// <summary>No column that matters is dropped, and none that is not understood goes unmentioned.</summary>
public class ColumnTests : Scratch
{
    [Theory]
    [InlineData("frame_idx")]
    [InlineData("Frame #")]
    [InlineData("video_frame_id")]
    [InlineData("Slice n°")]
    [InlineData("")]
    [InlineData("Aufnahme")]
    public void RowsThatWereLeftOutLeaveTheirTimeOut(string title)
    {
        RawTracks tracks = Read($"{title},x1,y1,x2,y2\n0,1,2,3,4\n1,1,2,3,4\n2,1,2,3,4\n7,1,2,3,4\n");
        Check.Same([0, 0.1, 0.2, 0.7], tracks.Times, 1e-12);
        Assert.Empty(tracks.Findings);
    }

    [Theory]
    [InlineData("frame,track,x,y\n0,2,1,1\n1,2,2,2\n2,7,3,3\n", "2 7")]
    [InlineData("id,label,Track No.,frame,x,y\n1,p,2,0,1,1\n2,q,7,0,2,2\n", "2 7")]
    [InlineData("frame,individual,bodypart,x,y\n0,a,knot,1,1\n0,a,tip,2,2\n", "knot tip")]
    [InlineData("frame,individual,bodypart,x,y\n0,a,tip,1,1\n0,b,tip,2,2\n", "a/tip b/tip")]
    [InlineData("frame,track,p_x,p_y,q_x,q_y\n0,1,1,1,2,2\n0,2,3,3,4,4\n", "1/p 1/q 2/p 2/q")]
    [InlineData("frame,track,p_x,p_y,q_x,q_y\n0,1,1,1,2,2\n1,1,3,3,4,4\n", "p q")]
    [InlineData("counter,frame,p_x,p_y,q_x,q_y\n1,0,1,1,2,2\n2,1,3,3,4,4\n", "p q")]
    [InlineData("id,frame,x,y\n11,0,1,1\n12,1,2,2\n", "1")]
    public void EachTrackIsAMarkerOfItsOwn(string text, string names) =>
        Assert.Equal(names.Split(' '), Read(text).Names);

    [Fact]
    public void TwoPointsOfOneTrackInOneFrameAreRefused() =>
        Refuses(
            ["convert", Write("spots.csv", "frame,track,x,y\n3,a,1,1\n0,a,1,1\n3,a,2,2\n"), "--rate", "10"],
            "two points",
            "0.3 s"
        );

    [Fact]
    public void ANumberedTIsNoClockBesideARealOne() =>
        Assert.Equal([0, 0.5], Read("T1,T2,t,x,y\n20,21,0,1,2\n22,24,0.5,1,2\n").Times);

    [Fact]
    public void AGapOrANoteDoesNotEndAKinoveaTrajectory()
    {
        RawTracks tracks = Read(
            "1,,\n,0,\nTime (s),X (px),Y (px)\n0,1,2\n0.1,,\nchecked,,\n0.2,3,4\n"
                + "2,,\n,0,\nTime (s),X (px),Y (px)\n0,5,6\nAngle,,\nTime (s),Value (°)\n0.3,90\n"
        );
        Assert.Equal([0, 0.1, 0.2], tracks.Times);
        Assert.Equal([1, 2, 5, 6, 3, 4], tracks.Values.Where(double.IsFinite));
    }

    [Fact]
    public void TablesSideBySideKeepTheirOwnTimes()
    {
        Write("pasted.csv", "t,x,y,t,x,y\n0,1,2,0.1,3,4\n0.1,5,6,,,\n");
        RawTracks tracks = Raw("pasted.csv");
        Assert.Equal([0, 0.1], tracks.Times);
        Assert.Equal([1, 2, double.NaN, double.NaN, 5, 6, 3, 4], tracks.Values);
    }

    [Fact]
    public void ColumnsOfNumbersThatAreNotUnderstoodAreNamed()
    {
        string file = Write("odd.csv", "n,t,x,y,vx (m/s),across,down,remark\n1,0,1,2,9,3,4,a\n2,0.1,5,6,9,7,8,b\n");
        Assert.Equal(["across", "down"], Assert.IsType<ColumnsIgnored>(Assert.Single(Raw("odd.csv").Findings)).Columns);
        Outcome outcome = Succeeds("convert", file);
        Check.Mentions(outcome.Output + outcome.Errors, "across, down", "recording.columns");
        Assert.Empty(
            TracksReader
                .ReadRaw(new RecordingSource("", file) { Columns = ["-", "t", "x1", "y1", "-", "x2", "y2", "-"] })
                .Findings
        );
    }

    [Fact]
    public void ALeapToTheOriginIsAGapButPassingThroughItIsNot()
    {
        string Row(int i) => Invariant($"{i},0,0,0,{i - 10},0,0,{(i is 5 or 6 ? "0,0,0" : $"{i},80,70")}");
        RawTracks tracks = Read(
            "frame,x1,y1,z1,x2,y2,z2,x3,y3,z3\n" + string.Join('\n', Enumerable.Range(0, 20).Select(Row))
        );
        Assert.Equal(
            [51, 52, 53, 60, 61, 62],
            Enumerable.Range(0, tracks.Values.Length).Where(i => double.IsNaN(tracks.Values[i]))
        );
    }

    [Theory]
    [InlineData(
        "<CalibrationLine><Length>50</Length><Segment><A>100;400</A><B>200;400</B></Segment>"
            + "<Origin>0;50</Origin></CalibrationLine>",
        0.2,
        0.1
    )]
    [InlineData(
        "<CalibrationLine><Length>50</Length><Segment><A>100;400</A><B>100;300</B></Segment>"
            + "<Origin>10;50</Origin><Axis>LineVertical</Axis></CalibrationLine>",
        0.1,
        0.1
    )]
    [InlineData(
        "<CalibrationLine><Length>50</Length><Segment><A>100;400</A><B>160;480</B></Segment>"
            + "<Origin>0;50</Origin></CalibrationLine>",
        0.04,
        0.22
    )]
    // The diagonals of this grid cross at the point, which is therefore the rectangle's middle.
    [InlineData(
        "<CalibrationPlane><Size>80;60</Size><Quadrilateral><A>130;370</A><B>160;360</B><C>170;410</C>"
            + "<D>100;420</D></Quadrilateral><Origin>0;60</Origin></CalibrationPlane>",
        0.4,
        0.3
    )]
    public void KinoveasCalibrationIsApplied(string calibration, double x, double y)
    {
        string text = Export
            .All["Kinovea annotations"]
            .With(["140", "380", "1", "1", "1", "1"])
            .Replace(
                "<Unit Abbreviation=\"px\">",
                calibration + "<Unit Abbreviation=\"cm\">",
                StringComparison.Ordinal
            );
        Check.Same([x, y], Read(text).Values.Take(2), 1e-12);
    }

    [Fact]
    public void KinoveasRoundedTicksDoNotBendTheClock()
    {
        IEnumerable<string> points = Enumerable
            .Range(0, 301)
            .Select(frame => Invariant($"<TrackPoint>1;2;{Math.Round(frame * 1000 / 30.0)}</TrackPoint>"));
        RawTracks tracks = Read(
            "<KinoveaVideoAnalysis><AverageTimeStampsPerFrame>33</AverageTimeStampsPerFrame>"
                + $"<CaptureFramerate>30</CaptureFramerate>"
                + $"<Track>{string.Concat(points)}</Track></KinoveaVideoAnalysis>"
        );
        Check.Near(10, tracks.Times[^1], 1e-9);
    }

    [Fact]
    public void ATrackerArchiveIsReadIfItHoldsOneProject()
    {
        string project = Write("swing.trk", Export.All["Tracker project"].Text);
        void Add(string name)
        {
            using ZipArchive archive = ZipFile.Open(At("swing.trz"), ZipArchiveMode.Update);
            archive.CreateEntryFromFile(project, name);
        }
        Add("html/notes.html");
        Add("swing.trk");
        Assert.Equal(Raw("swing.trk").Values, Raw("swing.trz").Values);
        Add("other.trk");
        Refuses(["convert", At("swing.trz")], "swing.trk, other.trk");
    }

    [Theory]
    [InlineData("take.qtm", "\0\u0001\u0002", "Qualisys measurement", "C3D")]
    [InlineData("take.tak", "\0\u0001\u0002", "OptiTrack take", "CSV")]
    [InlineData("labels.slp", "\0\u0001\u0002", "SLEAP project", "Analysis HDF5")]
    [InlineData("walk.bvh", "HIERARCHY\nROOT hip", "skeleton", "TRC")]
    [InlineData("points", "{ \"data\": [1, 2] }", "JSON", "CSV")]
    [InlineData("spots.xml", "<?xml version=\"1.0\"?>\n<TrackMate version=\"7\"/>", "TrackMate", "Spots")]
    [InlineData("report", "%PDF-1.7\n", "PDF", "table")]
    [InlineData("swing.mp4", "version https://git-lfs.github.com/spec/v1\n", "Git LFS", "git lfs pull")]
    [InlineData("trial.c3d", "\0\0\0\0", ".c3d file", "again")]
    [InlineData("body.tsv", "NO_OF_FRAMES\t2\nDATA_INCLUDED\t6D\nBODY_NAMES\tb\n1\t2\n", "Qualisys", "3D")]
    public void WhatIsNotReadIsRefusedUnderItsOwnName(string name, string text, string what, string remedy) =>
        Refuses(["convert", Write(name, text)], name, what, remedy);

    private RawTracks Read(string text) =>
        TracksReader.ReadRaw(new RecordingSource("", Write("tracks", text)) { Rate = 10 });
}
