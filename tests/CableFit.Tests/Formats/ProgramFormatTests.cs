using System.IO.Compression;
using CableFit.Core.Observation;
using CableFit.Formats.Tables;

namespace CableFit.Tests.Formats;

/// <summary>
/// Small made-up files in other programs' layouts, each holding the same two markers, and real exports where they are
/// at hand.
/// </summary>
public class ProgramFormatTests : Scratch
{
    public static TheoryData<string> Formats => [.. Export.All.Keys];

    [Theory]
    [MemberData(nameof(Formats))]
    public void EachFormatIsKnownByItsContent(string format)
    {
        Succeeds("convert", Write("export", Export.All[format].Text), "--rate", "10");
        HoldsTheSample();
    }

    [Theory]
    [InlineData("Vicon")]
    [InlineData("Motive")]
    [InlineData("TRC")]
    [InlineData("Kinovea text")]
    [InlineData("DeepLabCut")]
    [InlineData("Qualisys")]
    [InlineData("TrackMate")]
    [InlineData("SLEAP")]
    public void ATitleAboveAProgramsHeaderChangesNothing(string format)
    {
        Succeeds("convert", Write("export", "Trial of the long rope\n\n" + Export.All[format].Text), "--rate", "10");
        HoldsTheSample();
    }

    [Theory]
    [InlineData("Kinovea text", "1,00 2,00", "1 ,00 2 ,00", "the row above has 5")]
    [InlineData("Kinovea spreadsheet", "Y (cm),\n0,300", "down,\n0,300", "Kinovea")]
    [InlineData("Motive", "Frame,Time (Seconds)", "Time (Seconds),Frame", "Motive export")]
    public void AnEditThatWouldChangeTheMeaningIsRefused(string format, string before, string after, string message) =>
        Refuses(
            ["convert", Write("export", Export.All[format].Text.Replace(before, after, StringComparison.Ordinal))],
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
    public void AMutatedCellIsReadAsWhatItNowSaysOrRefusedAndNoOtherChanges(string format)
    {
        var (export, random) = (Export.All[format], new Random(1));
        var outcomes = new HashSet<string>();
        for (int trial = 0; trial < 500; trial++)
        {
            var (cells, place) = (export.Cells, random.Next(6));
            cells[place] = Mutations.OfCell(cells[place], random);
            double[] expected = Export.Coordinates;
            double? number = Mutations.NumberIn(cells[place]);
            expected[place] = export.Meaning(place, number ?? double.NaN);
            if (number is null)
                expected[place ^ 1] = double.NaN;

            RawTracks? read = ReadOrRefused(Write("export", export.With(cells)));
            bool isBlank = cells[place] is "" or "-" or "--" or "nan" or "-nan";
            Assert.True(
                read is null ? number is null : number is not null || isBlank,
                $"The cell is \"{cells[place]}\"."
            );
            if (read is not null)
                Holds(expected, read.Positions.ToTracks());
            outcomes.Add(read is null ? "refused" : "read");
        }
        Assert.Equal(2, outcomes.Count);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void AFileThatIsMutatedAnywhereIsRefusedOrGivesWellFormedTracks(string format)
    {
        var random = new Random(1);
        for (int trial = 0; trial < 500; trial++)
        {
            if (ReadOrRefused(Write("export", Mutations.Of(Export.All[format].Text, random))) is not { } read)
                continue;
            Assert.All(read.Times.Differences(), step => Assert.True(step > 0));
            Assert.Equal(read.Times.Length * read.Names.Length * read.Dimensions, read.Values.Length);
            Assert.DoesNotContain(read.Values, double.IsInfinity);

            var source = new RecordingSource("", At("export")) { Up = trial % 2 == 0 ? new Direction(1, 1) : null };
            Check.IsRefused(source.Path, () =>
                new TracksInterpreter(read, source, Rigs.Rope with { Markers = null }).ToRecording()
            );
        }
    }

    [Fact]
    public void ADamagedWorkbookIsRefusedOrReadAsItWas()
    {
        var random = new Random(1);
        WriteWorkbook(["t,x1,y1,x2,y2", "0,1,2,3,4", "0.1,5,6"]);
        byte[] whole = File.ReadAllBytes(At("book.xlsx"));
        int refused = 0;
        for (int trial = 0; trial < 300; trial++)
        {
            byte[] damaged = [.. whole];
            damaged[random.Next(whole.Length)] = (byte)random.Next(256);
            File.WriteAllBytes(At("bad.xlsx"), damaged);
            if (ReadOrRefused(At("bad.xlsx")) is { } read)
                Holds(Export.Coordinates, read.Positions.ToTracks());
            else
                refused++;
        }
        Assert.InRange(refused, 1, 299);
    }

    [Fact]
    public void XmlEntitiesAndDeepNestingAreRefused()
    {
        string secret = Write("secret.txt", "private");
        string entity = Export
            .All["Tracker project"]
            .Text.Replace(
                "?>",
                $"?><!DOCTYPE object [<!ENTITY e SYSTEM \"file://{secret}\">]>",
                StringComparison.Ordinal
            )
            .Replace(">a<", ">&e;<", StringComparison.Ordinal);
        Refuses(["convert", Write("entity.trk", entity)], "DTD");
        Refuses(["convert", Write("deep.trk", string.Concat(Enumerable.Repeat("<object>", 100_000)))], "nested");
    }

    [Fact]
    public void ColumnsChooseAndOrderTheMarkersOrNameTheColumns()
    {
        Succeeds("convert", Write("export", Export.All["Vicon"].Text), "--columns", "b,1");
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
    [InlineData("acceptance/cases/real-qualisys/export.tsv", 904, 14, -0.853445, "")]
    [InlineData("acceptance/cases/real-kinovea-xml/export.xml", 128, 4, -30.01, "")]
    [InlineData("acceptance/cases/real-kinovea-xlsx/export.xlsx", 1259, 5, 75, "")]
    [InlineData("data/motive-rigid-bodies.csv", 934, 3, 0.142319, "")]
    public void RealExportsAreRead(string file, int rows, int markers, double firstX, string warning)
    {
        RawTracks tracks = TracksReader.ReadRaw(new RecordingSource("", PublicData(file)));
        Assert.Equal(
            (rows, markers, warning),
            (tracks.Times.Length, tracks.Names.Length, string.Concat(tracks.Findings.Select(found => found.Code)))
        );
        Check.Near(firstX, tracks.Values[0], 1e-6);
    }

    private static RawTracks? ReadOrRefused(string path)
    {
        RawTracks? read = null;
        Check.IsRefused(path, () => read = TracksReader.ReadRaw(new RecordingSource("", path) { Rate = 10 }));
        return read;
    }

    private static void Holds(double[] coordinates, Tracks tracks)
    {
        Check.Same([0, 0.1], tracks.Times, 1e-12);
        double largest = coordinates.Where(double.IsFinite).Max(Math.Abs);
        Check.Same(coordinates, tracks.Points.SelectMany(point => point.Coordinates(2)), 1e-12 * largest);
    }

    private void HoldsTheSample() => Holds(Export.Coordinates, Table("out/tracks.csv"));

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
        static string Row(string cells) => $"<row>{string.Concat(cells.Split(',').Select(Cell))}</row>";
        string names = ForEachSheet(i => $"<sheet name='s{i}' sheetId='{i}' r:id='r{i}'/>");
        string links = ForEachSheet(i =>
            $"<Relationship Id='r{i}' Type='{Links}/worksheet' Target='worksheets/s{i}.xml'/>"
        );
        Add("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Links}'><sheets>{names}</sheets></workbook>");
        Add(
            "xl/_rels/workbook.xml.rels",
            $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>{links}"
                + "</Relationships>"
        );
        foreach (var (index, rows) in sheets.Index())
            Add(
                Invariant($"xl/worksheets/s{index + 1}.xml"),
                $"<worksheet xmlns='{Main}'><sheetData>{string.Concat(rows.Select(Row))}</sheetData></worksheet>"
            );
    }
}
