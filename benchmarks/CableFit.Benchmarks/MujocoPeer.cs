using CableFit.Formats.Output;

namespace CableFit.Benchmarks;

/// <summary>
/// MuJoCo at its best: the integrator and the largest step that keep every marker within 0.1 mm of the truth over the
/// whole run.
/// </summary>
internal sealed class MujocoPeer
{
    public const double Accuracy = 1e-4;

    private const int ShortRows = 4;

    private readonly string mjcf;

    /// <param name="trial">To be run.</param>
    /// <param name="duration">Of the run.</param>
    /// <param name="judged">
    /// For a model that would take MuJoCo hours, the rows at the run's beginning by which its step is chosen.
    /// </param>
    public MujocoPeer(Trial trial, double duration, double[]? judged = null)
        : this(
            Mjcf.Write("benchmark", trial),
            Simulator.Run(trial, judged ?? Rigs.Times(duration), new() { Tolerance = 1e-9 }).Markers,
            Rigs.Times(duration)
        ) => Trial = trial;

    /// <param name="mjcf">Any model.</param>
    /// <param name="truth">Its sites, in all the rows or in the first of them.</param>
    /// <param name="times">Of all the rows.</param>
    public MujocoPeer(string mjcf, Tracks truth, double[] times)
    {
        (this.mjcf, Truth, Times) = (mjcf, truth, times);
        (Integrator, StepsPerRow) = ("RK4", FewestSteps("RK4"));
        foreach (string other in new[] { "Euler", "implicit" })
        {
            // Another integrator can win only if it is accurate at the step count that would cost as much.
            double[] costs = Scoreboard.Race(
                3,
                () => Passes(Integrator, StepsPerRow, 2, isJudged: false),
                () => Passes(other, StepsPerRow, 2, isJudged: false)
            );
            if (Passes(other, (int)(StepsPerRow * costs[0] / costs[1]), Truth.Rows))
                (Integrator, StepsPerRow) = (other, FewestSteps(other));
        }
    }

    public static Lazy<MujocoPeer> FineRod { get; } = new(() => new MujocoPeer(Rigs.Rod.From(Rigs.RodStart), 3));

    /// <summary>Only a cable's peer has one.</summary>
    public Trial Trial
    {
        get => field ?? throw new InvalidOperationException();
        private init;
    }

    public double[] Times { get; }

    public Tracks Truth { get; }

    public string Integrator { get; }

    public int StepsPerRow { get; }

    public string Setting => $"{Integrator} at {1e6 * Truth.Interval / StepsPerRow:F1} µs";

    /// <summary>
    /// Of one whole run, without loading the model. A slow one is timed for a tenth of its rows and scaled up.
    /// </summary>
    public double Seconds()
    {
        int rows = StepsPerRow > 200 ? Truth.Rows / 10 : Truth.Rows;
        using var peer = new Mujoco(mjcf, Truth.Interval, StepsPerRow, Integrator);
        return Scoreboard.Race(StepsPerRow > 200 ? 3 : 21, () => _ = peer.Rows().Take(rows).Last())[0]
            * Times[^1]
            / Truth.Times[rows - 1];
    }

    // Bisection on the first rows finds the limit of stability cheaply; the whole run then has to pass too.
    private int FewestSteps(string integrator)
    {
        int failing = 0,
            passing = 1;
        while (!Passes(integrator, passing, ShortRows))
            (failing, passing) = (passing, 2 * passing);
        while (passing - failing > Math.Max(1, passing / 100))
            (failing, passing) = Passes(integrator, (failing + passing) / 2, ShortRows)
                ? (failing, (failing + passing) / 2)
                : ((failing + passing) / 2, passing);
        while (!Passes(integrator, passing, Truth.Rows))
            passing += Math.Max(1, passing / 50);
        return passing;
    }

    private bool Passes(string integrator, int stepsPerRow, int rows, bool isJudged = true)
    {
        using var peer = new Mujoco(mjcf, Truth.Interval, stepsPerRow, integrator);
        return peer.Rows()
            .Take(rows)
            .Index()
            .All(row =>
                !isJudged
                || row.Item.Index().All(marker => marker.Item.DistanceTo(Truth[row.Index, marker.Index]) <= Accuracy)
            );
    }
}
