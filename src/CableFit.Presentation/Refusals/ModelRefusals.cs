using CableFit.Core.Dynamics;
using CableFit.Core.Estimation;
using CableFit.Core.Identification;
using CableFit.Core.Statics;
using CableFit.Core.Vibration;

namespace CableFit.Presentation;

/// <summary>The words for a model that cannot be started, simulated or reduced.</summary>
internal static class ModelRefusals
{
    public static string? Of(Refusal refusal) =>
        refusal switch
        {
            PathTooShort path => Of(path),
            TooFewSpanLinks span => Invariant(
                $"a cable that is held at both ends needs at least {span.FewestLinks} links to move at all. "
                    + $"Raise {Keys.CableLinks}."
            ),
            TautSpan span => Of(span),
            TipBeyondLength(var distance, var length) => Invariant(
                $"{Keys.StartTip} is {distance:G6} m from the root, but the cable's length is {length:G6} m. "
                    + $"Move the tip closer, and check that both are in metres."
            ),
            TipUnreachable => $"{Keys.StartTip} cannot be reached by these links. Move it, or use more links.",
            StartMissesFarEnd => $"the start cannot be brought to the far end. Check {Keys.StartAngles}.",
            VelocityAlongCable => $"{Keys.StartTipVelocity} has a part along the straight cable, which cannot stretch. "
                + $"Put it at right angles to the cable.",
            PluckTooFar(var asked, var possible) => Invariant(
                $"{Keys.StartPluck} asks for {asked:G4} m, but the cable cannot stretch, and "
                    + $"moves only {possible:G4} m "
                    + $"that way. Pluck it less far."
            ),
            NoPoseAtRest => "the cable finds no pose at rest under its steady loads. "
                + "Check them, or start from \"straight\" or \"catenary\".",
            MotionTooViolent =>
                $"the motion is too sudden to compute within {Keys.SimulationTolerance}. Check the units of the "
                    + $"stiffness and the masses, start from \"settled\", add some damping, or raise the tolerance.",
            UnstablePose =>
                "the cable's pose at rest is unstable, as if it were about to buckle or fall over, so it has no "
                    + "modes. Check the ends' angles and the loads.",
            NotABeam => $"this {Keys.ModesElement} describes only a straight, uniform beam in one plane, with "
                + $"{Keys.EnvironmentGravity} = 0, a {Keys.RootType} of \"hub\", \"clamped\" or \"pinned\", and no "
                + $"fluid or steady load. Make it one, or use \"link\".",
            TooManyFreeValues(var count, var links) => Invariant(
                $"{Keys.FitFree} has {count} values with {links} links, past the limit of {Limits.FreeValues}. "
                    + $"Use fewer links, or free the bending constants instead."
            ),
            FineModelIsStill => $"the fine model never moves, so there is nothing to fit. "
                + $"Give a start or a drive, and a {Keys.SimulationDuration} of a few swings.",
            FineModelNotUniform =>
                "only a uniform cable can be reduced, not [[link]] tables. Describe it under [cable].",
            BadReducedLinks(var links, var fewest, var fine) => Invariant(
                $"--links {links} must be at least {fewest}, and fewer than the {fine} of the fine model. "
                    + $"Change it, or raise {Keys.CableLinks}."
            ),
            _ => null,
        };

    private static string Of(PathTooShort path)
    {
        var (isRoot, covered, needed) = path;
        Key key = isRoot ? Keys.RootPath : Keys.FarEndPath;
        return Invariant(
            $"{key} runs from {covered.Low:G6} to {covered.High:G6} s, but is needed from {needed.Low:G6} to "
                + $"{needed.High:G6} s. Lengthen it, or shorten the run."
        );
    }

    private static string Of(TautSpan span)
    {
        string when = span.Time is null ? "" : Invariant($"at {span.Time:G4} s: ");
        string state = span.IsOutOfReach ? "out of reach, beyond taut" : "taut";
        return Invariant(
            $"{when}the far end ({Keys.FarEndAt}, or its path) is {span.Distance:G7} m from the root, and "
                + $"{Keys.CableLength} is {span.Length:G7} m, so the span is {state}. A taut cable that cannot "
                + $"stretch has no determined tension. Give the length along the sagging "
                + $"cable, or move the ends closer."
        );
    }
}
