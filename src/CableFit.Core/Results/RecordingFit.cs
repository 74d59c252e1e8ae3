using CableFit.Core.Dynamics;
using CableFit.Core.Fitting;
using CableFit.Core.Spectra;
using CableFit.Core.Views;

namespace CableFit.Core.Results;

/// <summary>One recording beside the fitted model, in metres from the root and with every row.</summary>
internal sealed record RecordingFit(Swing Swing, View View, Trial Trial, Tracks Measured, Tracks Model)
{
    public const int MostDrawnRows = 1500;

    private const int MostDrawnLinks = 30;

    // In units of the loss's scale, which is three standard deviations. Such a point has a fifth of its weight left.
    private const double WildMiss = 2;

    public Recording Recording => Swing.Recording;

    public string Name => Recording.Source.Name;

    public bool IsCheck => Recording.Source.IsCheck;

    public Start Start => Swing.Start.ToStart(Trial.Rig);

    /// <summary>The tracking noise of one coordinate. Quick motion inflates the survey's estimate, and a close fit shows that it did.</summary>
    public double Noise => Math.Min(Swing.Survey.Noise / View.Scale, TameError / Misfit.NoiseMiss);

    /// <summary>Point by point; NaN where a marker was not seen.</summary>
    public required double[] Distances { get; init; }

    /// <summary>Point by point: whether it lies far from the model, and far from where its neighbours in time do.</summary>
    public required bool[] Wild { get; init; }

    /// <summary>The measured tracks without those points.</summary>
    public required Tracks Tame { get; init; }

    public required SpectrumComparison[] Spectra { get; init; }

    /// <summary>The model's root and joints, for drawing: few enough of them, at the times of few enough rows.</summary>
    public required Tracks Outline { get; init; }

    /// <summary>From the start on. Only a result that is written needs them.</summary>
    public required Lazy<ForceHistory> Forces { get; init; }

    /// <summary>Likewise. Null without friction.</summary>
    public required Lazy<BendingLoop?> Loop { get; init; }

    /// <summary>Null unless the cable swings freely several times.</summary>
    public AmplitudeStudy? ByAmplitude => field ??= AmplitudeStudy.Of(this);

    public ErrorSummary Error => ErrorSummary.Of(Distances);

    public int[] MiddleAndTip => Loss.MiddleAndTip(Trial.Rig);

    /// <summary>The mean miss of the points that are not wild.</summary>
    public double TameError => ErrorSummary.Of(Distances.Where((_, i) => !Wild[i])).Mean;

    /// <summary>The RMS distance of the markers from their own middle positions: the size of what there is to explain.</summary>
    public required double Travel { get; init; }

    /// <summary>The model with this recording's own set-up.</summary>
    public required CableModel Cable { get; init; }

    /// <summary>Null unless there are other recordings to compare it with.</summary>
    public OwnFit? Alone { get; init; }

    public static RecordingFit Of(Swing swing, CableModel shared, SimulationOptions options)
    {
        CableModel model = swing.ModelOf(shared);
        Trial trial = InputException.Within(swing.Recording.Source.Path, () => swing.TrialOf(shared));
        View view = swing.ViewOf(trial.Rig);
        Tracks measured = swing.Recording.Tracks.Map(view.ToWorld);
        var shutter = new Shutter(swing.Recording, swing.Recording.Tracks, model);

        // A fine model's motion has no noise to hide the integrator's error in, so that error is checked.
        Motion Simulate() =>
            swing.Start is KnownStart
                ? Simulator.RunChecked(trial, shutter.Times, options).Motion
                : Simulator.Run(trial, shutter.Times, options);
        Tracks modelled = shutter.Expose(InputException.Within(swing.Recording.Source.Path, Simulate).Markers, model);
        double[] distances = measured.DistancesTo(modelled);
        bool[] wild = FindWild(measured, modelled, WildMiss * Math.Max(Loss.ScaleOf(distances), 3 * options.Tolerance));
        Tracks tame = measured.With(Numbers.Generate(wild.Length, i => wild[i] ? Point.Unseen : measured.Points[i]));
        return new RecordingFit(swing, view, trial, measured, modelled)
        {
            Cable = model,
            Distances = distances,
            Wild = wild,
            Tame = tame,
            Travel = ErrorSummary.OfTravel(tame).Rms,
            Spectra = SpectrumComparison.Of(
                tame.From(trial.StartTime),
                modelled.From(trial.StartTime),
                Loss.MiddleAndTip(trial.Rig)
            ),
            Outline = OutlineOf(trial, measured.Thinned(MostDrawnRows).Times, options),
            Forces = new(() => ForceHistory.Of(trial, measured.Times, options)),
            Loop = new(() =>
                BendingLoop.Of(
                    trial,
                    model,
                    Numbers.Spaced(trial.StartTime, measured.Times[^1], MostDrawnRows),
                    options
                )
            ),
        };
    }

    public IEnumerable<double> DistancesOf(int marker) =>
        Enumerable.Range(0, Measured.Rows).Select(row => Distances[row * Measured.Markers + marker]);

    /// <summary>A trial's root and joints, or as many points along it as are worth drawing.</summary>
    public static Tracks OutlineOf(Trial trial, double[] times, SimulationOptions options)
    {
        Rig rig = trial.Rig;
        double[] places =
            rig.Count <= MostDrawnLinks
                ? [0, .. rig.Middles().Zip(rig.Links, (middle, link) => middle + link.Length / 2)]
                : Numbers.Spaced(0, rig.Length, MostDrawnLinks + 1);
        return Simulator.Run(trial with { Rig = rig with { Markers = places } }, times, options).Markers;
    }

    // A miss that lasts is the model's fault; only one that comes and goes is the tracker's.
    private static bool[] FindWild(Tracks measured, Tracks modelled, double limit)
    {
        Point Miss(int row, int marker) => measured[row, marker] - modelled[row, marker];
        return Numbers.Generate(measured.Points.Length, i =>
        {
            var (row, marker) = Math.DivRem(i, measured.Markers);
            if (!(Miss(row, marker).Length > limit))
                return false;
            Point usual = Point.Median(
                Enumerable
                    .Range(row - 3, 7)
                    .Where(near => near >= 0 && near < measured.Rows)
                    .Select(near => Miss(near, marker))
            );
            return Miss(row, marker).DistanceTo(usual) > Math.Max(limit / 2, usual.Length);
        });
    }
}
