namespace CableFit.Core.Model;

/// <summary>
/// A current by depth below the origin: linear between the given depths, which ascend, and constant beyond them.
/// </summary>
internal sealed record Current(double[] Depths, Point[] Velocities)
{
    public static Current Still { get; } = new([0], [default]);

    public bool IsStill => Velocities.All(velocity => velocity == default);

    public Point At(Point place)
    {
        Point velocity = Velocities[0];
        for (int i = 1; i < Depths.Length; i++)
        {
            double share = Math.Clamp((-place.Y - Depths[i - 1]) / (Depths[i] - Depths[i - 1]), 0, 1);
            velocity += share * (Velocities[i] - Velocities[i - 1]);
        }
        return velocity;
    }
}

/// <summary>What a fluid does to a cable and its load, besides the cable's drag.</summary>
/// <param name="Displaced">By each metre of cable, in kg.</param>
/// <param name="AddedMass">Of each metre, normal to the cable.</param>
/// <param name="TipDisplaced">By the load.</param>
/// <param name="TipAddedMass">Of the load, in every direction.</param>
/// <param name="TipDrag">The force on the load at 1 m/s.</param>
/// <param name="Current">That drag acts relative to.</param>
internal sealed record Fluid(
    double Displaced,
    double AddedMass,
    double TipDisplaced,
    double TipAddedMass,
    double TipDrag,
    Current Current
)
{
    public static Fluid None { get; } = new(0, 0, 0, 0, 0, Current.Still);
}
