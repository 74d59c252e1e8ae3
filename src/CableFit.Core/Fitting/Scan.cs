using CableFit.Core.Vibration;

namespace CableFit.Core.Fitting;

/// <summary>A coarse look over every likely value, on the first swing only, for places worth searching from.</summary>
internal static class Scan
{
    // Two seeds closer than this factor on every axis would end in the same valley.
    private const double Apart = 6;

    private const int MostLinksForModes = 40;

    private static readonly int[] Primes =
    [
        2,
        3,
        5,
        7,
        11,
        13,
        17,
        19,
        23,
        29,
        31,
        37,
        41,
        43,
        47,
        53,
        59,
        61,
        67,
        71,
        73,
        79,
        83,
        89,
        97,
        101,
    ];

    /// <summary>The best few distinct points, and the best of those that match the main frequency.</summary>
    public static Estimate[] Seeds(FitContext context, Estimate guess, FreeValue[] free, int count)
    {
        context.Report("Scanning");
        var problem = new FitProblem(
            context,
            guess,
            free,
            new Scope(Objective.MeanDistance, Periods: 1, IsRough: true)
        );

        // A key's joints move together here, except the root, which is often quite unlike them.
        int[][] groups =
        [
            .. Enumerable
                .Range(0, free.Length)
                .Where(i => free[i].Parameter.IsLogarithmic)
                .GroupBy(i => (free[i].Parameter, free[i].Index == 0))
                .Select(group => group.ToArray()),
        ];
        if (groups.Length == 0)
            return [guess];

        // Sorted, so that the lanes of a batch need about the same steps.
        double[][] spread =
        [
            .. Enumerable
                .Range(1, Math.Min(32 * groups.Length, 160))
                .Select(n => HaltonPoint(problem, groups, n))
                .OrderBy(point => point[0]),
        ];
        double[][] tuned =
        [
            .. spread
                .Where((_, i) => i % (spread.Length / 8) == 0)
                .Select(point => MatchFrequency(problem, point))
                .OfType<double[]>(),
        ];
        double[][] points = [.. spread, .. tuned, problem.Origin];
        double[] costs = problem.Costs(points);

        int[] ranked =
        [
            .. Enumerable.Range(0, points.Length).Where(i => double.IsFinite(costs[i])).OrderBy(i => costs[i]),
        ];
        var seeds = new List<double[]>();
        foreach (int i in ranked.Take(1).Concat(ranked.Where(i => i >= spread.Length).Take(1)).Concat(ranked))
        {
            if (
                seeds.Count < count
                && seeds.TrueForAll(seed => seed.Zip(points[i], (a, b) => Math.Abs(a - b)).Max() > Math.Log(Apart))
            )
                seeds.Add(points[i]);
        }
        return seeds.Count == 0 ? [guess] : [.. seeds.Select(problem.At)];
    }

    private static double[] HaltonPoint(FitProblem problem, int[][] groups, int number)
    {
        double[] point = [.. problem.Origin];
        for (int axis = 0; axis < groups.Length; axis++)
        {
            double share = 0,
                digit = 1;
            for (int rest = number; rest > 0; rest /= Primes[axis])
                share += rest % Primes[axis] * (digit /= Primes[axis]);
            foreach (int i in groups[axis])
                point[i] = double.Lerp(problem.Free[i].Likely.Low, problem.Free[i].Likely.High, share);
        }
        return point;
    }

    // The spectral seed: all free stiffnesses scaled until the first mode has the measured period. Null if no scaling does that.
    private static double[]? MatchFrequency(FitProblem problem, double[] point)
    {
        int[] springs =
        [
            .. Enumerable
                .Range(0, problem.Free.Length)
                .Where(i => JointKeys.Stiffness.Contains(problem.Free[i].Parameter)),
        ];
        double[] Scaled(double shift) =>
            Numbers.Generate(point.Length, i =>
                springs.Contains(i) ? problem.Free[i].Axis.Clamp(point[i] + shift) : point[i]
            );
        double Excess(double shift) =>
            MainFrequency(problem.At(Scaled(shift)).FirstModel) * problem.Estimate.Swings[0].Survey.Period - 1;
        const double Widest = 15;
        if (springs.Length == 0 || !(Excess(-Widest) < 0 && Excess(Widest) > 0))
            return null;
        var (low, high) = (-Widest, Widest);
        while (high - low > 0.02)
            (low, high) = Excess((low + high) / 2) < 0 ? ((low + high) / 2, high) : (low, (low + high) / 2);
        return Scaled(low);
    }

    // NaN where the recording's period is not that of any one mode.
    private static double MainFrequency(CableModel model) =>
        model.SwingsFreely ? Modes.LowestFrequency(model.ToRig())
        : model is { Root: RootType.Hub, IsDriven: false, Ends.IsHeld: false, LinkCount: <= MostLinksForModes }
            ? Modes.Of(model.ToRig().FrozenAt(0)).All.ElementAtOrDefault(1)?.Frequency ?? double.NaN
        : double.NaN;
}
