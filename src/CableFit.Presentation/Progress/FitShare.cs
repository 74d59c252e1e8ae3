using CableFit.Core.Choice;
using CableFit.Core.Estimation;

namespace CableFit.Presentation;

/// <summary>Guesses how much of a fit is done, from the stages that it has reported.</summary>
/// <remarks>
/// Nobody knows beforehand how many changes will earn a place. So each phase has its usual share of the time, and comes
/// ever nearer to the end of that as it reports.
/// </remarks>
internal sealed class FitShare
{
    // The share that is done at the end of each, and the reports that take it half way there. They are rough: the
    // choice and the intervals take most of the simulations, and the finish starts near its end.
    private static readonly (double End, double ReportsToHalf)[] Phases = [(0.1, 15), (0.6, 80), (0.68, 5), (1, 25)];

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
        double begin = phase == Phase.Search ? 0 : Phases[(int)phase - 1].End;
        var (end, reportsToHalf) = Phases[(int)phase];
        return double.Lerp(begin, end, reports / (reports + reportsToHalf));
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
