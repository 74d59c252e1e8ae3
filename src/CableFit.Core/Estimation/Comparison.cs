using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
        bool[] isCounted = Numbers.Generate(rows.Markers, marker =>
            objective != Objective.MidAndTip || chosen.Contains(marker % rig.Markers.Length)
        );
        Shutter shutter = dataset.Recording.Filming is { } filming
            ? Shutter.Sampling(rows, filming.Sightings.SampleTimes(rows.Rows))
            : Shutter.Of(dataset.Recording, rows, model);
        return new Comparison(rows, shutter, dataset.Survey.MarkedLength, new Loss(objective, UsualScale), isCounted)
        {
            Line = LinePoints.Of(dataset.Recording, rows, model),
        };
    }

    /// <summary>Of every marker in some rows, through a shutter that reads all at once.</summary>
    public static Comparison Of(Tracks rows, double markedLength, Objective objective) =>
        new(
            rows,
            Shutter.Global(rows),
            markedLength,
            new Loss(objective, UsualScale),
            Numbers.Generate(rows.Markers, _ => true)
        );

    /// <summary>Point by point, where the tracks would be if the model were the truth.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Point[] Predicted(ModelRun run, Dataset dataset)
    {
        if (dataset.CamerasOf(run.Rig) is { } cameras)
            return dataset.Recording.Filming!.Sightings.Predicted(
                new SampledMotion(run.Markers, run.Rig),
                cameras,
                Rows.Rows
            );
        View view = dataset.ViewOf(run.Rig);
        Point[] model = (Line?.AsTracked(run.Markers, view, run.Rig.Markers[^1]) ?? run.Markers).Points;
        if (view.IsIdentity)
            return model;
        Point[] predicted = GC.AllocateUninitializedArray<Point>(model.Length);
        for (int i = 0; i < model.Length; i++)
            predicted[i] = view.ToRecording(model[i]);
        return predicted;
    }

    /// <summary>The measured markers and the model's, in metres from the root and in the same rows.</summary>
    public (Tracks Measured, Tracks Model) InWorld(ModelRun run, Dataset dataset)
    {
        Func<Point, Point> toWorld = dataset.View.ToWorld(run.Rig.Markers[^1]);
        if (dataset.Recording.Filming is null)
            return (Rows.Map(toWorld), run.Markers);
        Tracks measured = dataset.Survey.Tracks.From(Rows.Times[0]).Until(Rows.Times[^1]).Map(toWorld);
        return (measured, new SampledMotion(run.Markers, run.Rig).At(measured.Times));
    }

    /// <summary>Point by point; unseen where the measurement is.</summary>
    public Point[] Errors(Point[] predicted) =>
        Numbers.Generate(predicted.Length, i => Error(predicted[i] - Rows.Points[i], i));

    public Point[] Errors(ModelRun run, Dataset dataset) => Errors(Predicted(run, dataset));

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

    /// <inheritdoc cref="Loss.Scores"/>
    public (double[] Values, double Gain) Scores(Point[] errors) => Loss.Scores(errors, Rows.Dimensions);

    /// <summary>The cost if every point had an error of this size.</summary>
    public double CostOfEven(double error) => PointsCounted * Loss.Residual(new Point(error, 0)).LengthSquared;

    public double[] Residuals(ModelRun run, Dataset dataset) =>
        Residuals(Predicted(run, dataset), dataset.PriorResiduals);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Residuals(Point[] predicted, double[] priors)
    {
        double[] residuals = WithPriors(priors);
        var (loss, measured) = (Loss, Rows.Points);
        for (int i = 0; i < measured.Length; i++)
        {
            if (Counts(i))
                Store(loss.Residual(Error(predicted[i] - measured[i], i)), residuals, i);
        }
        return residuals;
    }

    /// <summary>Point by point, how the residuals change with the errors.</summary>
    public LossSlope[] LossSlopes(Point[] predicted) =>
        Numbers.Generate(predicted.Length, i =>
            Counts(i) ? Loss.SlopeAt(Error(predicted[i] - Rows.Points[i], i)) : default
        );

    /// <summary>The residuals' derivative by one unknown.</summary>
    /// <param name="lossSlopes">Where it is taken.</param>
    /// <param name="ofPredicted">The derivative of <see cref="Predicted"/>. It may go on to later rows.</param>
    /// <param name="ofPriors">That of the dataset's prior residuals.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Derivative(LossSlope[] lossSlopes, Point[] ofPredicted, double[] ofPriors)
    {
        double[] derivative = WithPriors(ofPriors);

        // An unknown that acts late leaves the early rows at zero.
        int first = Math.Max(0, MemoryMarshal.Cast<Point, long>(ofPredicted.AsSpan()).IndexOfAnyExcept(0)) / 3;
        for (int i = first; i < lossSlopes.Length; i++)
            Store(lossSlopes[i].Times(Error(ofPredicted[i], i)), derivative, i);
        return derivative;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Counts(int point) => IsCounted[point % IsCounted.Length] && Rows.Points[point].IsSeen;

    // One unit of a prior costs as much as one point that is off by a standard deviation.
    private double[] WithPriors(double[] priors)
    {
        var residuals = new double[MarkerResiduals + priors.Length];
        double unit = DeviationResidual;
        for (int i = 0; i < priors.Length; i++)
            residuals[MarkerResiduals + i] = unit * priors[i];
        return residuals;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Store(Point value, double[] values, int point)
    {
        int dimensions = Rows.Dimensions;
        (values[dimensions * point], values[dimensions * point + 1]) = (value.X, value.Y);
        if (dimensions == 3)
            values[3 * point + 2] = value.Z;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Point Error(Point difference, int point)
    {
        Point error = 1 / MarkedLength * difference;
        return Line is null ? error : Line.Weighted(error, point);
    }
}
