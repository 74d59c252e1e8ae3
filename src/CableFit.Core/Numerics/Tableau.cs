namespace CableFit.Core.Numerics;

/// <summary>With which one stage's accelerations enter the angles and the rates.</summary>
internal readonly record struct StageWeight(double Angle, double Rate);

/// <summary>A Runge-Kutta pair whose first stage is the old state and whose last stage is the new one.</summary>
/// <remarks>
/// For θ″ = α only the stages' accelerations are kept: the rates take them with weights A, and the angles with A².
/// </remarks>
internal sealed class Tableau
{
    /// <summary>The share of a whole run's tolerance that one step's error estimate may take.</summary>
    /// <remarks>
    /// The errors of a few thousand steps partly cancel, and with this share they stay within the tolerance.
    /// </remarks>
    public const double ErrorShare = 0.003;

    /// <summary>Dormand and Prince's explicit pair of order 5(4).</summary>
    public static readonly Tableau Explicit = new(
        [
            [0],
            [1.0 / 5, 0],
            [3.0 / 40, 9.0 / 40, 0],
            [44.0 / 45, -56.0 / 15, 32.0 / 9, 0],
            [19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729, 0],
            [9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656, 0],
            [35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84, 0],
        ],
        [5179.0 / 57600, 0, 7571.0 / 16695, 393.0 / 640, -92097.0 / 339200, 187.0 / 2100, 1.0 / 40],
        order: 5
    );

    /// <summary>Kennedy and Carpenter's L-stable ESDIRK of order 4(3), the implicit half of ARK4(3)6L[2]SA.</summary>
    public static readonly Tableau Implicit = new(
        [
            [0],
            [0.25, 0.25],
            [8611.0 / 62500, -1743.0 / 31250, 0.25],
            [5012029.0 / 34652500, -654441.0 / 2922500, 174375.0 / 388108, 0.25],
            [15267082809.0 / 155376265600, -71443401.0 / 120774400, 730878875.0 / 902184768, 2285395.0 / 8070912, 0.25],
            [82889.0 / 524892, 0, 15625.0 / 83664, 69875.0 / 102672, -2260.0 / 8211, 0.25],
        ],
        [
            4586570599.0 / 29645900160,
            0,
            178811875.0 / 945068544,
            814220225.0 / 1159782912,
            -3700637.0 / 11593932,
            61727.0 / 225920,
        ],
        order: 4
    );

    private Tableau(double[][] weights, double[] embedded, int order)
    {
        Order = order;
        Diagonal = weights[^1][^1];
        Nodes = Array.ConvertAll(weights, row => row.Sum());
        EarlierWeights = Array.ConvertAll(weights, row => OfRates(row)[..^1]);
        ErrorWeights = OfRates([.. weights[^1].Zip(embedded, (high, low) => high - low)]);
        FarthestBefore = Numbers.Generate(Stages, stage =>
            stage == 0 ? 0 : Enumerable.Range(0, stage).MaxBy(earlier => Nodes[earlier])
        );

        StageWeight[] OfRates(double[] row) =>
            Numbers.Generate(row.Length, j => new StageWeight(
                Angle: Enumerable.Range(j, row.Length - j).Sum(k => row[k] * weights[k][j]),
                Rate: row[j]
            ));
    }

    public int Stages => Nodes.Length;

    public int Order { get; }

    public double Diagonal { get; }

    public double[] Nodes { get; }

    /// <summary>For each stage, those of the stages before it.</summary>
    public StageWeight[][] EarlierWeights { get; }

    public StageWeight[] ErrorWeights { get; }

    /// <summary>For each stage, the earlier stage that reaches farthest in time.</summary>
    public int[] FarthestBefore { get; }
}
