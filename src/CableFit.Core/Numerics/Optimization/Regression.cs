namespace CableFit.Core.Numerics;

/// <summary>Linear least squares with a few terms, some of which may be needless.</summary>
internal static class Regression
{
    // Of each term's own weight. It keeps two terms that are alike from cancelling each other with huge factors.
    private const double Ridge = 1e-10;

    /// <summary>The factors on each row's terms whose sums best give the wanted values.</summary>
    public static double[] Of(double[][] rows, double[] wanted, double[]? weights = null)
    {
        double[][] columns = Numbers.Generate(rows[0].Length, term => Array.ConvertAll(rows, row => row[term]));
        double[][] weighted = weights is null
            ? columns
            : Array.ConvertAll(columns, column => Numbers.Generate(rows.Length, i => weights[i] * column[i]));
        return new Cholesky(columns.Length, (a, b) =>
            (a == b ? 1 + Ridge : 1) * Numbers.Dot(weighted[a], columns[b])
        ).Solve(Array.ConvertAll(weighted, column => Numbers.Dot(column, wanted)));
    }
}
