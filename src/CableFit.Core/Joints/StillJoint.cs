using MathNet.Numerics;

namespace CableFit.Core.Joints;

/// <summary>One joint that has been bent slowly and one way only. Its friction then has an exact solution.</summary>
/// <param name="Work">That the bending took, which a pose at rest makes least.</param>
/// <param name="Moment">Its derivative by the bend.</param>
/// <param name="Stiffness">Its second derivative.</param>
internal readonly record struct StillJoint(double Work, double Moment, double Stiffness)
{
    /// <param name="joint">Its constants.</param>
    /// <param name="bend">From its rest angle.</param>
    /// <param name="travel">The bend since its friction was zero; null if the friction has had time to fade.</param>
    public static StillJoint Of(Joint joint, double bend, double? travel = null)
    {
        var law = JointLaw<Lanes1>.Of(joint).Bending;
        var elastic = new StillJoint(
            law.AddEnergy(0, bend * bend).Value,
            law.AddMoment(0, bend, rate: 0).Value,
            law.AddSlope(0, bend * bend, bendChange: 1, rateChange: 0).Value
        );
        if (travel is not { } bent || !joint.HasFriction)
            return elastic;
        double friction = Friction(joint, Math.Abs(bent));
        return new StillJoint(
            elastic.Work + joint.FrictionMoment * Math.Abs(bent) - friction / joint.SlipPerRadian,
            elastic.Moment + double.CopySign(friction, bent),
            elastic.Stiffness + joint.StickStiffness - joint.SlipPerRadian * friction
        );
    }

    /// <summary>The size of the friction after a bend of this size: f (1 − exp(−s·travel/f)).</summary>
    public static double Friction(Joint joint, double travel) =>
        joint.HasFriction ? -joint.FrictionMoment * SpecialFunctions.Expm1(-joint.SlipPerRadian * travel) : 0;
}
