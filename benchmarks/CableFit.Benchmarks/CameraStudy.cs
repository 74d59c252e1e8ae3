using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Results;

namespace CableFit.Benchmarks;

/// <summary>
/// How well two phones measure a rope, by the angle between them. Each scene is rendered with its own places, lenses,
/// sizes, rates, starts and rolling shutters. Every second one has lens files, and every fourth swing stays in a plane.
/// </summary>
internal static class CameraStudy
{
    private const int ScenesPerAngle = 4;

    // So few trials fall this far below 95% about once in a hundred.
    private const double LeastCovered = 0.85;

    // In metres, on a rope of 1.2 m; and in frames of the slower phone.
    private const double MostTrackError = 0.004,
        MostOffsetError = 0.1;

    // Of a fit of the same swing from tracks in space, which has no clips to read and no cameras to find.
    private const double MostTimeRatio = 2;

    private static readonly double[] Angles = [20, 45, 70, 90, 120];

    private static readonly Parameter[] Free = [Parameter.BendingStiffness, Parameter.BendingDamping];

    public static void Run(Scoreboard board)
    {
        Vision.Frames.OpenCv.Load();
        List<Outcome> all = [];
        foreach (var (i, angle) in Angles.Index())
        {
            Outcome[] own = Numbers.Generate(ScenesPerAngle, k => Fit(ScenesPerAngle * i + k, angle, isBare: false));
            Report(board, $"Two phones {angle}° apart", own);
            all.AddRange(own);
        }

        Outcome[] bare = Numbers.Generate(ScenesPerAngle, k => Fit(all.Count + k, Angles[1 + k % 4], isBare: true));
        Report(board, "The same with no markers, 45° to 120°", bare);
        foreach (var (name, outcomes) in new[] { ("markers", all.ToArray()), ("no markers", bare) })
        {
            double covered = outcomes.SelectMany(one => one.Holds).Average(holds => holds ? 1 : 0);
            string green = $"{outcomes.Count(one => one.IsGreen)} of {outcomes.Length} green";
            board.Row(
                $"Total intervals, {name}",
                green,
                "",
                $"{100 * covered:F1}%",
                $"≥ {100 * LeastCovered}%",
                covered >= LeastCovered
            );
        }

        RealMotions(board);
        Time(board);
        Depths(board);
    }

    private static void Report(Scoreboard board, string work, Outcome[] outcomes)
    {
        string Usual(int value) => $"{Quantity.Number(100 * outcomes.Select(one => one.Errors[value]).Median(), 2)}%";
        var (tracks, offset) = (outcomes.Select(one => one.TrackError).Median(), outcomes.Max(one => one.OffsetError));
        board.Row(
            work,
            $"stiffness {Usual(0)}, damping {Usual(1)}",
            $"clock {Quantity.Number(offset, 1)} frames at worst",
            $"tracks {Quantity.Millimetres(tracks)}, "
                + $"{Quantity.Millimetres(outcomes.Max(one => one.TrackError))} at worst",
            $"≤ {Quantity.Millimetres(MostTrackError)}",
            tracks <= MostTrackError && offset <= MostOffsetError
        );
    }

    private static CableExperiment Described(CableModel rope) =>
        new CableExperiment()
            .With(Parameter.Length.Key, rope.Length)
            .With(Parameter.MassPerLength.Key, rope.Value(Parameter.MassPerLength))
            .With(Parameter.TipMass.Key, rope.Value(Parameter.TipMass))
            .With("fit.free", string.Join(',', Free.Select(parameter => parameter.Key)));

    private static CableExperiment Filmed(FilmedSwing swing, bool hasLenses, bool isBare)
    {
        string[] clips = swing.Film(CommandBenchmark.Scratch, scene =>
            (isBare ? FilmedSwing.Bare(scene) : scene) with
            {
                Noise = 2,
            }
        );
        CableExperiment experiment = Described(swing.Cable).WithClips(clips);
        return hasLenses
            ? experiment.With(
                "recording.calibration",
                string.Join(',', clips.Select(clip => Path.ChangeExtension(clip, ".yml")))
            )
            : experiment;
    }

    private static Outcome Fit(int seed, double angle, bool isBare)
    {
        double push = seed % 8 is 0 or 5 ? 0 : new Random(~seed).Between(0.3, 1.1);
        var swing = FilmedSwing.Random(seed, push, seed % 3 == 0 ? -angle : angle);
        swing = isBare ? swing.WithoutMarkers() : swing;
        FittedCable fit = Filmed(swing, hasLenses: seed % 2 == 0, isBare).Fit();
        (double Truth, FittedParameter Found)[] values = Array.ConvertAll(Free, key =>
            (swing.Cable.Value(key), fit.Parameter(key.Key))
        );
        FittedRecording recording = fit.Recordings[0];
        Tracks measured = recording.Measured.Positions.ToTracks();
        return new Outcome(
            fit.Trust == Trust.Good,
            Array.ConvertAll(values, one => Math.Abs(one.Found.Value / one.Truth - 1)),
            Array.ConvertAll(values, one => one.Found.TotalLow <= one.Truth && one.Truth <= one.Found.TotalHigh),
            ErrorSummary.Of(measured.DistancesTo(swing.Truth(measured.Times))).Mean,
            Math.Abs(recording.Cameras[1].Offset - swing.OffsetOf(1)) * swing.Phones.Min(phone => phone.Rate)
        );
    }

    // The cameras as the tracks alone place them, before any model is fitted.
    private static void RealMotions(Scoreboard board)
    {
        const int ScenesPerMotion = 30;

        // In frames. Farther off, the clock has found another part of the swing.
        const double Lost = 1;
        if (!Directory.Exists(FitBenchmark.Shared))
            return;
        MeasuredSwing.Placing[] all =
        [
            .. from source in MeasuredSwing.All.Index()
            let swing = MeasuredSwing.Read(Path.Combine(FitBenchmark.Shared, source.Item.Path), source.Item.Length)
            from scene in Enumerable.Range(ScenesPerMotion * source.Index, ScenesPerMotion)
            select swing.Filmed(scene),
        ];
        string Usual(Func<MeasuredSwing.Placing, double> error) =>
            $"{Quantity.Number(all.Select(error).Median(), 1)} ({Quantity.Number(all.Max(error), 2)} at worst)";
        int lost = all.Count(one => (one.ClockError > Lost || one.IsMirrored) && !one.IsDoubted);
        board.Row(
            $"{all.Length} pairs of phones on real motions",
            $"clock {Usual(one => one.ClockError)} frames, angle {Usual(one => one.AngleError)} degrees",
            $"{all.Count(one => one.IsDoubted)} warned of",
            $"{lost} lost with no warning",
            "0",
            lost == 0
        );
    }

    private static void Time(Scoreboard board)
    {
        var swing = FilmedSwing.Random(seed: 1, push: 1, 60).With(phone => phone with { Rate = 30, Readout = 0.02 });
        CableExperiment filmed = Filmed(swing, hasLenses: true, isBare: false).With("markers.count", 6);
        var tracks = new MarkerTracks(swing.Truth().WithNoise(5e-4, new Random(1)));
        CableExperiment captured = Described(swing.Cable).With("environment.dimensions", 3).WithRecording(tracks);
        double[] seconds = Scoreboard.Race(2, () => filmed.Fit(), () => captured.Fit());
        board.AtMost(
            "Two clips to a fit",
            Scoreboard.Time(seconds[0]),
            $"{Scoreboard.Time(seconds[1])} from tracks in space",
            seconds[0] / seconds[1],
            MostTimeRatio
        );
    }

    // One phone that faces the swing, and a rope that is pushed towards it or away by 1% to 15% of its length.
    private static void Depths(Scoreboard board)
    {
        const int Swings = 30;
        (double Ratio, bool Holds) One(int seed)
        {
            var swing = FilmedSwing.Random(seed, push: 0);
            double push = (seed % 2 == 0 ? 1 : -1) * 0.03 * Math.Pow(13, seed / (Swings - 1.0));
            swing = swing.With(phone => phone with { Seconds = 7 }) with
            {
                Start = new Start(StartShape.Settled, new Point(0.5, -1.02)) { TipVelocity = push * Point.Out },
            };
            FitResult fit = new Experiment("", swing.Cable.Unknown() with { Dimensions = 2 }).FitTo(
                swing.ClipOf(0, noise: 0.15, hasLens: false)
            );
            bool holds = fit.Values.All(value =>
                value.TotalLow <= swing.Cable.Value(value.Parameter)
                && swing.Cable.Value(value.Parameter) <= value.TotalHigh
            );
            return (
                (fit.DepthOf(fit.Recordings[0]) ?? 0) / swing.Truth().Points.Max(point => Math.Abs(point.Z)),
                holds
            );
        }
        (double Ratio, bool Holds)[] fits = Numbers.Generate(Swings, One);
        double[] ratios = Array.ConvertAll(fits, fit => fit.Ratio);
        double covered = fits.Average(fit => fit.Holds ? 1 : 0);
        board.Row(
            $"{Swings} swings out of one phone's plane",
            $"depth {Quantity.Number(ratios.Median(), 2)} times the true one",
            $"{Quantity.Number(ratios.Min(), 2)} to {Quantity.Number(ratios.Max(), 2)}",
            $"{100 * covered:F1}%",
            $"≥ {100 * LeastCovered}%",
            covered >= LeastCovered
        );
    }

    private sealed record Outcome(bool IsGreen, double[] Errors, bool[] Holds, double TrackError, double OffsetError);
}
