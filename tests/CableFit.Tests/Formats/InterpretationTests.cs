using CableFit.Formats.Tables;

namespace CableFit.Tests.Formats;

/// <summary>Fits of the same swing, saved with other axes, units and orders.</summary>
public class InterpretationTests : Scratch
{
    private static readonly Tracks Swing = new Scene()
        .Model.From(new Start(StartShape.Settled, new Scene().Tip), release: 0.41)
        .Exact(Rigs.Times(3))
        .WithNoise(2e-4, new Random(1));

    [Theory]
    [InlineData(5, 4, 3, 2, 1, 0)]
    [InlineData(2, 5, 0, 1, 4, 3)]
    [InlineData(0, 1, 2, 4, 3, 5)]
    public void MarkersOutOfOrderArePutInOrder(params int[] order)
    {
        FitsRight(
            Write(
                "swing.csv",
                new Tracks(
                    Swing.Times,
                    6,
                    [.. Swing.Points.Chunk(6).SelectMany(row => order.Select(marker => row[marker]))]
                )
            )
        );
        Assert.Contains("markers-reordered", Warnings());
    }

    [Fact]
    public void PixelsAreFittedWhicheverWayTheirYPoints()
    {
        FitsRight(Write("down.csv", Swing.Map(new Scene().View.ToRecording)));
        Assert.Contains("assumed-pixels", Warnings());
        FitsRight(Write("up.csv", Swing.Map(point => 290 * point + new Point(320, 380))), "--units", "px");
        Assert.Equal(0.55, (double)Json()["recordings"]![0]!["start"]!["tip"]![0]!, 0.002);
    }

    [Fact]
    public void LengthsWithYDownAreRefusedUntilTheKeySettlesIt()
    {
        string path = Write("swing.csv", Swing.Map(point => new Point(170 + 100 * point.X, 20 - 100 * point.Y)));
        Refuses(["fit", path, .. Scene.Flags, "--units", "cm"], "recording.up", "\"-y\"");
        FitsRight(path, "--units", "cm", "--up=-y", "--origin", "170,20");
        Assert.Equal(0, Run("fit", At("out/fitted.toml"), "--out", At("again")).Status);
        Assert.Equal(
            Fitted(Parameter.BendingDamping),
            (double)Json("again/fit.json")["parameters"]!["cable.bending_damping"]!["value"]!,
            1e-7
        );
    }

    [Theory]
    [InlineData(0.002, false)]
    [InlineData(0.05, true)]
    public void TracksIn3DAreProjectedAndTheirDepartureStated(double wobble, bool warns)
    {
        // The plane is turned 0.6 rad about z, which is up.
        double[] values =
        [
            .. Swing.Points.SelectMany(
                (point, i) =>
                {
                    Point level = point.X * Point.Along(0.6) + wobble * Math.Sin(i * 2.4) * Point.Along(0.6).Normal;
                    return new[] { 1 + level.X, 2 + level.Y, 3 + point.Y };
                }
            ),
        ];
        using (StreamWriter writer = File.CreateText(At("swing.csv")))
            TableWriter.Write(writer, new RawTracks("", new string[6], 3, Swing.Times, values).Positions);
        FitsRight(At("swing.csv"), "--origin", "1,2,3");
        Check.Near(wobble / Math.Sqrt(2), (double)Json()["recordings"]![0]!["out_of_plane"]!["rms"]!, 0.05);
        Assert.Equal(warns, Warnings().Contains("out-of-plane"));
        Check.Mentions(File.ReadAllText(At("out/report.html")), "best vertical plane");
    }

    [Theory]
    [InlineData(0, 16)]
    [InlineData(6, 0)]
    public void ALongHoldAboveTheRootOrAPendulumGoingRoundIsNotUpsideDown(double rate, double hold)
    {
        var start = new Start(StartShape.Angles, Given: new ChainState([2.9], [rate]));
        Tracks tracks = Rigs.Cable(1, RootType.Joint, 1, 1, 0, 0, hold / 100, markers: 2)
            .From(start, release: hold)
            .Exact(Rigs.Times(30));
        Succeeds("track", Write("swing.csv", tracks), "--origin", "0,0");
        Check.Below(1e-8, Table("out/swing/tracks.csv").DistancesTo(tracks).Max());
    }

    private void FitsRight(string path, params string[] flags)
    {
        Succeeds(["fit", path, .. Scene.Flags, .. flags]);
        Check.Near(0.004, Fitted(Parameter.BendingStiffness), 0.03);
        Check.Near(0.0008, Fitted(Parameter.BendingDamping), 0.01);
    }
}
