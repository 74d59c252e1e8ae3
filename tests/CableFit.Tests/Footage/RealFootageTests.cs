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
        Tracks reference = Table(Path.Combine(folder, "reference-pixels.csv"));
        Tracks tracked = Table("out/clip/pixels.csv");
        double[] distances =
        [
            .. Enumerable
                .Range(0, reference.Rows)
                .Where(row => reference[row, 0].IsSeen)
                .Select(row =>
                    reference[row, 0].DistanceTo(tracked[tracked.RowsBefore(reference.Times[row] - 0.001), 0])
                ),
        ];
        Check.Below(5, distances.Quantile(0.95));
        Check.Below(0.15 * distances.Length, distances.Count(double.IsNaN));
    }

    [SkippableFact]
    public void ARopeIsTakenAsALineAndNotAsTheDotsThatAreDrawnBesideIt()
    {
        string path = PublicData("acceptance/cases/real-rope-video/rope.mp4");
        Succeeds("track", path, "--capture-rate", "60", "--from", "4.67", "--to", "7");
        Assert.Equal("line", (string?)Json("out/track.json")["recordings"]![0]!["tracked_by"]);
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
}
