namespace CableFit.Mechanisms.Kinematics;

/// <summary>A joint or a point as a message names it.</summary>
/// <param name="Number">From 1.</param>
/// <param name="Bodies">The names of a joint's two, or of a point's one; null for the ground.</param>
internal sealed record Culprit(int Number, params string?[] Bodies)
{
    public static Culprit Joint(Mechanism mechanism, int joint) =>
        new(
            joint + 1,
            NameOf(mechanism, mechanism.Joints[joint].First),
            NameOf(mechanism, mechanism.Joints[joint].Second)
        );

    public static Culprit Point(Mechanism mechanism, int point) =>
        new(point + 1, [NameOf(mechanism, mechanism.Points[point].Body)]);

    private static string? NameOf(Mechanism mechanism, int body) => mechanism.Bodies.ElementAtOrDefault(body)?.Name;
}

/// <summary>No chain of joints leads from the ground to a body.</summary>
internal sealed record LooseBody(string Name) : Refusal;

/// <summary>No pose keeps every joint together and every drive and path as it is given.</summary>
internal sealed record NotAssembled(Culprit At, double Time) : Refusal;

/// <summary>The constraints lose their hold on some movement, or take a new one.</summary>
internal sealed record SingularPose(Culprit At, double Time) : Refusal;

/// <summary>A joint has a drive or a motor, and the loops and the other such joints already fix its movement.</summary>
internal sealed record Overdriven(Culprit At) : Refusal;

/// <summary>The rates that are given for the start would pull a joint apart.</summary>
internal sealed record RatesDisagree(Culprit At) : Refusal;

/// <summary>A law has no finite value, rate or acceleration at some time.</summary>
internal sealed record LawNotFinite(Culprit At, double Time) : Refusal;
