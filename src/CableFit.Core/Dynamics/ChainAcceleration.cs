namespace CableFit.Core.Dynamics;

/// <summary>The second derivative of each link's direction, with what else a kernel finds along with those.</summary>
internal sealed record ChainAcceleration(Point[] Links)
{
    /// <summary>About each link's own axis; null without twist.</summary>
    public double[]? Spins { get; init; }

    /// <summary>On a held tip.</summary>
    public Point PinForce { get; init; }

    public static ChainAcceleration Planar(ChainState state, double[] accelerations) =>
        new(
            Numbers.Generate(accelerations.Length, i =>
                accelerations[i] * Point.Along(state.Angles[i]).Normal
                - Numbers.Square(state.Rates[i]) * Point.Along(state.Angles[i])
            )
        );
}
