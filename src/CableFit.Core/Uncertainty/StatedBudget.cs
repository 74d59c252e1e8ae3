using CableFit.Core.Estimation;

namespace CableFit.Core.Uncertainty;

/// <summary>The lines of a budget that come from the user's measurements.</summary>
internal static class StatedBudget
{
    /// <param name="stated">The measurements.</param>
    /// <param name="shifts">Of one fitted value, when each of them in turn is off by its half-width.</param>
    public static IEnumerable<Contribution> Of(StatedValue[] stated, double[] shifts)
    {
        IEnumerable<Contribution> each = stated
            .Zip(shifts)
            .GroupBy(part => part.First.Parameter, part => part.Second)
            .Select(parts => Contribution.BothWays(new Source.Stated(parts.Key), Numbers.Norm([.. parts])));

        // The masses may err each by itself, or all alike. The worse of the two counts.
        double[] ofMasses = [.. shifts.Where((_, k) => stated[k].Parameter.IsWeighed)];
        double together = Math.Sqrt(Math.Max(0, Numbers.Square(ofMasses.Sum()) - Numbers.Dot(ofMasses, ofMasses)));
        return each.Append(Contribution.BothWays(new Source.SameScales(), ofMasses.Length > 1 ? together : 0))
            .Where(part => part.Size > 0);
    }
}
