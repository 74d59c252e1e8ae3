using CableFit.Core.Estimation;
using CableFit.Core.Observation;

namespace CableFit.Core.Identification;

/// <summary>Where markers may be, if the experiment only counts them.</summary>
internal static class MarkerReadings
{
    /// <summary>Evenly spaced, from the root itself if the first one never moves.</summary>
    public static (Experiment, Recording[]) Likeliest(Experiment experiment, IReadOnlyList<Recording> recordings) =>
        Placed(experiment, recordings, MarkerSpacing.FromRoot);

    /// <summary>
    /// The better of a first marker that is out of view, and places as uneven as they look. Null if neither applies.
    /// </summary>
    public static Opening? BestOther(FitContext context, Opening even)
    {
        Survey SurveyOf(Recording recording) =>
            even.Guess.Datasets.First(one => ReferenceEquals(one.Recording, recording)).Survey;
        Func<Recording, double[]?>[] readings =
        [
            recording => recording.Places is null ? MarkerSpacing.FirstOutOfView(recording.Tracks.Markers) : null,
            recording => MarkerSpacing.Measured(SurveyOf(recording), startsOnRoot: recording.Places is not null),
        ];
        Opening? Try(int reading)
        {
            var (experiment, placed) = Placed(even.Guess.Experiment, even.Recordings, readings[reading]);
            return placed.SequenceEqual(even.Recordings) ? null : Opening.Tried(context, experiment, placed);
        }

        return Numbers.GenerateInParallel(readings.Length, Try).MinBy(one => one?.Error ?? double.PositiveInfinity);
    }

    private static (Experiment, Recording[]) Placed(
        Experiment experiment,
        IReadOnlyList<Recording> recordings,
        Func<Recording, double[]?> placesOf
    )
    {
        Recording Place(Recording recording) =>
            MarkerSpacing.AreOnlyCounted(recording, experiment.For(recording.Source).Model)
            && placesOf(recording) is { } places
                ? recording with
                {
                    Places = places,
                }
                : recording;

        Recording[] placed = [.. recordings.Select(Place)];
        if (!experiment.HasUsualLinks || MarkerSpacing.EvenGaps(placed[0].Places) is not { } gaps)
            return (experiment, placed);

        // The usual links end on the markers.
        return (
            experiment with
            {
                Model = experiment.Model with { LinkCount = MarkerLayout.UsualLinks(gaps) },
            },
            placed
        );
    }
}
