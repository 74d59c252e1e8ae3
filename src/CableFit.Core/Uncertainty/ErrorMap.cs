using CableFit.Core.Fitting;

namespace CableFit.Core.Uncertainty;

/// <summary>The mean error over two values, with everything else as fitted.</summary>
/// <param name="Across">The value along a row: a stiffness if one is free.</param>
/// <param name="Up">The value from row to row: a damping if one is free.</param>
/// <param name="Errors">In metres, by row and then column; NaN for a rejected trial.</param>
internal sealed record ErrorMap(Parameter Across, Parameter Up, double[][] Errors)
{
    /// <summary>Each value runs from its fitted one divided by this to it times this. All joints of a key move together.</summary>
    public const double Span = 4;

    private const int Side = 11;

    /// <summary>Null unless both a stiffness and a damping are free.</summary>
    public static ErrorMap? Of(FitContext context, Estimate estimate, FreeValue[] free)
    {
        Parameter? First(JointKeys keys) =>
            free.Where(value => value.Owner is null)
                .Select(value => value.Parameter)
                .Where(keys.Contains)
                .OrderBy(parameter => parameter == keys.Root)
                .FirstOrDefault();
        if (
            First(JointKeys.Stiffness) is not { } across
            || First(JointKeys.Damping) is not { } up
            || context.IsInterrupted
        )
            return null;
        var problem = new FitProblem(context, estimate, free, new Scope(Objective.MeanDistance, IsRough: true));
        double[] shifts = Numbers.Spaced(-Math.Log(Span), Math.Log(Span), Side);
        double[] costs = problem.Costs(
            Numbers.Generate(Side * Side, cell => Numbers.Generate(problem.Origin.Length, i => problem.Origin[i]
                    + (
                        i >= free.Length ? 0
                        : free[i].Parameter == across ? shifts[cell % Side]
                        : free[i].Parameter == up ? shifts[cell / Side]
                        : 0
                    )))
        );
        return new ErrorMap(
            across,
            up,
            [.. costs.Select(cost => double.IsFinite(cost) ? problem.TypicalError(cost) : double.NaN).Chunk(Side)]
        );
    }
}
