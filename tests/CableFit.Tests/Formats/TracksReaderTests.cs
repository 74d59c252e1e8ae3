using System.Text;
using CableFit.Formats.Tables;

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
    [InlineData("# t x1 y1 x2 y2\n0  0.5 -1.25 nan nan\n  0.04 0.0015 -2 3 4\n")]
    public void OrdinaryDialectsReadTheSameInEveryEncoding(string text)
    {
        Encoding[] encodings = [new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, new UnicodeEncoding(false, false), Encoding.Latin1];
        Assert.All(encodings, encoding =>
        {
            File.WriteAllText(At("tracks.csv"), encoding == Encoding.Latin1 ? text.Replace('−', '-') : text, encoding);
            Tracks tracks = Table("tracks.csv");
            Check.Same([0, 0.04], tracks.Times, 1e-15);
            Check.Same([0.5, -1.25, double.NaN, double.NaN, 0.0015, -2, 3, 4], tracks.Points.SelectMany(point => new[] { point.X, point.Y }), 1e-15);
        });
    }

    [Theory]
    [InlineData("t,x1,y1\n0,1,2\n0,1,2\n", "line 3", "rise")]
    [InlineData("t,x1,y1\n0,1,2\n\n1,one,2\n", "line 4", "\"one\"", "x1")]
    [InlineData("t,x1,y1\n0,1,5,2,5\n", "line 2", "semicolons")]
    [InlineData("t;x1;y1\n0.5;1,234;2\n", "line 2", "decimal mark")]
    [InlineData("t,x1,y1\n0,Infinity,2\n", "line 2", "usable")]
    [InlineData("t,x1,y1,x3,y3\n", "line 1", "x2")]
    [InlineData("x1,y1\n1,2\n", "column t", "recording.rate")]
    [InlineData("", "header")]
    public void BadTablesAreRefusedWithTheirLine(string text, params string[] words)
    {
        Write("tracks.csv", text);
        Check.Mentions(Assert.Throws<InputException>(() => Table("tracks.csv")).Message, ["tracks.csv", .. words]);
    }

    [Fact]
    public void WhatIsWrittenReadsBack()
    {
        var random = new Random(1);
        var tracks = new Tracks(Rigs.Times(1), 11, Numbers.Generate(31 * 11, _ => random.NextDouble() < 0.2 ? Point.Unseen : random.Gaussian()));
        Write("tracks.csv", tracks);
        Check.Same(tracks.Points.Select(point => point.X + 2 * point.Y), Table("tracks.csv").Points.Select(point => point.X + 2 * point.Y), 2e-9);
    }

    [Fact]
    public void MutatedTablesAreReadOrRefused()
    {
        var random = new Random(1);
        int refused = Enumerable.Range(0, 1500).Count(_ =>
        {
            Write("tracks.csv", Mutations.Of(Clean, random));
            Exception? error = Record.Exception(() => TracksReader.Read(new RecordingSource("", At("tracks.csv"))));
            return error is InputException || (error is null ? false : throw error);
        });
        Assert.InRange(refused, 100, 1400);
    }
}
