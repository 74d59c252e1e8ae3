using System.Runtime.CompilerServices;
using CableFit.Core.Observation;

namespace CableFit.Core.Estimation;

/// <summary>Scores a model's markers against some rows of one recording.</summary>
/// <remarks>
/// An error is the model less the measurement, and a residual is an error after the loss. Errors are taken in the
/// recording's own coordinates, where its noise is, and divided by its surveyed marked length. In metres, a fit with a
/// free length could lower its error by shrinking the world.
/// </remarks>
internal sealed record Comparison(Tracks Rows, Shutter Shutter, double MarkedLength, Loss Loss, bool[] IsCounted)
{
    // A nudge that is small to the motion may not be small to the loss, which bends within a few times the noise.
    // The bias that this gave a slope would stall the search. So the loss sees only this share of the change.
    private const double TangentShare = 1e-3;

    // Of the marked length: the errors of a fair first guess. It stands until there are errors to scale the loss to.
    private const double UsualScale = 0.01;

    /// <summary>
    /// The residuals that come from markers, coordinate by coordinate. Those of the priors follow them.
    /// </summary>
    public int MarkerResiduals => Rows.Dimensions * Rows.Points.Length;

    /// <summary>Null unless the points were taken along a bare cable.</summary>
    public LinePoints? Line { get; private init; }

    public int PointsCounted { get; } =
        Enumerable.Range(0, Rows.Points.Length).Count(i => IsCounted[i % Rows.Markers] && Rows.Points[i].IsSeen);

    /// <summary>The residual of a point that is off by one standard deviation.</summary>
    public double DeviationResidual => Loss.Residual(new Point(Loss.Scale / Loss.DeviationsInScale, 0)).X;

    public static Comparison Of(Dataset dataset, double periods, Objective objective, CableModel model)
    {
        Rig rig = model.ToRig();
        Tracks rows = dataset.Window(periods);
        int[] chosen = Loss.MiddleAndTip(rig);
        bool[] isCounted = Numbers.Generate(rig.Markers.Length, marker =>
            objective != Objective.MidAndTip || chosen.Contains(marker)
        );
        var shutter = Shutter.Of(dataset.Recording, rows, model);
        return new Comparison(rows, shutter, dataset.Survey.MarkedLength, new Loss(objective, UsualScale), isCounted)
        {
            Line = LinePoints.Of(dataset.Recording, rows, model),
        };
    }

    /// <summary>Point by point; unseen where the measurement is.</summary>
    public Point[] Errors(ModelRun run, Dataset dataset)
    {
        View view = dataset.ViewOf(run.Rig);
        Tracks model = AsTracked(run, view);
        return Numbers.Generate(Rows.Points.Length, i => Error(model, view, i));
    }

    /// <summary>
    /// The same comparison with the loss scaled to these errors. The held rows fit any model, and are left out.
    /// </summary>
    public Comparison ScaledTo(Point[] errors, double startTime, double leastScale)
    {
        double scale = Loss.ScaleOf(
            errors.Skip(Rows.RowsBefore(startTime) * Rows.Markers).Select(error => error.Length)
        );
        return this with { Loss = Loss with { Scale = scale > leastScale ? scale : leastScale } };
    }

    /// <summary>The cost if every point had an error of this size.</summary>
    public double CostOfEven(double error) => PointsCounted * Loss.Residual(new Point(error, 0)).LengthSquared;

    public double[] Residuals(ModelRun run, Dataset dataset) => Residuals(run, dataset, tangentAt: null);

    /// <summary>
    /// The residuals of a nudged model, to first order in its change from one that had these errors and residuals.
    /// </summary>
    public double[] NudgedResiduals(ModelRun run, Dataset dataset, Point[] errors, double[] residuals)
    {
        double[] nudged = Residuals(run, dataset, errors);
        for (int i = 0; i < MarkerResiduals; i++)
            nudged[i] = residuals[i] + (nudged[i] - residuals[i]) * (1 / TangentShare);
        return nudged;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Residuals(ModelRun run, Dataset dataset, Point[]? tangentAt)
    {
        double[] priors = dataset.PriorResiduals;
        var residuals = new double[MarkerResiduals + priors.Length];
        var (view, loss, dimensions) = (dataset.ViewOf(run.Rig), Loss, Rows.Dimensions);
        Tracks model = AsTracked(run, view);
        for (int row = 0, i = 0; row < Rows.Rows; row++)
        {
            for (int marker = 0; marker < IsCounted.Length; marker++, i++)
            {
                if (!IsCounted[marker] || !Rows.Points[i].IsSeen)
                    continue;
                Point error = Error(model, view, i);
                if (tangentAt is not null)
                    error = tangentAt[i] + TangentShare * (error - tangentAt[i]);
                Point residual = loss.Residual(error);
                (residuals[dimensions * i], residuals[dimensions * i + 1]) = residual;
                if (dimensions == 3)
                    residuals[3 * i + 2] = residual.Z;
            }
        }

        // One unit of a prior costs as much as one point that is off by a standard deviation.
        for (int i = 0; i < priors.Length; i++)
            residuals[MarkerResiduals + i] = DeviationResidual * priors[i];
        return residuals;
    }

    private Tracks AsTracked(ModelRun run, View view) =>
        Line?.AsTracked(run.Markers, view, run.Rig.Markers[^1]) ?? run.Markers;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Point Error(Tracks model, View view, int point)
    {
        Point error = 1 / MarkedLength * (view.ToRecording(model.Points[point]) - Rows.Points[point]);
        return Line is null ? error : Line.Weighted(error, point);
    }
}
