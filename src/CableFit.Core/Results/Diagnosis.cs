using CableFit.Core.Fitting;
using CableFit.Core.Optimization;
using CableFit.Core.Uncertainty;
using static CableFit.Core.Results.Quantity;

namespace CableFit.Core.Results;

/// <summary>The warnings of a fit: what is wrong with it, and what to do.</summary>
internal static class Diagnosis
{
    public const string PoorFit = "poor-fit",
        PoorPrediction = "poor-prediction",
        CoarseModel = "coarse-model",
        NotDetermined = "not-determined",
        LoadPlace = "load-place";

    public static Warning[] Of(FitResult result) =>
        [
            .. Unfinished(result.Status),
            .. result.Status == StopReason.Interrupted
                ? []
                : result.Recordings.Select(recording => Misfit.Of(recording, result)).OfType<Warning>(),
            .. result
                .Values.Where(value => value.HasInterval && !result.IsHopeless)
                .GroupBy(value => value.Key)
                .Select(key => Undetermined([.. key], result))
                .OfType<Warning>(),
            .. SharedMass(result),
            .. Load(result),
            .. result.IsHopeless ? [] : Coarse(result),
            .. result.Recordings.SelectMany(recording => recording.Recording.Warnings),
        ];

    /// <summary>An interval in words, with only the ends that the data set.</summary>
    public static string Range(FittedValue value) =>
        value switch
        {
            { HasInterval: false } => "no interval",
            { IsLowOpen: true, IsHighOpen: true } => "any value in its range",
            { IsLowOpen: true } => $"below {Number(value.High, 3)}",
            { IsHighOpen: true } => $"above {Number(value.Low, 3)}",
            _ => $"{Number(value.Low, Digits(value))} to {Number(value.High, Digits(value))}",
        };

    /// <summary>Enough digits to tell an interval's ends apart, and no more.</summary>
    public static int Digits(FittedValue value) =>
        value.IsDetermined && value.High > value.Low
            ? (int)Math.Clamp(Math.Ceiling(Math.Log10(Math.Abs(value.Value) / (value.High - value.Low)) + 1.5), 3, 6)
            : 3;

    private static Warning[] Unfinished(StopReason status) =>
        status switch
        {
            StopReason.Interrupted =>
            [
                new(
                    "interrupted",
                    "The fit was interrupted, so these are only the best values so far.",
                    "Run it again to the end before you use them."
                ),
            ],
            StopReason.Stalled or StopReason.IterationLimit or StopReason.Rejected =>
            [
                new(
                    "not-converged",
                    "The optimiser stopped before the values had settled.",
                    "Free fewer keys, bound them in [fit.bounds], or fit again from fitted.toml."
                ),
            ],
            _ => [],
        };

    private static Warning? Undetermined(FittedValue[] key, FitResult result)
    {
        FittedValue[] open = [.. key.Where(value => !value.IsDetermined)];
        if (open.Length == 0)
            return null;
        Parameter parameter = open[0].Parameter;
        string problem =
            open.Length > 1
                ? Invariant(
                    $"{open.Length} of the {key.Length} values of {open[0].Key} are not determined: other sets of values match as well."
                )
            : open[0] is { IsLowOpen: true, IsHighOpen: true }
                ? $"{open[0].Name} is not determined: {Range(open[0])} matches as well."
            : $"{open[0].Name} is not determined: the data say only {Range(open[0])} {Unit(parameter.Unit)}.";
        return new Warning(NotDetermined, problem, Advice(open[0], result));
    }

    private static string Advice(FittedValue value, FitResult result)
    {
        Parameter parameter = value.Parameter;
        if (parameter.IsPerJoint && result.Model.RigidLinks is null)
            return "Use the values only together, as one model. For values that mean something alone, free the bending constants and the root's instead.";
        if (result.Recordings[0].Swing.Start is KnownStart)
            return "It hardly affects this release. Fit a longer or livelier one if the reduced model must get it right.";
        if (
            result.Experiment.Fit.Bounds.TryGetValue(parameter, out Interval bounds)
            && (Near(value.Value, bounds.Low) || Near(value.Value, bounds.High))
        )
            return "The best value lies on the bound that you gave. Widen it in [fit.bounds].";
        if (parameter == Parameter.TwistStiffness || parameter == Parameter.TwistDamping)
            return "Markers show where the cable is, not how it is turned, so twist shows only where it bends the cable out of its plane. Measure it with a known torque, or take it out of fit.free.";
        if (parameter == Parameter.FrictionMoment || parameter == Parameter.StickStiffness)
        {
            return result.Fitted.Any(recording => recording.Loop.Value is { DoesSlip: true })
                ? "It shows only where the swing turns and as it stops. Record until the cable is still, and add a gentle release."
                : "The layers never slip in this swing, so the data show only the sum of the bending and the stick stiffness. Add a much wider release.";
        }
        int own = Array.IndexOf(result.Values, value);
        if (
            result.Correlations is { } correlations
            && result
                .Values.Where(
                    (other, i) =>
                        other.Parameter != parameter && !other.IsDetermined && Math.Abs(correlations[own][i]) > 0.95
                )
                .FirstOrDefault()
                is { } partner
        )
        {
            return $"It trades off against {partner.Name}. Measure one of the two and take it out of fit.free, or add a recording with another amplitude or tip mass.";
        }
        if (JointKeys.Stiffness.Contains(parameter))
        {
            return value is { IsHighOpen: true, IsLowOpen: false }
                ? "It is too stiff to bend in this swing. Clamp the root, and use a longer piece or a heavier tip."
                : "The swing hardly bends the cable. Release it from a slack, strongly curved pose, use a lighter tip or a shorter piece, or clamp the root.";
        }
        return JointKeys.Damping.Contains(parameter)
                ? "Record for longer, so that the swing visibly dies down, and release from a pose that bends the cable more."
            : parameter == Parameter.Drag
                ? "Add a recording with a much wider or narrower swing: drag grows with the square of the speed, and damping does not."
            : "Measure it directly and take it out of fit.free, or add a recording with a different release.";
    }

    private static bool Near(double value, double bound) =>
        double.IsFinite(bound) && Math.Abs(value - bound) <= 1e-3 * Math.Abs(bound);

    private static Warning[] SharedMass(FitResult result) =>
        result
            .Recordings.Where(recording =>
                recording.Cable.Has(Parameter.Mass) && !recording.Swing.SetUp.Replaces(Parameter.Mass)
            )
            .DistinctBy(recording => recording.Cable.Length)
            .ToArray()
            is [var first, var second, ..]
            ?
            [
                new Warning(
                    "shared-mass",
                    $"{first.Name} and {second.Name} have different lengths, but the same cable.mass.",
                    "Give each recording its own cable.mass, or give cable.mass_per_length instead."
                ),
            ]
            : [];

    private static Warning[] Load(FitResult result) =>
        result.LoadDoubt is { } doubt
            ?
            [
                new Warning(
                    LoadPlace,
                    $"The load is taken as a point on the tip. With its centre {Millimetres(doubt.Offset)} beyond the tip the model matches as well, "
                        + $"and cable.bending_stiffness is {Quantity.Of(doubt.Stiffness, Parameter.BendingStiffness, 3)} "
                        + $"instead of {Number(result.Shared.Value(Parameter.BendingStiffness), 3)}.",
                    "Measure from the tip to the load's centre, and give that as load.offset (0 if it is on the tip). Or add a recording with another load."
                ),
            ]
            : [];

    private static Warning[] Coarse(FitResult result)
    {
        if (
            result.Refinements is not [.., var coarser, var finer]
            || finer.LargestMove(coarser) is not { Share: > Refinement.Coarse } move
        )
            return [];
        var (before, after) = (coarser.Values[move.Value], finer.Values[move.Value]);
        string remedy =
            result.Model.Root == RootType.Joint
                ? "They describe this model well, but are not the material's. A \"joint\" root changes with the link count: for the material's values, set root.type to \"pinned\" (with root.damping free) or \"clamped\", and cable.links to \"auto\"."
            : result.Experiment.RefinesLinks
                ? "Refining did not settle them. Check root.type against the real mounting."
            : "They describe this model well, but are not the material's. For those, set cable.links to \"auto\".";
        return
        [
            new Warning(
                CoarseModel,
                Invariant(
                    $"The values depend on the link count: from {coarser.Links} to {finer.Links} links, {before.Name} moves from {Number(before.Value, 3)} to {Quantity.Of(after.Value, after.Parameter, 3)}."
                ),
                remedy
            ),
        ];
    }
}
