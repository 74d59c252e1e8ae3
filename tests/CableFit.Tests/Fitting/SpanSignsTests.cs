using CableFit.Core.Observation;
using CableFit.Editing;

namespace CableFit.Tests.Fitting;

/// <summary>A simulated span that is described as a hanging cable.</summary>
public class SpanSignsTests : Scratch
{
    private static readonly Start Pluck = new(StartShape.Plucked) { Pluck = new Pluck(0.53, new Point(-0.3, -1)) };

    [Fact]
    public void ItIsToldSoAndTheSuggestionGivesItsValues()
    {
        Write("span.csv", Span(10, 1.8, 0.1).From(Pluck, 0.4).Exact(Rigs.Times(2.5)).WithNoise(3e-4, new Random(1)));
        Write(
            "span.toml",
            "[cable]\nlength = 2\nmass_per_length = 0.15\ntip_mass = 0.01\n[[recording]]\nfile = 'span.csv'"
        );
        ExperimentFile file = WorkFolder.Open(At("")).Experiment("span.toml");
        file.Fit(new Progress<FitProgress>(), default);
        ResultOverview wrong = file.Overview().Result!;
        Assert.Equal("none", wrong.Trust);
        Check.Mentions(wrong.Verdict, "looks like a span");

        Assert.Empty(file.Change(0, wrong.Warnings.Single(warning => warning.Code == "poor-fit").Suggestions.Single()));
        file.Fit(new Progress<FitProgress>(), default);
        Assert.Equal("good", file.Overview().Result!.Trust);
        Check.Near(0.03, file.Overview().Result!.Values[0].Value, 0.03);
    }

    [Fact]
    public void RandomSpansShowThemFromEitherEndAndRandomHangingCablesDoNot()
    {
        var random = new Random(1);
        bool Shows(CableModel model, Tracks tracks) =>
            SpanSigns.AreIn(
                new Recording(new RecordingSource("a", "a"), tracks.WithNoise(3e-4, random), IsPicture: false),
                model with
                {
                    Ends = new Ends(),
                }
            );
        for (int trial = 0; trial < 12; trial++)
        {
            CableModel span = Span(random.Next(6, 13), random.Between(1.3, 1.85), random.Between(-0.3, 0.3));
            Tracks tracks = span.From(Pluck).Exact(Rigs.Times(1.5));
            Tracks backwards = SpatialTracks
                .Of(tracks)
                .InOrder([.. Enumerable.Range(0, tracks.Markers).Reverse()])
                .ToTracks();
            Assert.True(
                Shows(span, tracks) && Shows(span, backwards),
                Invariant($"span {trial} of {tracks.Markers} markers")
            );

            // From hanging to clamped upwards.
            var (rope, start) = Rigs.RandomRope(random, RootType.Clamped);
            rope = rope.With(Parameter.RootAngle, 0.25 * trial);
            Assert.False(Shows(rope, rope.From(start).Exact(Rigs.Times(1.5))), Invariant($"rope {trial}"));
        }

        // Its heavy tip hardly moves when its middle is plucked.
        Assert.False(
            Shows(
                Rigs.Rope,
                Rigs.Rope.From(Pluck with { Pluck = new Pluck(1.3, new Point(1, 0)) }).Exact(Rigs.Times(1.5))
            )
        );
    }

    private static CableModel Span(int markers, double across, double up) =>
        Rigs.Cable(10, RootType.Pinned, 2, 0.15, 0, 0.03, 0.002, markers).Span(FarEnd.Pinned, across, up);
}
