using CableFit.Core.Choice;
using CableFit.Core.Estimation;
using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Core.Uncertainty;

/// <summary>How far a swing that one camera saw leaves its plane, and what that does to the values.</summary>
/// <param name="Index">Of its recording.</param>
/// <param name="Depth">The farthest that the cable goes from the plane, in metres. It is only an estimate.</param>
/// <param name="Shifts">For each free value, how far it may be off for that; 0 if the fit is too poor to say.</param>
internal sealed record PlaneDoubt(int Index, double Depth, double[] Shifts)
{
    // Of the length. A smaller change is half a degree out of the plane, which changes no value.
    private const double LeastChange = 1e-3;

    // In multiples of the simulated push: the largest that still scales, and how finely it is found.
    private const double LargestPush = 6,
        PushPrecision = 0.02;

    // The true push came at another moment, and with another shape. On simulated swings that doubles a shift at most.
    private const double Allowance = 2;

    // A model that misses by a share of the movement may have its bending, and so its chords, wrong by twice that.
    private const double BendingPerMiss = 2;

    /// <summary>One for each picture in which the cable's length changes.</summary>
    public static PlaneDoubt[] AllOf(FitContext context, Candidate answer)
    {
        var (estimate, free) = answer.Hypothesis;
        bool MayLeavePlane(Dataset dataset) =>
            dataset.Recording.IsPicture && SidewaysSwing.Suits(dataset.ModelOf(estimate.Model));
        if (context.IsInterrupted || !estimate.Datasets.Any(MayLeavePlane))
            return [];
        var problem = FitProblem.About(context, estimate, free, new Scope(Objective.Squares));
        var slopes = new Lazy<(ResidualBlock[] Blocks, Matrix<double> Inverse)?>(() =>
            !answer.Residuals.AreOutOfStep && problem.Linearize(problem.Origin) is { } blocks
                ? (blocks, Curvature.Invert(ResidualBlock.NormalEquations(blocks, problem.Axes.Length).Curvature))
                : null
        );
        PlaneDoubt? Of(Dataset dataset, int index)
        {
            if (
                !MayLeavePlane(dataset)
                || Matching(problem, index, answer.Residuals.RelativeError) is not var (swing, push)
            )
                return null;
            double[] shifts = slopes.Value is var (blocks, inverse)
                ? ShiftsOf(problem, index, swing, push, blocks[index], inverse)
                : new double[free.Length];
            return new PlaneDoubt(dataset.Index, push * swing.Depth, shifts);
        }
        return [.. estimate.Datasets.Select(Of).OfType<PlaneDoubt>()];
    }

    // The push with which the cable's length would change as it is seen to; null if it hardly does.
    private static (SidewaysSwing Swing, double Push)? Matching(FitProblem problem, int index, double relativeError)
    {
        Dataset dataset = problem.Estimate.Datasets[index];
        if (problem.Run([problem.Origin], index) is not [{ } run])
            return null;
        var (seen, model) = problem.Comparisons[index].InWorld(run, dataset);
        double ChangeOf(Tracks tracks, Tracks flat) =>
            ApparentLength.Change(
                tracks.From(dataset.Start.Time),
                flat.From(dataset.Start.Time),
                dataset.Survey.Period
            );
        double miss = Math.Min(1, BendingPerMiss * relativeError * dataset.Survey.MarkedLength / dataset.Survey.Travel);
        double change = ChangeOf(seen, model) - miss * ApparentLength.ChangeByBending(model);
        if (
            !(change > LeastChange)
            || SidewaysSwing.Of(problem.Context, problem.Estimate.Model, dataset, seen.Times) is not { } swing
        )
            return null;
        double Excess(double push) =>
            (ChangeOf(swing.Seen(push), swing.Flat) + ChangeOf(swing.Seen(-push), swing.Flat)) / 2 - change;

        // If no push would show so much, the cause lies elsewhere.
        return Excess(LargestPush) > 0
            ? (swing, RisingRoot.Bisect(Excess, new Interval(0, LargestPush), PushPrecision).High)
            : null;
    }

    // The worse of a push towards the camera and one away from it.
    private static double[] ShiftsOf(
        FitProblem problem,
        int index,
        SidewaysSwing swing,
        double push,
        ResidualBlock block,
        Matrix<double> inverse
    )
    {
        Dataset dataset = problem.Estimate.Datasets[index];
        Rig rig = dataset.ModelOf(problem.Estimate.Model).ToRig();
        double[] Residuals(double own) => problem.Residuals(problem.Origin, index, new ModelRun(rig, swing.Seen(own)));
        double[] inPlane = Residuals(0);
        double[] Shifts(double own) =>
            PathNoise.Shifts(block, [.. Residuals(own).Zip(inPlane, (with, without) => with - without)], inverse);
        var (towards, away) = (Shifts(push), Shifts(-push));
        double Worse(FreeValue value, int i) =>
            Allowance
            * Math.Max(Math.Abs(towards[i]), Math.Abs(away[i]))
            * (value.Parameter.IsLogarithmic ? 1 : value.Size);
        return [.. problem.Free.Select(Worse)];
    }
}
