namespace CableFit.Core.Dynamics;

/// <summary>Where energy comes from and goes to: in watts at an instant, or in joules over a swing.</summary>
/// <param name="Supplied">By loads and by ends that move.</param>
/// <param name="Root">Lost in the first joint's damper, and in the dry friction of its bearing.</param>
/// <param name="Joints">Lost in the other dampers.</param>
/// <param name="Drag">Given to the fluid.</param>
/// <param name="Friction">Lost in the friction within the cable.</param>
internal readonly record struct EnergyFlow(
    double Supplied,
    double Root,
    double Joints,
    double Drag,
    double Friction = 0
)
{
    public double Lost => Root + Joints + Drag + Friction;

    public EnergyFlow Plus(double factor, EnergyFlow other) =>
        new(
            Supplied + factor * other.Supplied,
            Root + factor * other.Root,
            Joints + factor * other.Joints,
            Drag + factor * other.Drag,
            Friction + factor * other.Friction
        );
}
