namespace CableFit.Core.Statics;

/// <summary>The LDLᵀ factors of the joint stiffness matrix K plus a diagonal.</summary>
internal sealed class Tridiagonal
{
    private readonly double[] pivots;
    private readonly double[] multipliers;

    /// <param name="joints">Each joint's stiffness, and then the far clamp's.</param>
    /// <param name="addedDiagonal">One for each link.</param>
    public Tridiagonal(double[] joints, double[] addedDiagonal)
    {
        int count = addedDiagonal.Length;
        pivots = new double[count];
        multipliers = new double[count];
        for (int i = 0; i < count; i++)
        {
            var (own, next) = (joints[i], joints[i + 1]);
            multipliers[i] = i == 0 ? 0 : -own / pivots[i - 1];
            pivots[i] = own + next + addedDiagonal[i] + multipliers[i] * own;
            if (!(pivots[i] > 0))
                NonPositivePivots++;
        }
    }

    /// <summary>By Sylvester's law, the number of eigenvalues that are not positive.</summary>
    public int NonPositivePivots { get; }

    public double[] Solve(double[] right)
    {
        double[] x = [.. right];
        for (int i = 1; i < x.Length; i++)
            x[i] -= multipliers[i] * x[i - 1];
        for (int i = x.Length - 1; i >= 0; i--)
            x[i] = x[i] / pivots[i] - (i + 1 < x.Length ? multipliers[i + 1] * x[i + 1] : 0);
        return x;
    }
}
