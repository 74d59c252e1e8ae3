using System.Runtime.CompilerServices;
using CableFit.Core.Views;

namespace CableFit.Core.Fitting;

/// <summary>Scores a model's markers against some rows of one recording.</summary>
/// <remarks>
/// Misses are taken in the recording's own coordinates, where its noise is, and divided by its surveyed reach.
/// In metres, a fit with a free length could lower its error by shrinking the world.
/// </remarks>
internal sealed record Comparison(Tracks Rows, Shutter Shutter, double Reach, Loss Loss, bool[] Counts)
{
    // A nudge that is small to the motion may not be small to the loss, which bends within a few times the noise.
    // The bias that this gave a slope would stall the search. So the loss sees only this share of the change.
    private const double TangentShare = 1e-3;

    /// <summary>The residuals that come from markers, coordinate by coordinate. The swing's oddness follows them.</summary>
    public int MarkerResiduals => Rows.Dimensions * Rows.Points.Length;

    public int PointsCounted { get; } =
        Enumerable.Range(0, Rows.Points.Length).Count(i => Counts[i % Rows.Markers] && Rows.Points[i].IsSeen);

    public static Comparison Of(Swing swing, double periods, Objective objective, CableModel model)
    {
        Rig rig = model.ToRig();
        Tracks rows = swing.Window(periods);
        int[] chosen = Loss.MiddleAndTip(rig);
        return new Comparison(
            rows,
            new Shutter(swing.Recording, rows, model),
            swing.Survey.Reach,
            new Loss(objective, 0.01),
            Numbers.Generate(rig.Markers.Length, marker => objective != Objective.MidAndTip || chosen.Contains(marker))
        );
    }

    /// <summary>Model less measurement, point by point; unseen where the measurement is.</summary>
    public Point[] Misses(Tracks model, View view) => Numbers.Generate(Rows.Points.Length, i => Miss(model, view, i));

    /// <summary>The same comparison with the loss scaled to these misses. The held rows fit any model, and are left out.</summary>
    public Comparison ScaledTo(Point[] misses, double startTime, double leastScale)
    {
        double scale = Loss.ScaleOf(misses.Skip(Rows.RowsBefore(startTime) * Rows.Markers).Select(miss => miss.Length));
        return this with { Loss = Loss with { Scale = scale > leastScale ? scale : leastScale } };
    }

    public double[] Residuals(Tracks model, View view, Swing swing) => Residuals(model, view, swing, tangentAt: null);

    /// <summary>The residuals of a nudged model, to first order in its change from one that had these misses and residuals.</summary>
    public double[] NudgedResiduals(Tracks model, View view, Swing swing, Point[] misses, double[] residuals)
    {
        double[] nudged = Residuals(model, view, swing, misses);
        for (int i = 0; i < MarkerResiduals; i++)
            nudged[i] = residuals[i] + (nudged[i] - residuals[i]) * (1 / TangentShare);
        return nudged;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Residuals(Tracks model, View view, Swing swing, Point[]? tangentAt)
    {
        double[] roughness = swing.Oddness,
            residuals = new double[MarkerResiduals + roughness.Length];
        var (loss, dimensions) = (Loss, Rows.Dimensions);
        for (int row = 0, i = 0; row < Rows.Rows; row++)
        {
            for (int marker = 0; marker < Counts.Length; marker++, i++)
            {
                if (!Counts[marker] || !Rows.Points[i].IsSeen)
                    continue;
                Point miss = Miss(model, view, i),
                    residual = loss.Residual(
                        tangentAt is null ? miss : tangentAt[i] + TangentShare * (miss - tangentAt[i])
                    );
                (residuals[dimensions * i], residuals[dimensions * i + 1]) = residual;
                if (dimensions == 3)
                    residuals[3 * i + 2] = residual.Z;
            }
        }

        // One unit of roughness costs as much as one point that misses by a standard deviation.
        double weight = loss.Residual(new Point(loss.Scale / 3, 0)).X;
        for (int i = 0; i < roughness.Length; i++)
            residuals[MarkerResiduals + i] = weight * roughness[i];
        return residuals;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Point Miss(Tracks model, View view, int point) =>
        1 / Reach * (view.ToRecording(model.Points[point]) - Rows.Points[point]);
}
