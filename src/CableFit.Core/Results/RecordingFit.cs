using CableFit.Core.Dynamics;
using CableFit.Core.Estimation;
using CableFit.Core.Observation;

namespace CableFit.Core.Results;

/// <summary>One recording beside the fitted model, in metres from the root and with every row.</summary>
internal sealed record RecordingFit(Dataset Dataset, View View, Trial Trial, Tracks Measured, Tracks Model)
{
    // In units of the loss's scale. A point that is so far off has a fifth of its weight left.
    private const double OutlierInScales = 2;

    // The rows on each side that show what error is usual there. Their median stands up to three outliers in a row.
    private const int Neighbours = 3;

    public Recording Recording => Dataset.Recording;

    public string Name => Recording.Source.Name;

    public bool IsCheck => Recording.Source.IsCheck;

    public Start Start => Dataset.Start.ToStart(Trial.Rig);

    /// <summary>
    /// The tracking noise of one coordinate. Quick motion inflates the survey's estimate, and a close fit shows that it
    /// did.
    /// </summary>
    public double Noise => Math.Min(Dataset.Survey.Noise / View.Scale, InlierError / TrackNoise.MeanDistance);

    /// <summary>The model with this recording's own set-up.</summary>
    public required CableModel Cable { get; init; }

    /// <summary>Point by point; NaN where a marker was not seen.</summary>
    public required double[] Distances { get; init; }

    /// <summary>
    /// Point by point: whether it lies far from the model, and far from where its neighbours in time do.
    /// </summary>
    public required bool[] IsOutlier { get; init; }

    /// <summary>The measured tracks without those points.</summary>
    public required Tracks Inliers { get; init; }

    /// <summary>
    /// The RMS distance of the markers from their own middle positions: the size of what there is to explain.
    /// </summary>
    public required double Travel { get; init; }

    public required SpectrumComparison[] Spectra { get; init; }

    /// <summary>The model's shape, at the times of the rows that are drawn.</summary>
    public required Tracks Shape { get; init; }

    /// <summary>From the start on. Only a result that is written needs them.</summary>
    public required Lazy<ForceHistory> Forces { get; init; }

    /// <summary>Null without friction. Only a result that is written needs it.</summary>
    public required Lazy<BendingLoop?> Loop { get; init; }

    /// <summary>Null unless there are other recordings to compare it with.</summary>
    public OwnFit? Alone { get; init; }

    /// <summary>Null unless the cable swings freely several times.</summary>
    public AmplitudeStudy? ByAmplitude => field ??= AmplitudeStudy.Of(this);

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

    public int[] MiddleAndTip => Loss.MiddleAndTip(Trial.Rig);

    public static RecordingFit Of(Dataset dataset, CableModel shared, SimulationOptions options)
    {
        CableModel model = dataset.ModelOf(shared);
        var (trial, modelled) = RefusalException.About(dataset.Recording.Source.Path, () =>
            Simulate(dataset, shared, options)
        );
        View view = dataset.ViewOf(trial.Rig);
        if (LinePoints.Of(dataset.Recording, dataset.Recording.Tracks, model) is { } line)
            modelled = line.AsTracked(modelled, view, trial.Rig.Markers[^1]);
        Tracks measured = dataset.Recording.Tracks.Map(view.ToWorld);
        double[] distances = measured.DistancesTo(modelled);
        double scale = Math.Max(Loss.ScaleOf(distances), Loss.LeastScale(options.Tolerance));
        bool[] isOutlier = FindOutliers(measured, modelled, OutlierInScales * scale);
        Tracks inliers = measured.With(
            Numbers.Generate(isOutlier.Length, i => isOutlier[i] ? Point.Unseen : measured.Points[i])
        );
        double start = trial.StartTime;
        return new RecordingFit(dataset, view, trial, measured, modelled)
        {
            Cable = model,
            Distances = distances,
            IsOutlier = isOutlier,
            Inliers = inliers,
            Travel = ErrorSummary.OfTravel(inliers).Rms,
            Spectra = SpectrumComparison.Of(inliers.From(start), modelled.From(start), Loss.MiddleAndTip(trial.Rig)),
            Shape = Outline.Of(trial, measured.Thinned(Outline.MostRows).Times, options),
            Forces = new(() => ForceHistory.Of(trial, measured.Times, options)),
            Loop = new(() =>
                BendingLoop.Of(trial, model, Numbers.Spaced(start, measured.Times[^1], Outline.MostRows), options)
            ),
        };
    }

    public IEnumerable<double> DistancesOf(int marker) =>
        Enumerable.Range(0, Measured.Rows).Select(row => Distances[row * Measured.Markers + marker]);

    private static (Trial Trial, Tracks Markers) Simulate(Dataset dataset, CableModel shared, SimulationOptions options)
    {
        CableModel model = dataset.ModelOf(shared);
        Trial trial = dataset.TrialOf(shared);
        var shutter = Shutter.Of(dataset.Recording, dataset.Recording.Tracks, model);

        // A fine model's motion has no noise to hide the integrator's error in, so that error is checked.
        Motion motion =
            dataset.Start is KnownStart
                ? CheckedRun.Of(trial, shutter.Times, options).Motion
                : Simulator.Run(trial, shutter.Times, options);
        return (trial, shutter.Expose(motion.Markers, model));
    }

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
