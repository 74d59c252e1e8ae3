namespace CableFit.Core.Estimation;

/// <summary>The search for a cable's values.</summary>
internal sealed class Search(FitContext context, FreeValue[] free) : WindowSearch<Estimate>(context, free)
{
    /// <summary>
    /// In periods: the first window of an estimate that may be far off, of one near by, and of one nearly right.
    /// </summary>
    public const double WindowFromAfar = 0.5,
        WindowFromNear = 1,
        WindowFromClose = 2;

    // Enough for the valleys that a scan usually finds. Seeds are dear for a simplex and for many unknowns.
    private const int UsualSeeds = 4,
        DearSeeds = 2;

    private const int ManyUnknowns = 2 * MostForSimplex;

    /// <summary>The best estimate that survives to the whole recording, with the others as its rivals.</summary>
    public static Hypothesis Explore(FitContext context, Hypothesis guess)
    {
        Estimate[] found = new Search(context, guess.Free).Explore(guess.Estimate);
        return new Hypothesis(found[0], guess.Free) { Rivals = found[1..] };
    }

    /// <summary>
    /// Follows an estimate from afar, but only while it may still end with less than some error, as in
    /// <see cref="MarkerProblem.RelativeError"/>.
    /// </summary>
    /// <returns>Also whether it got to the end.</returns>
    public (Estimate Estimate, bool HasHope) FollowBelow(Estimate estimate, double mostError)
    {
        double allRows = estimate.Datasets.Sum(dataset => dataset.Compared.Rows);

        // No fit to all the rows does better on some of them than a fit to those alone.
        bool IsHopeless(MarkerProblem<Estimate> window) =>
            window.RelativeError * window.Comparisons.Sum(one => one.Rows.Rows) / allRows > mostError;
        foreach (double periods in Windows(WindowFromAfar, estimate))
        {
            MarkerProblem<Estimate> window = Rough(estimate, periods);
            estimate = window.ByLeastSquares(new Stage.Searching(), Quick);
            if (double.IsFinite(periods) && IsHopeless(window) && IsHopeless(Rough(estimate, periods)))
                return (estimate, HasHope: false);
        }
        return (estimate, HasHope: true);
    }

    protected override FitProblem Problem(Estimate estimate, Scope scope) =>
        FitProblem.About(Context, estimate, Free, scope);

    protected override Estimate Renewed(Estimate estimate) => PathResponses.Renewed(Context, estimate);

    // A pluck's place was first guessed before the stiffness and the view were known.
    private static Dataset Replucked(Dataset dataset, CableModel shared)
    {
        if (dataset.Start is not PluckedStart)
            return dataset;
        CableModel model = dataset.ModelOf(shared);
        Tracks world = dataset.Survey.Tracks.Map(dataset.View.ToWorld(model.MarkedLength));
        return dataset with
        {
            Start = new StartGuess(model, world, dataset.Start.Time, dataset.Survey.Period, noise: 0).Plucked(),
        };
    }

    private Estimate[] Explore(Estimate guess)
    {
        bool bySimplex = Context.Settings.Method == FitMethod.NelderMead;
        Estimate[] found = Lengthen(
            Scan.Seeds(Context, guess, Free, SeedCount(guess, bySimplex)),
            WindowFromAfar,
            bySimplex
        );
        if (!guess.Datasets.Any(dataset => dataset.Start is PluckedStart))
            return found;
        Dataset[] replucked = Array.ConvertAll(found[0].Datasets, dataset => Replucked(dataset, found[0].Model));
        Estimate again = Follow(found[0] with { Datasets = replucked }, WindowFromAfar);
        return RelativeError(again) < RelativeError(found[0]) ? [again, .. found[1..]] : found;
    }

    private int SeedCount(Estimate guess, bool bySimplex)
    {
        if (Free.Length <= ManyUnknowns)
            return bySimplex ? DearSeeds : UsualSeeds;

        // With an exact start and no noise, the scan's best is not a fluke.
        return guess.Datasets[0].Start is KnownStart ? 1 : DearSeeds;
    }
}
