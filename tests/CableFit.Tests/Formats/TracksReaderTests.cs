using System.Text;

namespace CableFit.Tests.Formats;

public class TracksReaderTests : Scratch
{
    private const string Clean = "t,x1,y1,x2,y2\n0,0.5,-1.25,,\n0.04,1.5e-3,-2,3,4\n";

    [Theory]
    [InlineData(Clean)]
    [InlineData("t;x1;y1;x2;y2\r\n0;0,5;-1,25;;\r\n0,04;1,5E-03;-2;3;4\r\n")]
    [InlineData("Ensaio três\n\nT\tX1\tY1\tX2\tY2\n\n0\t0.5\t−1.25\tNaN\tNaN\n0.04\t0.0015\t-2\t3\t4\n\t\t\t\t\n")]
    [InlineData("time [ms],y2 (mm),x2 (mm),note,x1 (cm),y1 (cm)\n0,,,a,50,-125\n40,4000,3000,b,0.15,-200")]
    [InlineData("\"t\",\"x1\",\"y1\",\"x2\",\"y2\"\n\"0\",\"0,5\",\"-1,25\"\n\"0,04\",\"0,0015\",-2,3,4\n")]
    [InlineData("0,0.5,-1.25,,\n0.04,1.5e-3,-2,3,4\n")]
    [InlineData("t;Marker;x;y\ns;;mm;mm\n0;1;500;-1.250,0\n0,04;2;3 000;4.000,0\n0,04;1;1,5;-2.000,00\n")]
    [InlineData("Time,top_x,top_y,x_tip,y_tip,v_x,v_y\n0:00.00,0.5,-1.25,#N/A,#N/A,9,9\n0:00.04,0.0015,-2,3,4,9,9\n")]
    [InlineData("# t x1 y1 x2 y2\n0  0.5 -1.25 nan nan\n  0.04 0.0015 -2 3 4\n")]
    public void OrdinaryDialectsReadTheSameInEveryEncoding(string text)
    {
        Encoding[] encodings =
        [
            new UTF8Encoding(false),
            Encoding.UTF8,
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            new UnicodeEncoding(false, false),
            Encoding.Latin1,
        ];
        Assert.All(encodings, encoding =>
        {
            File.WriteAllText(At("tracks.csv"), encoding == Encoding.Latin1 ? text.Replace('−', '-') : text, encoding);
            Tracks tracks = Table("tracks.csv");
            Check.Same([0, 0.04], tracks.Times, 1e-15);
            Check.Same(
                [0.5, -1.25, double.NaN, double.NaN, 0.0015, -2, 3, 4],
                tracks.Points.SelectMany(point => new[] { point.X, point.Y }),
                1e-15
            );
        });
    }

    [Theory]
    [InlineData("t,x1,y1\n0,1,2\n0,1,2\n", "line 3", "rise")]
    [InlineData("t,x1,y1\n0,1,2\n\n1,one,2\n", "line 4", "\"one\"", "x1")]
    [InlineData("t,x1,y1\n0,1,5,2,5\n", "line 2", "semicolons")]
    [InlineData("t;x1;y1\n0;0.5;2\n1;1,234;2\n", "line 3", "decimal mark")]
    [InlineData("t,marker,x,y\n1,a,0,0\n1,b,0,0\n0.5,a,0,0\n", "line 4", "goes back")]
    [InlineData("t,x1 (furlongs),y1\n0,1,2\n", "line 1", "recording.units")]
    [InlineData("when,left,high\n0,1,2\n", "line 1", "recording.columns")]
    [InlineData("0.1,1,1,1,1,1,1\n0.2,1,1,1,1,1,1\n", "line 1", "recording.columns")]
    [InlineData("frame,x,y\n0,1,2\n", "recording.rate")]
    [InlineData("t,x,y\n0,1,2\n#VALUE!,1,2\n", "line 3", "time")]
    [InlineData("t,x,y\n0,1,2\n1e6,1,2\n", "limit", "recording.units")]
    [InlineData("t,x1,y1\n0,Infinity,2\n", "line 2", "usable")]
    [InlineData("t,x1,y1,x2\n", "line 1", "marker 2")]
    [InlineData("x1,y1\n1,2\n", "column t", "recording.rate")]
    [InlineData("", "header")]
    public void BadTablesAreRefusedWithTheirLine(string text, params string[] words)
    {
        Write("tracks.csv", text);
        Check.Mentions(Assert.Throws<InputException>(() => Table("tracks.csv")).Message, ["tracks.csv", .. words]);
    }

    [Fact]
    public void AnyTableWeWriteReadsBackFromAnyDialect() => Assert.All(Enumerable.Range(0, 400), seed =>
        {
            var random = new Random(seed);
            int markers = random.Next(1, 14);
            var tracks = new Tracks(
                Rigs.Times(0.3),
                markers,
                Numbers.Generate(10 * markers, i =>
                    i >= markers && random.NextDouble() < 0.15
                        ? Point.Unseen
                        : new Point(3, -0.2 * (i % markers)) + 0.05 * random.Gaussian()
                )
            );
            Resave(File.ReadAllLines(Write("clean.csv", tracks)), random);
            Tracks clean = Table("clean.csv"),
                again = Table("tracks.csv");
            Check.Same(
                tracks.Points.Select(point => point.X + 2 * point.Y),
                clean.Points.Select(point => point.X + 2 * point.Y),
                2e-9
            );
            Check.Same(clean.Times, again.Times, 1e-11);
            Check.Same(
                clean.Points.SelectMany(point => new[] { point.X, point.Y }),
                again.Points.SelectMany(point => new[] { point.X, point.Y }),
                1e-11
            );
        });

    [Fact]
    public void InputPastTheLimitsIsRefused()
    {
        Refuses(
            [
                "convert",
                Write(
                    "wide.csv",
                    "t," + string.Join(',', Enumerable.Range(1, 3000).Select(i => Invariant($"x{i},y{i}"))) + "\n0"
                ),
            ],
            "limit"
        );
        Refuses(["convert", Write("line.csv", "t,x,y\n" + new string('1', 3 << 20))], "longer");
        Refuses(
            [
                "convert",
                Write(
                    "sparse.csv",
                    "t,marker,x,y\n"
                        + string.Concat(Enumerable.Range(0, 40_000).Select(i => Invariant($"{i},{i % 1000},0,0\n")))
                ),
            ],
            "limit"
        );
        using (FileStream huge = File.Create(At("huge.csv")))
            huge.SetLength(2L << 30);
        Refuses(["convert", At("huge.csv")], "limit");
    }

    // One choice each of separator, decimal mark, exponent, units, case, title, blank rows, header, layout, line end
    // and encoding.
    private void Resave(string[] lines, Random random)
    {
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
        string separator = Any(",", ";", "\t", "  "),
            mark = separator == "," ? "." : Any(".", ","),
            format = Any("R", "E15"),
            blank = separator == "  " ? "NaN" : Any("", "NaN");
        string layout = Any("wide", "wide", "sorted", "long", "headless");
        bool hasUnits = layout != "headless" && Any(true, false),
            isUpper = Any(true, false);
        string Name(string name) =>
            (isUpper ? name.ToUpperInvariant() : name)
            + (
                !hasUnits || name == "marker" ? ""
                : name == "t" ? " (ms)"
                : " [cm]"
            );
        string Cell(string cell, int column) => cell.Length == 0 ? blank : (
                    double.Parse(cell, CultureInfo.InvariantCulture)
                    * (
                        !hasUnits ? 1
                        : column == 0 ? 1000
                        : 100
                    )
                ).ToString(format, CultureInfo.InvariantCulture).Replace(".", mark, StringComparison.Ordinal);
        string[] names = lines[0].Split(',');
        string[][] rows = [.. lines.Skip(1).Select(line => line.Split(',').Select(Cell).ToArray())];
        int[] order =
        [
            .. Enumerable
                .Range(0, names.Length)
                .OrderBy(column => layout == "sorted" ? names[column] : "", StringComparer.Ordinal),
        ];
        IEnumerable<IEnumerable<string>> table = layout switch
        {
            "headless" => rows,
            "long" =>
            [
                "t marker x y".Split(' ').Select(Name),
                .. rows.SelectMany(row =>
                    row[1..].Chunk(2).Select((pair, i) => (string[])[row[0], Invariant($"{i + 1}"), .. pair])
                ),
            ],
            _ => rows.Prepend([.. names.Select(Name)]).Select(row => order.Select(column => row[column])),
        };
        string end = Any("\n", "\r\n", "\n\n");
        File.WriteAllText(
            At("tracks.csv"),
            Any("", $"Ensaio nº 3, manhã{end}") + string.Concat(table.Select(row => string.Join(separator, row) + end)),
            Any(new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.Latin1)
        );
    }
}
