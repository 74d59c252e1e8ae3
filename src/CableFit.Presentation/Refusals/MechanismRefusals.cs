using CableFit.Mechanisms.Dynamics;
using CableFit.Mechanisms.Fitting;
using CableFit.Mechanisms.Kinematics;

namespace CableFit.Presentation;

/// <summary>The words for a mechanism that cannot be put together, simulated or fitted.</summary>
internal static class MechanismRefusals
{
    public static string? Of(Refusal refusal) =>
        refusal switch
        {
            LooseBody(var name) => $"no joint links the body \"{name}\" to the ground. Add one; "
                + $"for a body that flies, set its {MechanismKeys.JointType} to \"free\".",
            NotAssembled(var at, var time) => Invariant(
                $"the mechanism cannot be assembled at {time:G4} s: {MechanismWords.Of(at)} cannot be where it must. "
                    + $"Check that the links reach as far as each start, drive and path asks."
            ),
            SingularPose(var at, var time) => Invariant(
                $"the mechanism reaches a singular pose at {time:G4} s, at {MechanismWords.Of(at)}. "
                    + $"There it locks, or may go on in two ways. Keep the drives and the start clear of that pose, "
                    + $"or shorten {Keys.SimulationDuration}."
            ),
            Overdriven(var at) =>
                $"{MechanismWords.Of(at)} cannot be driven or steered at 0 s: the other joints already "
                    + $"fix its movement, or it starts at a dead point. Remove a drive or a control, or "
                    + $"give another pose.",
            RatesDisagree(var at) => $"the rates at 0 s would pull {MechanismWords.Of(at)} apart. "
                + $"Give {MechanismKeys.JointRate} for only as many joints as the mechanism has freedoms.",
            LawNotFinite(var at, var time) => Invariant(
                $"the formula of {MechanismWords.Of(at)} has no finite value, speed or acceleration at {time:G4} s. "
                    + $"Give one that is smooth."
            ),
            MechanismTooViolent(var time) => Invariant(
                $"at {time:G4} s the motion is too sudden to compute within {Keys.SimulationTolerance}. Check the "
                    + $"units of the masses, springs and gains, that each moving body has a mass or an inertia, and "
                    + $"that each formula stays finite."
            ),
            PathsLeaveFreedoms(var count) => Invariant(
                $"a joint has a {MechanismKeys.JointControl} with no {MechanismKeys.JointTarget}, and the "
                    + $"points' paths do not fix the pose: {count} of its freedoms are left. "
                    + $"Give more joints a target or a drive."
            ),
            CarrierLeavesPlane => $"{Keys.RootPoint} moves along z, and the cable keeps to one plane. "
                + $"Set {Keys.EnvironmentDimensions} to 3.",
            LeavesPlane => "one picture shows one plane, and this mechanism's points can also move along z. "
                + "Describe it in the x-y plane, or give tracks in 3D.",
            EndsBeforeLaws => "it ends before the time 0 of the drives and motors. "
                + "Give it their clock, or begin it with the mechanism at rest.",
            StartNotFound => "no pose of the mechanism fits its first rows. Check the points' order and places.",
            FreeWithoutEffect(var key, var index) =>
                $"{Keys.FitFree} names {(index is { } place ? EntryNames.Of(key, place) : key.Key)}, which "
                    + $"has no effect on how this mechanism moves. Take it out.",
            NothingToFit => $"no spring or damper has an effect on how this mechanism moves. "
                + $"Name other values in {Keys.FitFree}, or leave a joint without its drive.",
            TooManyMechanismValues(var count) => Invariant(
                $"{Keys.FitFree} has {count} values, past the limit of {Limits.FreeValues}. "
                    + $"Name single ones, such as {EntryNames.Of(MechanismKeys.BodyMass.Parameter!, 0)}."
            ),
            _ => null,
        };
}
