using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Results;
using CableFit.Core.Uncertainty;

namespace CableFit.Core.Assessment;

/// <summary>Finds what is wrong with a fit.</summary>
internal static class Diagnosis
{
    // Two values that are correlated more than this are fixed only as a pair.
    private const double TradeOffCorrelation = 0.95;

    // Of a bound. An optimiser that is stopped by it ends nearer than this.
    private const double OnBoundShare = 1e-3;

    // Within fewer, wrong values make up for what a model lacks. On real cables they were off by up to a factor of 3.
    private const double FewestPeriods = 2;

    // A swing out of the plane matters if it may move a value by this share, or goes out by this share of the length.
    private const double NoticeableShift = 0.05,
        NoticeableDepth = 0.05;

    // In pixels. Points in rendered clips are nearly so far off, however smooth their tracks and right their model.
    private const double LeastTrackerError = 0.2;

    /// <summary>
    /// The result with its findings, and then those of its recordings. A doubt about tracks comes first.
    /// </summary>
    public static FitResult Apply(FitResult result)
    {
        bool isInterrupted = result.Status == StopReason.Interrupted;
        Finding[] ofRecordings = [.. result.Recordings.SelectMany(recording => recording.Recording.Findings)];
        IEnumerable<Finding?> findings =
        [
            Unfinished(result.Status),
            .. ofRecordings.OfType<DoubtfulTracking>(),
            .. Plausibility.Of(result),
            .. isInterrupted ? [] : Disagreements.Of(result),
            .. result.Recordings.Select(recording => isInterrupted ? null : Misfit.Of(recording, result)),
            .. result.IsWrongModel ? [] : Undetermined(result),
            SecondCameraOf(result),
            SharedMassOf(result),
            LoadPlaceOf(result),
            result.IsWrongModel || isInterrupted ? null : ShortRecordingOf(result),
            result.IsWrongModel ? null : Coarse(result),
            .. ofRecordings.Where(finding => finding is not DoubtfulTracking),
        ];
        return result with { Findings = [.. findings.OfType<Finding>()] };
    }

    public static Finding? Unfinished(StopReason status) =>
        status switch
        {
            StopReason.Interrupted => new FitInterrupted(),
            StopReason.Stalled or StopReason.IterationLimit or StopReason.Rejected => new NotConverged(),
            _ => null,
        };

    public static IEnumerable<Finding> Undetermined(ModelFit result)
    {
        foreach (var (places, excess) in result.Lookalikes)
            yield return new Indistinguishable(Array.ConvertAll(places, i => result.Values[i]), excess);
        foreach (
            var list in result
                .MainValues.Where(
                    (value, i) => value.HasInterval && !result.Lookalikes.Any(group => group.Values.Contains(i))
                )
                .GroupBy(value => (value.Parameter, value.Owner))
        )
        {
            FittedValue[] open = [.. list.Where(value => !value.IsDetermined)];
            if (open.Length == 0)
                continue;
            WeakCause? particular = ParticularCause(open[0], result);
            FittedValue? partner = particular is null ? Partner(open[0], result) : null;
            WeakCause cause = particular ?? (partner is null ? UsualCause(open[0]) : WeakCause.TradesOff);
            yield return new NotDetermined(open, list.Count(), cause, partner);
        }
    }

    private static WeakCause? ParticularCause(FittedValue value, ModelFit result)
    {
        Parameter parameter = value.Parameter;
        if (parameter.IsPerJoint && result is FitResult { Model.RigidLinks: null })
            return WeakCause.OneOfManyJoints;
        if (result is FitResult { IsOfFineModel: true })
            return WeakCause.NoEffectOnFineModel;
        if ((value with { TotalLow = value.Low, TotalHigh = value.High }).IsDetermined)
            return WeakCause.WideBudget;
        if (IsOnGivenBound(value, result.Experiment.Fit))
            return WeakCause.OnGivenBound;
        if (parameter == Parameter.TwistStiffness || parameter == Parameter.TwistDamping)
            return WeakCause.TwistNotSeen;
        if (parameter != Parameter.FrictionMoment && parameter != Parameter.StickStiffness)
            return null;
        bool slips = result.FittedMatches.Any(recording => recording is RecordingFit { Loop.Value.DoesSlip: true });
        return slips ? WeakCause.FrictionHardlyShown : WeakCause.LayersNeverSlip;
    }

    private static bool IsOnGivenBound(FittedValue value, FitSettings settings)
    {
        bool IsOn(double bound) =>
            double.IsFinite(bound) && Math.Abs(value.Value - bound) <= OnBoundShare * Math.Abs(bound);
        return settings.Bounds.TryGetValue(value.Parameter, out Interval bounds)
            && (IsOn(bounds.Low) || IsOn(bounds.High));
    }

    private static FittedValue? Partner(FittedValue value, ModelFit result)
    {
        double[] correlations = result.Correlations?[Array.IndexOf(result.MainValues, value)] ?? [];
        return result
            .MainValues.Zip(correlations)
            .Where(pair => Math.Abs(pair.Second) > TradeOffCorrelation)
            .Select(pair => pair.First)
            .FirstOrDefault(other => other.Parameter != value.Parameter && !other.IsDetermined);
    }

    private static WeakCause UsualCause(FittedValue value)
    {
        if (JointKeys.Stiffness.Contains(value.Parameter))
            return value is { IsHighOpen: true, IsLowOpen: false } ? WeakCause.TooStiffToBend : WeakCause.HardlyBent;
        if (JointKeys.Damping.Contains(value.Parameter))
            return WeakCause.HardlyDecays;
        return value.Parameter == Parameter.Drag ? WeakCause.OneSpeedOnly : WeakCause.Unknown;
    }

    private static NeedsSecondCamera? SecondCameraOf(FitResult result)
    {
        if (result.Fitted.MaxBy(result.DepthOf) is not { } deepest || result.DepthOf(deepest) is not { } depth)
            return null;
        static bool IsLimited(FittedValue value) =>
            value.Parameter.IsLogarithmic
            && value.Budget.Any(part => part is { Source: Source.OutOfPlane, Size: > NoticeableShift });
        return depth > NoticeableDepth * deepest.Cable.Length || result.MainValues.Any(IsLimited)
            ? new NeedsSecondCamera(deepest.Name, depth)
            : null;
    }

    private static SharedMass? SharedMassOf(FitResult result)
    {
        static bool SharesMass(RecordingFit recording) =>
            recording.Cable.Has(Parameter.Mass) && !recording.Dataset.SetUp.Replaces(Parameter.Mass);
        RecordingFit[] lengths =
        [
            .. result.Recordings.Where(SharesMass).DistinctBy(recording => recording.Cable.Length),
        ];
        return lengths is [var first, var second, ..] ? new SharedMass(first.Name, second.Name) : null;
    }

    // Elsewhere the total interval says enough. Here a single measurement would change the answer.
    private static LoadPlace? LoadPlaceOf(FitResult result)
    {
        int index = Array.FindIndex(result.Values, value => value.Identity == (Parameter.BendingStiffness, 0, null));
        if (result.LoadDoubt is not { } doubt || index < 0 || !result.Experiment.Fit.ChoosesTerms)
            return null;
        var (stiffness, shift) = (result.MainValues[index].Value, doubt.Shifts[index]);
        double other = stiffness * Math.Exp(shift.Up > shift.Down ? shift.Up : -shift.Down);
        return shift.Size > Refinement.Coarse && MissesByMoreThanNoise(result)
            ? new LoadPlace(doubt.Offset, other, stiffness)
            : null;
    }

    private static ShortRecording? ShortRecordingOf(FitResult result)
    {
        if (result.IsOfFineModel || !result.Fitted.All(recording => recording.Cable.SwingsFreely))
            return null;
        Survey[] swings = [.. result.Fitted.Select(recording => recording.Dataset.Survey)];
        return swings.Sum(swing => swing.Periods) < FewestPeriods && MissesByMoreThanNoise(result)
            ? new ShortRecording(swings.Sum(swing => swing.Moving.Duration))
            : null;
    }

    private static bool MissesByMoreThanNoise(FitResult result)
    {
        RecordingMatch worst = result.WorstFitted;
        double trackerError = worst.Recording.IsPicture ? LeastTrackerError / worst.View.Scale : 0;
        double expected = Math.Max(TrackNoise.MeanDistance * worst.Noise, trackerError);
        return worst.InlierError >= TrackNoise.ClearlyAbove * expected;
    }

    private static CoarseModel? Coarse(FitResult result)
    {
        if (result.Links.Series is not [var first, .., var finer] series || result.Links.IsChain)
            return null;
        Refinement coarser = result.Experiment.RefinesLinks ? series[^2] : first;
        var (value, share) = finer.LargestMove(coarser);
        if (!(share > Refinement.Coarse))
            return null;
        CoarseCause ofLinks = result.Experiment.RefinesLinks
            ? CoarseCause.UnsettledByRefining
            : CoarseCause.TooFewLinks;
        CoarseCause cause = result.Model.Root == RootType.Joint ? CoarseCause.JointRoot : ofLinks;
        if (result.Material is not null && !result.Experiment.RefinesLinks)
            cause = CoarseCause.BesideMaterial;
        return new CoarseModel(coarser.Links, coarser.Values[value], finer.Links, finer.Values[value], cause);
    }
}
