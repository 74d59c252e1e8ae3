using CableFit.Core.Vibration;

namespace CableFit.Core.Estimation;

/// <summary>A coarse look over every likely value, on the first swing only, for places worth searching from.</summary>
internal static class Scan
{
    /// <summary>What the points are judged on.</summary>
    public static readonly Scope FirstSwing = new(Objective.MeanDistance, Periods: 1, IsRough: true);

    // Two seeds closer than this factor on every axis would end in the same valley.
    private const double Apart = 6;

    // About one point to a decade for two values. More values share a fixed number, since the search does the rest.
    private const int PointsPerAxis = 32,
        MostPoints = 160;

    // This many of the points are also tuned to the measured period: one batch of the widest lanes.
    private const int TunedPoints = 8;

    // In logarithms of the stiffness: how far tuning may scale it, which is six decades, and how finely, which is 2%.
    private const double WidestTuning = 15,
        TuningPrecision = 0.02;

    // A hub's second mode needs the dense eigenproblem, which is too slow to repeat for more links.
    private const int MostLinksForModes = 40;

    // Of the markers' travel. The points lie a decade apart, and even the best is off by more than this.
    private const double ToleranceShare = 0.01;

    // The bases of Halton's sequence, one for each axis.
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
        double travel = guess.Datasets.Min(one =>
            one.Survey.Travel / one.Survey.MarkedLength * one.ModelOf(guess.Model).MarkedLength
        );
        var problem = FitProblem.About(context.Loosened(ToleranceShare * travel), guess, free, FirstSwing);
        return Seeds(problem, count, point => MatchFrequency(problem, point));
    }

    /// <param name="problem">On the first swing, about the guess.</param>
    /// <param name="count">The most that are wanted.</param>
    /// <param name="tune">Moves a point to the measured period; it gives null where it cannot.</param>
    public static T[] Seeds<T>(MarkerProblem<T> problem, int count, Func<double[], double[]?> tune)
        where T : SearchPoint
    {
        problem.Context.Report(new Stage.Scanning());
        T guess = problem.Estimate;
        int[][] axes = AxesOf(problem.Free);
        if (axes.Length == 0)
            return [guess];

        double[][] spread =
        [
            .. Enumerable
                .Range(1, Math.Min(PointsPerAxis * axes.Length, MostPoints))
                .Select(number => HaltonPoint(problem, axes, number))
                .OrderBy(point => point[0]),
        ];
        IEnumerable<double[]?> tuned = spread.Where((_, i) => i % (spread.Length / TunedPoints) == 0).Select(tune);
        double[][] points = [.. spread, .. tuned.OfType<double[]>(), problem.Origin];
        double[] costs = CostsOf(problem, points);

        int[] ranked =
        [
            .. Enumerable.Range(0, points.Length).Where(i => double.IsFinite(costs[i])).OrderBy(i => costs[i]),
        ];
        IEnumerable<int> bestTuned = ranked.Where(i => i >= spread.Length).Take(1);
        var seeds = new List<double[]>();
        foreach (int i in ranked.Take(1).Concat(bestTuned).Concat(ranked))
        {
            if (seeds.Count < count && seeds.TrueForAll(seed => AreApart(seed, points[i])))
                seeds.Add(points[i]);
        }
        return seeds.Count == 0 ? [guess] : [.. seeds.Select(problem.At)];
    }

    // The lanes of a batch share their steps, and it is the lightly damped that need many. So those go together.
    private static double[] CostsOf(MarkerProblem problem, double[][] points)
    {
        double Damping(double[] point) =>
            problem.Free.Zip(point, (value, at) => JointKeys.Damping.Contains(value.Parameter) ? at : 0).Sum();
        int[] order = [.. Enumerable.Range(0, points.Length).OrderBy(i => Damping(points[i]))];
        double[] costs = problem.Costs(Array.ConvertAll(order, i => points[i]));
        Array.Sort(order, costs);
        return costs;
    }

    // The unknowns that move together: all of a key's joints except the root, which is often quite unlike them.
    private static int[][] AxesOf(FreeValue[] free) =>
        [
            .. Enumerable
                .Range(0, free.Length)
                .Where(i => free[i].Parameter.IsLogarithmic)
                .GroupBy(i => (free[i].Parameter, free[i].Index == 0))
                .Select(group => group.ToArray()),
        ];

    private static bool AreApart(double[] one, double[] other) =>
        one.Zip(other, (a, b) => Math.Abs(a - b)).Max() > Math.Log(Apart);

    private static double[] HaltonPoint(MarkerProblem problem, int[][] axes, int number)
    {
        double[] point = [.. problem.Origin];
        foreach (var (axis, unknowns) in axes.Index())
        {
            double share = RadicalInverse(number, Primes[axis % Primes.Length]);
            foreach (int i in unknowns)
                point[i] = double.Lerp(problem.Free[i].Likely.Low, problem.Free[i].Likely.High, share);
        }
        return point;
    }

    // The number's digits in some base, mirrored about the decimal point.
    private static double RadicalInverse(int number, int radix)
    {
        double share = 0;
        double place = 1;
        for (int rest = number; rest > 0; rest /= radix)
        {
            place /= radix;
            share += rest % radix * place;
        }
        return share;
    }

    // All free stiffnesses scaled until the first mode has the measured period. Null if no scaling does that.
    private static double[]? MatchFrequency(FitProblem problem, double[] point)
    {
        int[] springs =
        [
            .. Enumerable
                .Range(0, problem.Free.Length)
                .Where(i => JointKeys.Stiffness.Contains(problem.Free[i].Parameter)),
        ];
        double period = problem.Estimate.Datasets[0].Survey.Period;
        double[] Scaled(double shift) =>
            Numbers.Generate(point.Length, i =>
                springs.Contains(i) ? problem.Free[i].Axis.Clamp(point[i] + shift) : point[i]
            );
        double Excess(double shift) => MainFrequency(problem.Layout.At(Scaled(shift)).FirstModel) * period - 1;
        if (springs.Length == 0 || !(Excess(-WidestTuning) < 0 && Excess(WidestTuning) > 0))
            return null;
        return Scaled(RisingRoot.Bisect(Excess, new Interval(-WidestTuning, WidestTuning), TuningPrecision).Low);
    }

    // NaN where the recording's period is not that of any one mode.
    private static double MainFrequency(CableModel model)
    {
        if (model.SwingsFreely)
            return Modes.LowestFrequency(model.ToRig());
        if (model is not { Root: RootType.Hub, IsDriven: false, Ends.IsHeld: false, LinkCount: <= MostLinksForModes })
            return double.NaN;

        // An arm's first mode is its rigid turn.
        return Modes.Of(model.ToRig().FrozenAt(0)).All.ElementAtOrDefault(1)?.Frequency ?? double.NaN;
    }
}
