using System.IO.Compression;
using CableFit.Formats.Tables;

namespace CableFit.Tests.Formats;

/// <summary>Small made-up files in other programs' layouts, each holding the same two markers, and real exports where they are at hand.</summary>
public class ProgramFormatTests : Scratch
{
    private const string Project = """
        <?xml version="1.0" encoding="UTF-8"?>
        <object class="org.opensourcephysics.cabrillo.tracker.TrackerPanel">
        <property name="videoclip"><object><property name="startframe">4</property><property name="stepsize">2</property><property name="stepcount">2</property></object></property>
        <property name="clipcontrol"><object><property name="delta_t">50.0</property></object></property>
        <property name="coords"><object><property name="framedata"><property name="[0]"><object><property name="xorigin">100</property><property name="yorigin">200</property>
        <property name="angle">90</property><property name="xscale">0.1</property><property name="yscale">0.1</property></object></property></property></object></property>
        <property name="length_unit">cm</property>
        <property name="tracks"><property name="item"><object class="org.opensourcephysics.cabrillo.tracker.PointMass"><property name="name">a</property><property name="framedata">
        <property name="[2]"><object><property name="x">0</property><property name="y">0</property></object></property>
        <property name="[4]"><object><property name="x">80</property><property name="y">190</property></object></property>
        <property name="[5]"><object><property name="x">0</property><property name="y">0</property></object></property>
        <property name="[6]"><object><property name="x">40</property><property name="y">150</property></object></property>
        <property name="[8]"><object><property name="x">0</property><property name="y">0</property></object></property>
        </property></object></property><property name="item"><object class="org.opensourcephysics.cabrillo.tracker.PointMass"><property name="name">b</property><property name="framedata">
        <property name="[4]"><object><property name="x">60</property><property name="y">170</property></object></property>
        </property></object></property></property></object>
        """;

    private static readonly Dictionary<string, string> Samples = new()
    {
        ["Tracker"] = "#multi:\n,mass a,,,mass b,,,\nt,x,y,v_{x},x,y,v_{x},\n0.0E0,1,2,,3,4,,\n1.0E-1,5,6,9,,,,\n",
        ["Tracker project"] = Project,
        ["Kinovea text"] =
            "#Kinovea Trajectory data export\n#T X Y\n\n# Label\n0.000 1,00 2,00 \n0.100 5,00 6,00 \n\n# Label\n0.000 3,00 4,00 \n",
        ["Kinovea CSV"] =
            "\"Time\";\"a/0/X\";\"a/0/Y\";\"b/0/X\";\"b/0/Y\"\n\"0\";\"1,0\";\"2,0\";\"3,0\";\"4,0\"\n\"0,1\";\"5,0\";\"6,0\";;\n",
        ["DeepLabCut"] =
            "scorer,s,s,s,s,s,s\nbodyparts,a,a,a,b,b,b\ncoords,x,y,likelihood,x,y,likelihood\n0,1,2,0.9,3,4,0.6\n1,5,6,1,7,8,0.59\n",
        ["DeepLabCut, several animals"] =
            "scorer,s,s,s,s,s,s\nindividuals,p,p,p,q,q,q\nbodyparts,a,a,a,a,a,a\ncoords,x,y,likelihood,x,y,likelihood\n0,1,2,0.9,3,4,0.7\n1,5,6,1,,,\n",
        ["DLTdv"] =
            "pt1_cam1_X,pt1_cam1_Y,pt1_cam2_X,pt1_cam2_Y,pt2_cam1_X,pt2_cam1_Y,pt2_cam2_X,pt2_cam2_Y\n1,2,9,9,3,4,9,9\n5,6,9,9,NaN,NaN,9,9\n",
        ["Vicon"] =
            "Devices\n1000\n,,Plate\nFrame,Sub Frame,Fx\n,,N\n1,0,5\n\nTrajectories\n10\n,,S:a,,,S:b,,\nFrame,Sub Frame,X,Y,Z,X,Y,Z\n,,mm,mm,mm,mm,mm,mm\n1,0,1000,2000,0,3000,4000,0\n2,0,5000,6000,0,,,\n\nJoints\n10\n",
        ["Motive"] =
            "Format Version,1.23,Length Units,Centimeters\n\n,Type,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Marker,Marker,Marker,Marker,Marker,Marker\n,Name,r,r,r,r,r,r,a,a,a,b,b,b\n,ID,1,1,1,1,1,1,2,2,2,3,3,3\n"
            + ",,Rotation,Rotation,Rotation,Position,Position,Position,Position,Position,Position,Position,Position,Position\nFrame,Time (Seconds),X,Y,Z,X,Y,Z,X,Y,Z,X,Y,Z\n0,0,9,9,9,9,9,9,100,200,0,300,400,0\n1,0.1,9,9,9,9,9,9,500,600,0,,,\n",
        ["TRC"] =
            "PathFileType\t4\t(X/Y/Z)\tswing.trc\nDataRate\tCameraRate\tNumFrames\tNumMarkers\tUnits\n10\t10\t2\t2\tmm\nFrame#\tTime\ta\t\t\tb\t\t\n\t\tX1\tY1\tZ1\tX2\tY2\tZ2\n\n1\t0.0\t1000\t2000\t0\t3000\t4000\t0\t\n2\t0.1\t5000\t6000\t0\t\t\t\t\n",
    };

    public static TheoryData<string> Formats => [.. Samples.Keys];

    [Theory]
    [MemberData(nameof(Formats))]
    public void EachFormatIsKnownByItsContent(string format)
    {
        Succeeds("convert", Write("export", Samples[format]), "--rate", "10");
        HoldsTheSample();
    }

    [Theory]
    [InlineData("Vicon")]
    [InlineData("Motive")]
    [InlineData("TRC")]
    [InlineData("Kinovea text")]
    [InlineData("DeepLabCut")]
    public void ATitleAboveAProgramsHeaderChangesNothing(string format)
    {
        Succeeds("convert", Write("export", "Trial of the long rope\n\n" + Samples[format]), "--rate", "10");
        HoldsTheSample();
    }

    [Theory]
    [InlineData("Kinovea text", "1,00 2,00", "1 ,00 2 ,00", "the row above has 5")]
    [InlineData("Motive", "Frame,Time (Seconds)", "Time (Seconds),Frame", "Motive export")]
    public void AnEditThatWouldChangeTheMeaningIsRefused(string format, string before, string after, string message) =>
        Refuses(
            ["convert", Write("export", Samples[format].Replace(before, after, StringComparison.Ordinal))],
            message
        );

    [Fact]
    public void AWorkbookIsReadFromItsFirstSheetOfNumbers()
    {
        WriteWorkbook(["Notes"], ["t,x1,y1,x2,y2", "0,1,2,3,4", "0.1,5,6"]);
        Succeeds("convert", At("book.xlsx"));
        HoldsTheSample();
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void MutatedFilesAreReadOrRefused(string format)
    {
        var random = new Random(1);
        Assert.InRange(
            Enumerable
                .Range(0, 500)
                .Count(i => IsRefused(Write("export", Mutations.Of(Samples[format], random)), givesUp: i % 2 == 0)),
            20,
            499
        );
    }

    [Fact]
    public void DamagedWorkbooksAreReadOrRefused()
    {
        var random = new Random(1);
        WriteWorkbook(["t,x1,y1", "0,1,2", "0.1,5,6"]);
        byte[] whole = File.ReadAllBytes(At("book.xlsx"));
        Assert.InRange(
            Enumerable
                .Range(0, 300)
                .Count(_ =>
                {
                    int at = random.Next(whole.Length);
                    File.WriteAllBytes(At("bad.xlsx"), [.. whole[..at], (byte)random.Next(256), .. whole[(at + 1)..]]);
                    return IsRefused(At("bad.xlsx"));
                }),
            30,
            295
        );
    }

    [Fact]
    public void XmlEntitiesAndDeepNestingAreRefused()
    {
        string secret = Write("secret.txt", "private");
        string entity = Project
            .Replace("?>", $"?><!DOCTYPE object [<!ENTITY e SYSTEM \"file://{secret}\">]>", StringComparison.Ordinal)
            .Replace(">a<", ">&e;<", StringComparison.Ordinal);
        Refuses(["convert", Write("entity.trk", entity)], "DTD");
        Refuses(["convert", Write("deep.trk", string.Concat(Enumerable.Repeat("<object>", 100_000)))], "nested");
    }

    [Fact]
    public void ColumnsChooseAndOrderTheMarkersOrNameTheColumns()
    {
        Succeeds("convert", Write("export", Samples["Vicon"]), "--columns", "b,1");
        Check.Same([3, 4, 0, 1, 2, 0], Raw("out/tracks.csv").Values.Take(6), 1e-12);
        Refuses(["convert", At("export"), "--columns", "c"], "S:a, S:b");
        Succeeds(
            "convert",
            Write("odd.csv", "n,wann,links,hoch,a,b\n7,0,10,20,30,40\n7,100,50,60,,\n"),
            "--columns",
            "-,t,x1,y1,x2,y2",
            "--units",
            "ms,cm"
        );
        Check.Same([0.1, 0.2, 0.3, 0.4], Raw("out/tracks.csv").Values.Take(4), 1e-12);
        Assert.Equal([0, 0.1], Raw("out/tracks.csv").Times);
    }

    [SkippableTheory]
    [InlineData("acceptance/cases/real-tracker-project/export.trk", 180, 1, 0.1182975, "frame-times-disagree")]
    [InlineData("acceptance/cases/real-tracker-decimal-comma/export.csv", 4143, 1, 0.1864874, "")]
    [InlineData("acceptance/cases/real-kinovea/export.txt", 100, 5, 77.2, "")]
    [InlineData("acceptance/cases/real-vicon/export.csv", 580, 51, 0.0441628, "")]
    [InlineData("data/motive-rigid-bodies.csv", 934, 3, 0.142319, "")]
    public void RealExportsAreRead(string file, int rows, int markers, double firstX, string warning)
    {
        RawTracks tracks = TracksReader.ReadRaw(new RecordingSource("", PublicData(file)));
        Assert.Equal(
            (rows, markers, warning),
            (tracks.Times.Length, tracks.Names.Length, string.Concat(tracks.Warnings.Select(found => found.Code)))
        );
        Check.Near(firstX, tracks.Values[0], 1e-6);
    }

    private static bool IsRefused(string path, bool givesUp = false)
    {
        var source = new RecordingSource("", path) { Rate = 10, Up = givesUp ? new Direction(1, 1) : null };
        return Check.IsRefused(path, () =>
            new TracksInterpreter(TracksReader.ReadRaw(source), source, Rigs.Rope with { Markers = null }).ToRecording()
        );
    }

    private void HoldsTheSample()
    {
        Tracks tracks = Table("out/tracks.csv");
        Check.Same([0, 0.1], tracks.Times, 1e-12);
        Check.Same(
            [1, 2, 3, 4, 5, 6, double.NaN, double.NaN],
            tracks.Points.SelectMany(point => new[] { point.X, point.Y }),
            1e-9
        );
    }

    private void WriteWorkbook(params string[][] sheets)
    {
        const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
            Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        using ZipArchive book = ZipFile.Open(At("book.xlsx"), ZipArchiveMode.Create);
        void Add(string name, string xml)
        {
            using var writer = new StreamWriter(book.CreateEntry(name).Open());
            writer.Write(xml);
        }
        string ForEachSheet(Func<int, string> part) => string.Concat(Enumerable.Range(1, sheets.Length).Select(part));
        static string Cell(string text) =>
            char.IsDigit(text[0]) ? $"<c><v>{text}</v></c>" : $"<c t='inlineStr'><is><t>{text}</t></is></c>";
        Add(
            "xl/workbook.xml",
            $"<workbook xmlns='{Main}' xmlns:r='{Links}'><sheets>{ForEachSheet(i => $"<sheet name='s{i}' sheetId='{i}' r:id='r{i}'/>")}</sheets></workbook>"
        );
        Add(
            "xl/_rels/workbook.xml.rels",
            $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>{ForEachSheet(i => $"<Relationship Id='r{i}' Type='{Links}/worksheet' Target='worksheets/s{i}.xml'/>")}</Relationships>"
        );
        foreach (var (index, rows) in sheets.Index())
            Add(
                Invariant($"xl/worksheets/s{index + 1}.xml"),
                $"<worksheet xmlns='{Main}'><sheetData>{string.Concat(rows.Select(row => $"<row>{string.Concat(row.Split(',').Select(Cell))}</row>"))}</sheetData></worksheet>"
            );
    }
}
