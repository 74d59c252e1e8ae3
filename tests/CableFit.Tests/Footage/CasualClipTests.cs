using CableFit.Core.Observation;

namespace CableFit.Tests.Footage;

/// <summary>Clips whose markers are not quite as a count says, or that are not trimmed.</summary>
public class CasualClipTests : FootageTest
{
    private static readonly string[] Uncounted = Scene.Flags[..^2];

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AFirstMarkerMayBeOutOfView(bool isCounted)
    {
        Scene cropped = Plain with { View = new View(new Point(320, -75), 290, 0.02, true) };
        Succeeds(["fit", cropped.Film(At("clip.mp4")), .. isCounted ? Scene.Flags : Uncounted]);
        HasThePlainRopesValues();
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AMarkerMayBeOnTheRoot(bool isCounted)
    {
        Scene marked = Plain with { Model = Plain.Model.WithMarkersAt(MarkerSpacing.Even(7, firstGaps: 0)) };
        Succeeds([
            "fit",
            marked.Film(At("clip.mp4")),
            .. Uncounted,
            .. isCounted ? ["--markers", "7"] : Array.Empty<string>(),
        ]);
        HasThePlainRopesValues();
    }

    [Fact]
    public void AnUntrimmedClipKeepsEveryFrameAndIsPlayedAgain()
    {
        Scene stopped = Plain with { Instants = [.. Rigs.Times(6).Select(time => Math.Min(time, 4.3))] };
        Succeeds(["fit", stopped.Film(At("clip.mp4")), .. Scene.Flags]);
        Assert.Contains("recording-split", Warnings());
        Assert.Equal(181, Table("out/clip/pixels.csv").Rows);
        HasThePlainRopesValues();
        Check.Near((double)Json()["error"]!["mean"]!, ReplayedError(At("out")), 0.02);
    }

    private void HasThePlainRopesValues()
    {
        Check.Near(Plain.Model.Value(Parameter.BendingStiffness), Fitted(Parameter.BendingStiffness), 0.04);
        Check.Near(Plain.Model.Value(Parameter.BendingDamping), Fitted(Parameter.BendingDamping), 0.01);
        Assert.Equal("good", (string?)Json()["verdict"]!["trust"]);
    }
}
