namespace CableFit.Tests.Footage;

/// <summary>Public clips. Their reference tracks are model-labelled.</summary>
public class RealFootageTests : FootageTest
{
    [SkippableTheory]
    [InlineData("real-dull-bob")]
    [InlineData("real-red-weight", "--markers", "1", "--color", "red")]
    public void ABobIsFollowedAmongThingsThatAreMoreVivid(string name, params string[] flags)
    {
        string folder = PublicData($"acceptance/cases/{name}");
        Succeeds(["track", Path.Combine(folder, "clip.mp4"), .. flags]);
        Point[] reference =
        [
            .. File.ReadLines(Path.Combine(folder, "reference-pixels.csv"))
                .Skip(1)
                .Select(line => line.Split(',') is [[_, ..] u, var v] ? new Point(Number(u), Number(v)) : Point.Unseen),
        ];
        double[] distances =
        [
            .. reference
                .Zip(Table("out/clip/pixels.csv").Path(0))
                .Where(pair => pair.First.IsSeen)
                .Select(pair => pair.First.DistanceTo(pair.Second)),
        ];
        Check.Below(5, distances.Quantile(0.95));
        Check.Below(0.15 * distances.Length, distances.Count(double.IsNaN));
    }

    [SkippableFact]
    public void ARopeIsTakenAsALineAndNotAsTheDotsThatAreDrawnBesideIt()
    {
        string path = PublicData("acceptance/cases/real-rope-video/rope.mp4");
        Succeeds("track", path, "--capture-rate", "60", "--from", "4.67", "--to", "7");
        Assert.Equal("line", TrackedBy(Json("out/track.json")));
        Assert.Empty(TrackWarnings);
    }

    [SkippableTheory]
    [InlineData("dark-rope.mp4", "--markers", "1")]
    [InlineData("dark-rope.mp4", "--markers-kind", "none")]
    [InlineData("edited-rope.mp4", "--markers", "1")]
    public void ClipsThatCannotBeFollowedSaySo(string name, params string[] flags)
    {
        Succeeds(["track", PublicData($"data/{name}"), .. flags]);
        Assert.Equal("doubtful-tracking", TrackWarnings[0]);
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);
}
