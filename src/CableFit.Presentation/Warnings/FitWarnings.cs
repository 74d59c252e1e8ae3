using CableFit.Core.Assessment;
using CableFit.Core.Dynamics;
using CableFit.Core.Uncertainty;

namespace CableFit.Presentation;

/// <summary>The words for what is found in a fit, a simulation or a report.</summary>
internal static class FitWarnings
{
    public static (string Problem, string Remedy)? Of(Finding finding) =>
        finding switch
        {
            FitInterrupted => (
                "The fit was interrupted, so these are only the best values so far.",
                "Run it again to the end before you use them."
            ),
            NotConverged => (
                "The optimiser stopped before the values had settled.",
                "Free fewer keys, bound them in [fit.bounds], or fit again from fitted.toml."
            ),
            PoorMatch match => MisfitWarnings.Of(match),
            NotDetermined open => (Problem(open), Remedy(open)),
            Indistinguishable(var values, var excess) => (
                $"No motion can tell {Quantity.Listed([.. values.Select(value => value.Name)])} "
                    + "apart: they can change together and leave every movement as it is.",
                Invariant(
                    $"Together they still give the motion. For values that mean something alone, measure {excess} of "
                        + $"them in another way, and free only the others in {Keys.FitFree}."
                )
            ),
            SharedMass(var first, var second) => (
                $"{first} and {second} have different lengths, but the same {Keys.CableMass}.",
                $"Give each recording its own {Keys.CableMass}, or give {Keys.CableMassPerLength} instead."
            ),
            LoadPlace load => (
                Problem(load),
                $"Measure from the tip to the load's centre, and give that as {Keys.LoadOffset} (0 if it is on the "
                    + $"tip). Or add a recording with another load."
            ),
            ShortRecording(var duration) => (
                $"The swing lasts only {Number(duration, 2)} s, which is under two periods, and the model misses it by "
                    + $"more than the noise. In so short a time, wrong values can make up for what the model lacks.",
                "Record for longer, until the cable is still."
            ),
            CoarseModel coarse => (Problem(coarse), Remedy(coarse.Cause)),
            SensitiveMotion motion => (
                $"The motion is chaotic, or nearly so: two runs agree within the tolerance only for the first "
                    + $"{Number(motion.ConfirmedSeconds, 3)} s.",
                $"After that it is only one of many likely motions. Use the first part, "
                    + $"or shorten {Keys.SimulationDuration}."
            ),
            NoFont => (
                "No font is installed, so the plots have no labels.",
                "On Debian or Ubuntu, run: sudo apt-get install fonts-dejavu-core"
            ),
            _ => null,
        };

    private static string Problem(NotDetermined open)
    {
        FittedValue first = open.Values[0];
        if (open.Values.Length > 1)
            return Invariant(
                $"{open.Values.Length} of the {open.Count} values of {first.Key} are not determined: "
                    + $"other sets of values match as well."
            );
        if (first is { IsLowOpen: true, IsHighOpen: true })
            return $"{first.Name} is not determined: {ValueWords.Range(first)} matches as well.";
        return $"{first.Name} is not determined: the data say only {ValueWords.Range(first)} "
            + $"{Unit(first.Parameter.Unit)}.";
    }

    private static string Remedy(NotDetermined open) =>
        open.Cause switch
        {
            WeakCause.OneOfManyJoints =>
                "Use the values only together, as one model. For values that mean something alone, free the bending "
                    + "constants and the root's instead.",
            WeakCause.NoEffectOnFineModel =>
                "It hardly affects this release. Fit a longer or wider one if the reduced model must get it right.",
            WeakCause.WideBudget => $"To narrow that, {BudgetWords.Remedy(open.Values[0])}.",
            WeakCause.OnGivenBound => "The best value lies on the bound that you gave. Widen it in [fit.bounds].",
            WeakCause.TwistNotSeen =>
                $"Markers show where the cable is, not how it is turned, so twist shows only where it bends the cable "
                    + $"out of its plane. Measure it with a known torque, or take it out of {Keys.FitFree}.",
            WeakCause.FrictionHardlyShown => "It shows only where the swing turns and as it stops. "
                + "Record until the cable is still, and add a gentle release.",
            WeakCause.LayersNeverSlip =>
                "The layers never slip in this swing, so the data show only the sum of the bending and the stick "
                    + "stiffness. Add a much wider release.",
            WeakCause.TradesOff =>
                $"A change of {open.Partner!.Name} has the same effect. Measure one of the two and take it out of "
                    + $"{Keys.FitFree}, or add a recording with another amplitude or tip mass.",
            WeakCause.TooStiffToBend =>
                "It is too stiff to bend in this swing. Clamp the root, and use a longer piece or a heavier tip.",
            WeakCause.HardlyBent =>
                "The swing hardly bends the cable. Release it from a slack, strongly curved pose, use a lighter tip "
                    + "or a shorter piece, or clamp the root.",
            WeakCause.HardlyDecays => "Record for longer, so that the swing visibly dies down, and release from a pose "
                + "that bends the cable more.",
            WeakCause.OneSpeedOnly => "Add a recording with a much wider or narrower swing: "
                + "drag grows with the square of the speed, and damping does not.",
            _ => $"Measure it directly and take it out of {Keys.FitFree}, or add a recording with a different release.",
        };

    private static string Problem(LoadPlace load)
    {
        string stiffness = Quantity.Of(load.Stiffness, Parameter.BendingStiffness, 3);
        return $"The load is taken as a point on the tip. With its centre {Millimetres(load.Offset)} beyond the "
            + $"tip the model matches as well, and {Keys.CableBendingStiffness} is {stiffness} instead of "
            + $"{Number(load.FittedStiffness, 3)}.";
    }

    private static string Problem(CoarseModel coarse)
    {
        var (before, after) = (
            Number(coarse.Before.Value, 3),
            Quantity.Of(coarse.After.Value, coarse.After.Parameter, 3)
        );
        return Invariant(
            $"The values depend on the link count: from {coarse.Links} to {coarse.FinerLinks} links, "
                + $"{coarse.Before.Name} moves from {before} to {after}."
        );
    }

    private static string Remedy(CoarseCause cause) =>
        cause switch
        {
            CoarseCause.JointRoot =>
                $"They describe this model well, but are not the material's. A \"joint\" root changes with the link "
                    + $"count: for the material's values, set {Keys.RootType} to \"pinned\" (with {Keys.RootDamping} "
                    + $"free) or \"clamped\", and {Keys.CableLinks} to \"auto\".",
            CoarseCause.BesideMaterial =>
                $"The material's values are shown first. The matrices and fitted.toml have those of the model with "
                    + $"fewer links; for the material's there too, set {Keys.CableLinks} to \"auto\".",
            CoarseCause.UnsettledByRefining =>
                $"Refining did not settle them. Check {Keys.RootType} against the real mounting.",
            _ => $"They describe this model well, but are not the material's. "
                + $"For those, set {Keys.CableLinks} to \"auto\".",
        };
}
