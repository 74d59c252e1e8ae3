namespace CableFit.Core.Model;

/// <summary>
/// Each link's absolute angle, from straight down and positive towards +x, and its rate. In 3D their angles towards +z
/// follow; see <see cref="Lean"/>.
/// </summary>
internal sealed record ChainState(double[] Angles, double[] Rates)
{
    /// <summary>Of each joint, then of the far clamp; null for none.</summary>
    public double[]? Twists { get; init; }

    /// <summary>Each link's rate about its own axis; null for none.</summary>
    public double[]? Spins { get; init; }

    /// <summary>
    /// The moment of the friction in each joint, then in the far clamp; null for none. In the plane it is about z.
    /// </summary>
    public Point[]? Frictions { get; init; }

    public static ChainState AtRest(double[] angles) => new(angles, new double[angles.Length]);
}
