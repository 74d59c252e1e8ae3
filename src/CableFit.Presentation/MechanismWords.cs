using CableFit.Mechanisms.Fitting;
using CableFit.Mechanisms.Kinematics;

namespace CableFit.Presentation;

/// <summary>A mechanism in words, for the terminal and the report alike.</summary>
internal static class MechanismWords
{
    public static string Of(Culprit culprit)
    {
        string[] bodies = Array.ConvertAll(culprit.Bodies, name => name ?? MechanismKeys.Ground);
        return bodies is [var first, var second]
            ? Invariant($"joint {culprit.Number} ({first} to {second})")
            : Invariant($"point {culprit.Number} (on {bodies[0]})");
    }

    /// <summary>Its parts, and the freedoms that they leave.</summary>
    public static string Mobility(Assembly assembly)
    {
        string parts =
            $"{Counted(assembly.Mechanism.Bodies.Length, "body", "bodies")}, "
            + $"{Counted(assembly.Mechanism.Joints.Length, "joint", "joints")} and "
            + Counted(assembly.Linkage.Loops.Count, "loop", "loops");
        string left =
            assembly.Rank > assembly.LoopRank
                ? Invariant($", of which drives and paths leave {assembly.Freedoms}")
                : "";
        return Invariant($"{parts}: the mobility is {assembly.Mobility}{left}.");
    }

    /// <summary>Null if no constraint repeats others.</summary>
    public static string? Redundancy(Assembly assembly) =>
        assembly.Redundant == 0
            ? null
            : $"{Counted(assembly.Redundant, "constraint is", "constraints are")} redundant, as 3 are in "
                + $"each flat loop. "
                + $"Where joints could share a load in several ways, the smallest shares are given.";

    /// <summary>What a fit rests on that its recordings cannot check.</summary>
    public static string Assumptions(MechanismFit fit) =>
        "Assumed, and not checked by the motion: the stated places, masses and forces are right within their "
        + "uncertainties; the joints' axes are exact; the times are true, with no slow motion"
        + (fit.Mechanism.IsForced ? "; the motors follow their laws." : ".");

    private static string Counted(int count, string one, string several) =>
        Invariant($"{count} {(count == 1 ? one : several)}");
}
