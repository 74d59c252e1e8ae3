namespace CableFit.Core.Model;

/// <summary>The three keys that can set one kind of joint constant, weakest first.</summary>
internal sealed record JointKeys(Parameter Bending, Parameter Root, Parameter PerJoint)
{
    public static readonly JointKeys Stiffness = new(
        Parameter.BendingStiffness,
        Parameter.RootStiffness,
        Parameter.JointStiffness
    );

    public static readonly JointKeys Damping = new(
        Parameter.BendingDamping,
        Parameter.RootDamping,
        Parameter.JointDamping
    );

    public static readonly JointKeys[] Both = [Stiffness, Damping];

    public bool Contains(Parameter parameter) => parameter == Bending || parameter == Root || parameter == PerJoint;
}
