using CableFit.Core.Estimation;
using CableFit.Core.Observation;

namespace CableFit.Core.Results;

/// <summary>One recording beside a fitted model, in metres and with every row, whatever the model is of.</summary>
internal abstract record RecordingMatch
{
    // In units of the loss's scale. A point that is so far off has a fifth of its weight left.
    private const double OutlierInScales = 2;

    // The rows on each side that show what error is usual there. Their median stands up to three outliers in a row.
    private const int Neighbours = 3;

    /// <param name="measured">In the model's own axes.</param>
    /// <param name="model">In the same rows.</param>
    /// <param name="startTime">From which the model moves.</param>
    /// <param name="shown">As <see cref="Shown"/>.</param>
    /// <param name="tolerance">Of the simulation.</param>
    protected RecordingMatch(Tracks measured, Tracks model, double startTime, int[] shown, double tolerance)
    {
        (Measured, Model, StartTime, Shown, Distances) = (
            measured,
            model,
            startTime,
            shown,
            measured.DistancesTo(model)
        );
        double scale = Math.Max(Loss.ScaleOf(Distances), Loss.LeastScale(tolerance));
        IsOutlier = FindOutliers(measured, model, OutlierInScales * scale);
        Inliers = measured.With([.. measured.Points.Select((point, i) => IsOutlier[i] ? Point.Unseen : point)]);
        Travel = ErrorSummary.OfTravel(Inliers).Rms;
        Spectra = SpectrumComparison.Of(Inliers.From(startTime), model.From(startTime), shown);
    }

    public abstract Recording Recording { get; }

    public abstract Survey Survey { get; }

    public abstract View View { get; }

    public Tracks Measured { get; }

    public Tracks Model { get; }

    public double StartTime { get; }

    /// <summary>The one or two markers that are plotted, and whose spectra are compared.</summary>
    public int[] Shown { get; }

    public string Name => Recording.Source.Name;

    public bool IsCheck => Recording.Source.IsCheck;

    /// <summary>
    /// The tracking noise of one coordinate. Quick motion inflates the survey's estimate, and a close fit shows that it
    /// did.
    /// </summary>
    public double Noise => Math.Min(NoiseGain * Survey.Noise / View.Scale, InlierError / TrackNoise.MeanDistance);

    /// <summary>Point by point; NaN where a marker was not seen.</summary>
    public double[] Distances { get; }

    /// <summary>
    /// Point by point: whether it lies far from the model, and far from where its neighbours in time do.
    /// </summary>
    public bool[] IsOutlier { get; }

    /// <summary>The measured tracks without those points.</summary>
    public Tracks Inliers { get; }

    /// <summary>
    /// The RMS distance of the markers from their own middle positions: the size of what there is to explain.
    /// </summary>
    public double Travel { get; }

    public SpectrumComparison[] Spectra { get; }

    /// <summary>The model's shape, at the times of the rows that are drawn.</summary>
    public required Tracks Shape { get; init; }

    public ErrorSummary Error => ErrorSummary.Of(Distances);

    /// <summary>The mean error of the points that are not outliers.</summary>
    public double InlierError => ErrorSummary.Of(Distances.Where((_, i) => !IsOutlier[i])).Mean;

    /// <summary>The same without each marker's constant offset: how far the model misses the swing itself.</summary>
    public double SwingError
    {
        get
        {
            IEnumerable<double> Varying(int marker)
            {
                Point[] errors = [.. Inliers.Path(marker).Zip(Model.Path(marker), (seen, modelled) => seen - modelled)];
                return errors.Select(Point.Median(errors).DistanceTo);
            }
            return Math.Min(InlierError, ErrorSummary.Of(Enumerable.Range(0, Model.Markers).SelectMany(Varying)).Mean);
        }
    }

    /// <summary>How many times the survey's noise that of the measured points is.</summary>
    protected virtual double NoiseGain => 1;

    public IEnumerable<double> DistancesOf(int marker) =>
        Enumerable.Range(0, Measured.Rows).Select(row => Distances[row * Measured.Markers + marker]);

    // An error that lasts is the model's fault; only one that comes and goes is the tracker's.
    private static bool[] FindOutliers(Tracks measured, Tracks modelled, double limit)
    {
        Point Error(int row, int marker) => measured[row, marker] - modelled[row, marker];
        bool IsOutlier(int point)
        {
            var (row, marker) = Math.DivRem(point, measured.Markers);
            if (!(Error(row, marker).Length > limit))
                return false;
            IEnumerable<int> near = Enumerable
                .Range(row - Neighbours, 2 * Neighbours + 1)
                .Where(other => other >= 0 && other < measured.Rows);
            Point usual = Point.Median(near.Select(other => Error(other, marker)));
            return Error(row, marker).DistanceTo(usual) > Math.Max(limit / 2, usual.Length);
        }
        return Numbers.Generate(measured.Points.Length, IsOutlier);
    }
}
