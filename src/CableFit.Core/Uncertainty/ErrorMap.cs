using CableFit.Core.Estimation;

namespace CableFit.Core.Uncertainty;

/// <summary>The mean error over two values, with everything else as fitted.</summary>
/// <param name="Across">The value along a row: a stiffness.</param>
/// <param name="Up">The value from row to row: a damping.</param>
/// <param name="Errors">In metres, by row and then column; NaN for a rejected trial.</param>
internal sealed record ErrorMap(Parameter Across, Parameter Up, double[][] Errors)
{
    /// <summary>
    /// Each value runs from its fitted one divided by this to it times this. All joints of a key move together.
    /// </summary>
    public const double Span = 4;

    // Odd, so that the fit itself is the middle cell.
    private const int Side = 11;

    /// <summary>Every trial may be rejected, if the model only just got through the fit.</summary>
    public bool IsBlank => Errors.All(row => row.All(double.IsNaN));

    /// <summary>Null unless both a stiffness and a damping are free.</summary>
    public static ErrorMap? Of(FitContext context, Estimate estimate, FreeValue[] free)
    {
        var (across, up) = (Shown(JointKeys.Stiffness, free), Shown(JointKeys.Damping, free));
        if (across is null || up is null || context.IsInterrupted)
            return null;
        var problem = FitProblem.About(context, estimate, free, new Scope(Objective.MeanDistance, IsRough: true));
        double[] shifts = Numbers.Spaced(-Math.Log(Span), Math.Log(Span), Side);
        double[] PointAt(int cell)
        {
            var (row, column) = Math.DivRem(cell, Side);
            double[] point = [.. problem.Origin];
            for (int i = 0; i < free.Length; i++)
            {
                if (free[i].Parameter == across)
                    point[i] += shifts[column];
                else if (free[i].Parameter == up)
                    point[i] += shifts[row];
            }
            return point;
        }
        double[] costs = problem.Costs(Numbers.Generate(Side * Side, PointAt));
        IEnumerable<double> errors = costs.Select(cost =>
            double.IsFinite(cost) ? problem.TypicalError(cost) : double.NaN
        );
        return new ErrorMap(across, up, [.. errors.Chunk(Side)]);
    }

    // The cable's own constant if that is free, and else the root's.
    private static Parameter? Shown(JointKeys keys, FreeValue[] free) =>
        free.Where(value => value.Owner is null)
            .Select(value => value.Parameter)
            .Where(keys.Contains)
            .OrderBy(parameter => parameter == keys.Root)
            .FirstOrDefault();
}
