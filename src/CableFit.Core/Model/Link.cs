namespace CableFit.Core.Model;

/// <summary>
/// A rigid link. Its centre is measured from its own joint, and its inertia about that centre. A hub is a link of no
/// length.
/// </summary>
internal readonly record struct Link(double Length, double Mass, double Center, double Inertia)
{
    public double JointInertia => Inertia + Mass * Center * Center;

    public static Link Rod(double length, double mass) => new(length, mass, length / 2, mass * length * length / 12);

    /// <summary>The distance along a chain to each link's far end.</summary>
    public static double[] FarEnds(Link[] links) => Numbers.RunningSums(links.Select(link => link.Length));
}
