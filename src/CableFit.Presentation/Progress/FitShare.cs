using CableFit.Core.Choice;
using CableFit.Core.Estimation;

namespace CableFit.Presentation;

/// <summary>Guesses how much of a fit is done, from the stages that it has reported.</summary>
/// <remarks>
/// Nobody knows beforehand how many changes will earn a place. So each phase has its usual share of the time, and comes
/// ever nearer to the end of that as it reports.
/// </remarks>
internal sealed class FitShare(bool choosesTerms)
{
    // The reports that take each phase half way to its end.
    private static readonly double[] ReportsToHalf = [15, 80, 5, 25];

    // The share that is done at the end of each, roughly. With its terms listed, a fit has few changes to try.
    private readonly double[] ends = choosesTerms ? [0.1, 0.6, 0.68, 1] : [0.4, 0.5, 0.6, 1];

    private Phase phase;
    private int reports;

    private enum Phase
    {
        Search,
        Choice,
        Finish,
        Intervals,
    }

    /// <summary>It never falls, although a second reading of the recordings goes through the phases again.</summary>
    public double After(Stage stage)
    {
        if (PhaseOf(stage) > phase)
            (phase, reports) = (PhaseOf(stage), 0);
        reports++;
        double begin = phase == Phase.Search ? 0 : ends[(int)phase - 1];
        return double.Lerp(begin, ends[(int)phase], reports / (reports + ReportsToHalf[(int)phase]));
    }

    private static Phase PhaseOf(Stage stage) =>
        stage switch
        {
            TryingChange => Phase.Choice,
            Stage.LeastSquares => Phase.Finish,
            Stage.FindingIntervals => Phase.Intervals,
            _ => Phase.Search,
        };
}
