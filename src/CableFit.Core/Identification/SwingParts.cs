using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Results;

namespace CableFit.Core.Identification;

/// <summary>
/// Reads untrimmed recordings as their free swings, each of which is then fitted like a recording of its own.
/// </summary>
internal static class SwingParts
{
    // A row whose markers are typically this many times as far off as in most rows has a hand in it.
    private const double TouchedRatio = 3;

    // One row may be an outlier.
    private const int FewestTouchedRows = 2;

    // In periods. A hand's first touch is too light to show.
    private const double TouchMargin = 0.1;

    // Friction and damping differ in how the strokes shrink, which takes several of them to show.
    private const double RevealingPeriods = 3;

    /// <summary>Null if every recording seems free from end to end.</summary>
    public static Opening? Of(FitContext context, Opening whole)
    {
        Experiment experiment = whole.Guess.Experiment;
        Interval[][] swings = Array.ConvertAll(whole.Guess.Datasets, dataset =>
            CanSplit(dataset, experiment.For(dataset.Recording.Source).Model) ? FreeSwings.In(dataset.Survey) : []
        );
        if (
            swings.All(own => own.Length == 0)
            || Opening.Tried(context, experiment, Split(whole.Recordings, swings)) is not { } parts
        )
            return null;

        // The parts of one recording stand in the order of time.
        Interval[] Untouched(Recording recording, Interval[] own) =>
            [
                .. parts
                    .Found.Datasets.Where(part => ReferenceEquals(part.Recording.Whole, recording))
                    .Zip(own, (part, swing) =>
                        swing with
                        {
                            High = Math.Min(
                                swing.High,
                                FirstTouch(RecordingFit.Of(part, parts.Found.Model, context.Simulation))
                            ),
                        }
                    ),
            ];
        Interval[][] untouched = [.. whole.Recordings.Zip(swings, Untouched)];
        if (untouched.Zip(swings).All(pair => pair.First.SequenceEqual(pair.Second)))
            return parts;
        return Opening.Tried(context, experiment, Split(whole.Recordings, untouched)) ?? parts;
    }

    /// <summary>
    /// Whether only the ends were cut off, after so short a swing that friction may have stopped it, and no hand.
    /// </summary>
    public static bool MayBeCutByFriction(Opening parts)
    {
        Dataset[] cut = Array.FindAll(parts.Found.Datasets, part => part.Recording.Whole is not null);
        return cut.All(part => part.Recording.Tracks.Times[0] == part.Recording.Whole!.Tracks.Times[0])
            && cut.Sum(part => part.Survey.Periods) < RevealingPeriods;
    }

    // A check is predicted as it was given, and the strokes of a driven cable or of linked rods follow no rule.
    private static bool CanSplit(Dataset dataset, CableModel model) =>
        !dataset.Recording.Source.IsCheck
        && model is { IsForced: false, Ends.IsLoaded: false, RigidLinks: null or [_] };

    // Each recording's first swing takes its place and its name. The later ones follow all the recordings.
    private static Recording[] Split(Recording[] recordings, Interval[][] swings)
    {
        HashSet<string> names = new(
            recordings.Select(recording => recording.Source.Name),
            StringComparer.OrdinalIgnoreCase
        );
        Recording Later(Recording recording, Interval swing)
        {
            string name = Enumerable
                .Range(2, int.MaxValue - 2)
                .Select(number => Invariant($"{recording.Source.Name}-swing-{number}"))
                .First(names.Add);
            Recording part = recording.Part(swing);
            return part with { Source = part.Source with { Name = name }, Findings = [] };
        }
        Recording First(Recording recording, Interval[] own)
        {
            double[] times = recording.Tracks.Times;
            Interval[] used = Array.ConvertAll(own, swing => new Interval(
                Math.Max(swing.Low, times[0]),
                Math.Min(swing.High, times[^1])
            ));
            var split = new RecordingSplit(Path.GetFileName(recording.Source.Path), used);
            return recording.Part(own[0]) with { Findings = [split, .. recording.Findings] };
        }

        return
        [
            .. recordings.Zip(swings, (recording, own) => own.Length == 0 ? recording : First(recording, own)),
            .. recordings.Zip(swings).SelectMany(pair => pair.Second.Skip(1).Select(swing => Later(pair.First, swing))),
        ];
    }

    // Infinity if the model holds to the last row.
    private static double FirstTouch(RecordingFit fit)
    {
        double[] errors = [.. fit.Distances.Chunk(fit.Measured.Markers).Select(row => row.Median())];
        double limit = TouchedRatio * errors.Skip(fit.Measured.RowsBefore(fit.Trial.StartTime)).Median();
        int lastFree = Array.FindLastIndex(errors, error => error <= limit);
        return lastFree < 0 || errors.Skip(lastFree + 1).Count(error => error > limit) < FewestTouchedRows
            ? double.PositiveInfinity
            : fit.Measured.Times[lastFree] - TouchMargin * fit.Dataset.Survey.Period;
    }
}
