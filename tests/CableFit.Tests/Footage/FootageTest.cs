using System.Text.Json.Nodes;

namespace CableFit.Tests.Footage;

/// <summary>A test on a small generated clip named "clip".</summary>
public abstract class FootageTest : Scratch
{
    internal static readonly Scene Plain = new();

    internal static readonly Scene Bare = Plain with
    {
        Colors = [],
        CableWidth = 3,
        CableColor = OpenCvSharp.Scalar.All(40),
        Behind = room => room.Rectangle(new OpenCvSharp.Rect(0, 8, room.Width, 15), OpenCvSharp.Scalar.All(110), -1),
    };

    // The plain rope is so limp that one pixel of its length is worth half of its stiffness.
    internal static readonly Scene Stout = Bare with
    {
        Model = Bare.Model.With(Parameter.BendingStiffness, 0.08).With(Parameter.BendingDamping, 0.004),
    };

    internal string[] TrackWarnings => Warnings("out/track.json");

    internal static string? TrackedBy(JsonNode results) => (string?)results["recordings"]![0]!["tracked_by"];

    internal Tracks Track(string path, params string[] flags)
    {
        Succeeds(["track", path, "--markers", "6", .. flags]);
        return Table($"out/{Path.GetFileNameWithoutExtension(path)}/pixels.csv");
    }

    /// <summary>Every point that was seen is the right one at the right time, and enough were seen.</summary>
    internal static void Matches(Tracks truth, Tracks tracked, double rms = 0.3, double worst = 1.2, double seen = 1)
    {
        Assert.Equal(truth.Rows, tracked.Rows);
        int[] rows =
        [
            .. Enumerable.Range(0, truth.Rows).Where(row => tracked.Row(row).ToArray().Any(point => point.IsSeen)),
        ];
        Check.Same(
            rows.Select(row => truth.Times[row] - truth.Times[rows[0]]),
            rows.Select(row => tracked.Times[row] - tracked.Times[rows[0]]),
            2e-5
        );
        double[] distances = [.. tracked.DistancesTo(truth).Where(double.IsFinite)];
        Assert.InRange(distances.Length / (double)truth.Points.Length, seen, 1);
        Assert.All(tracked.DistancesTo(truth).Index(), point =>
            Assert.False(
                point.Item > worst,
                Invariant($"row {point.Index / truth.Markers}, marker {point.Index % truth.Markers + 1}")
            )
        );
        Check.Below(rms, Math.Sqrt(distances.Average(Numbers.Square)));
    }

    internal void FitsRight(string path, params string[] flags)
    {
        Succeeds(["fit", path, .. Scene.Flags, .. flags]);
        Check.Near(Plain.Model.Value(Parameter.BendingStiffness), Fitted(Parameter.BendingStiffness), 0.04);
        Check.Near(Plain.Model.Value(Parameter.BendingDamping), Fitted(Parameter.BendingDamping), 0.01);
        Check.Below(0.002, (double)Json()["error"]!["mean"]!);
    }
}
