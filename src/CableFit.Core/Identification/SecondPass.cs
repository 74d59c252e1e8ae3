using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Results;

namespace CableFit.Core.Identification;

/// <summary>Gives patches to markers again, now that a fitted model says where each marker should be.</summary>
/// <remarks>
/// It only chooses among patches that were found in the frame, and never fills a gap with the model's own position.
/// </remarks>
internal sealed class SecondPass
{
    // As shares of the gap between markers: how well the model must fit to be asked, and how far off a point is surely
    // something else.
    private const double TrustedShare = 0.05,
        AstrayShare = 0.3;

    // A patch may be a marker if it lies within twice the loss's scale of it, or within this many pixels.
    private const double GateInScales = 2,
        LeastGate = 2;

    private readonly RecordingFit fit;
    private readonly Footage footage;
    private readonly Tracks seen,
        expected;
    private readonly double[] errors;
    private readonly double spacing,
        gate;

    private SecondPass(RecordingFit fit, Footage footage)
    {
        (this.fit, this.footage) = (fit, footage);
        (seen, expected) = (fit.Recording.Tracks, fit.Model.Map(fit.View.ToRecording));
        errors = seen.DistancesTo(expected);
        spacing = fit.Dataset.Survey.MarkedLength / seen.Markers;
        gate = Math.Min(Math.Max(GateInScales * Loss.ScaleOf(errors), LeastGate), AstrayShare * spacing);
    }

    /// <summary>The solution fitted again, if any marker of a video changes; else as it is.</summary>
    public static Solution Apply(FitContext context, Solution first)
    {
        if (first.Robust is null)
            return first;
        Estimate estimate = first.Best.Estimate;
        Dataset Reassigned(Dataset dataset)
        {
            if (dataset.Recording.Footage is null)
                return dataset;
            Recording? better = Reassign(RecordingFit.Of(dataset, estimate.Model, context.Simulation));
            return better is null ? dataset : dataset with { Recording = better, Compared = better.Compared };
        }
        Dataset[] datasets = Array.ConvertAll(estimate.Datasets, Reassigned);
        if (datasets.SequenceEqual(estimate.Datasets))
            return first;
        Solution second = Solution.AtOwnLinks(
            context,
            new Hypothesis(estimate with { Datasets = datasets }, first.Best.Free)
        );
        return first with { Best = second.Best, Robust = second.Robust };
    }

    /// <summary>The recording with its markers reassigned; null if nothing changes.</summary>
    public static Recording? Reassign(RecordingFit fit) =>
        fit.Recording.Footage is { } footage ? new SecondPass(fit, footage).Reassign() : null;

    private Recording? Reassign()
    {
        if (!(errors.Median() < TrustedShare * spacing))
            return null;
        Point[] points = [.. Enumerable.Range(0, seen.Rows).SelectMany(ReassignRow)];
        return points.SequenceEqual(seen.Points) ? null : fit.Recording with { Tracks = seen.With(points) };
    }

    private Point[] ReassignRow(int row)
    {
        bool IsSettled(int marker) =>
            errors[row * seen.Markers + marker] <= gate || fit.Recording.Corrected.Contains((row, marker));
        Spare AsSpare(int marker) => new(seen[row, marker], footage.Colors[marker]);
        int[] doubtful = [.. Enumerable.Range(0, seen.Markers).Where(marker => !IsSettled(marker))];
        Spare[] pool = [.. footage.Spares[row], .. doubtful.Select(AsSpare)];
        Point[] points = seen.Row(row).ToArray();
        foreach (int marker in doubtful)
        {
            Spare[] suitable = [.. pool.Where(spare => Suits(spare, row, marker))];
            if (suitable is [var only] && !SuitsAnother(only, row, marker))
                points[marker] = only.Position;
            else if (SuitsAnother(AsSpare(marker), row, marker) || IsAstray(row * seen.Markers + marker))
                points[marker] = Point.Unseen;
        }
        return points;
    }

    private bool Suits(Spare spare, int row, int marker) =>
        spare.Color == footage.Colors[marker] && spare.Position.DistanceTo(expected[row, marker]) <= gate;

    private bool SuitsAnother(Spare spare, int row, int marker) =>
        Enumerable.Range(0, seen.Markers).Any(other => other != marker && Suits(spare, row, other));

    private bool IsAstray(int point) => fit.IsOutlier[point] && errors[point] > AstrayShare * spacing;
}
