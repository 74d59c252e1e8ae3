namespace CableFit.Core.Estimation;

/// <summary>Pulls the joints of a uniform cable towards one value, where each has a free value of its own.</summary>
/// <param name="Groups">The unknowns of each such key, the root's first.</param>
/// <param name="Weight">The residual of a joint that strays from the others by a factor of e.</param>
internal sealed record UniformityPrior(int[][] Groups, double Weight = 0)
{
    // A joint that strays by a factor of e costs this share of the misfit: too little to bend what the data show.
    private const double CostShare = 5e-4;

    // The root is the mounting's, and may well differ.
    private const double RootWeight = 0.1;

    // Besides the root, two joints are needed for one to stray from.
    private const int FewestJoints = 3;

    public int[] Unknowns => [.. Groups.SelectMany(group => group)];

    /// <summary>With no weight yet.</summary>
    public static UniformityPrior Of(CableModel model, FreeValue[] free)
    {
        if (model.RigidLinks is not null)
            return new UniformityPrior([]);
        IEnumerable<int[]> groups = Enumerable
            .Range(0, free.Length)
            .Where(i => free[i].Parameter.IsPerJoint)
            .GroupBy(i => (free[i].Parameter, free[i].Owner))
            .Select(group => group.ToArray());
        return new UniformityPrior([.. groups.Where(group => group.Length >= FewestJoints)]);
    }

    public UniformityPrior ScaledTo(double misfit) => this with { Weight = Math.Sqrt(CostShare * misfit) };

    public double[] Residuals(double[] point) => [.. Groups.SelectMany(group => Residuals(group, point))];

    private IEnumerable<double> Residuals(int[] group, double[] point)
    {
        double uniform = group.Skip(1).Average(unknown => point[unknown]);
        return group.Select((unknown, joint) => Weight * (joint == 0 ? RootWeight : 1) * (point[unknown] - uniform));
    }
}
