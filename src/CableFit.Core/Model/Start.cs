namespace CableFit.Core.Model;

internal enum StartShape
{
    /// <summary>At rest, as the cable hangs by itself.</summary>
    Hanging,
    Catenary,
    Settled,
    Straight,
    Angles,

    /// <summary>Estimated from a recording.</summary>
    Measured,

    /// <summary>At rest, with one point held aside.</summary>
    Plucked,
}

/// <summary>How a swing begins.</summary>
/// <param name="Shape">Its kind.</param>
/// <param name="Tip">From the root, for the held shapes.</param>
/// <param name="Given">For given angles.</param>
internal sealed record Start(StartShape Shape, Point Tip = default, ChainState? Given = null)
{
    /// <summary>For the held shapes.</summary>
    public Point TipVelocity { get; init; }

    public Pluck Pluck { get; init; }

    /// <summary>If present, the pluck's force is whatever moves its point this far that way.</summary>
    public Point? PluckedBy { get; init; }

    /// <summary>Of the whole cable between two clamps, in radians.</summary>
    public double Twist { get; init; }

    /// <summary>The time of the start in the rig's paths and load histories.</summary>
    public double Clock { get; init; }

    /// <summary>A pose that differs from its own by almost nothing, and saves the search for that; else null.</summary>
    public double[]? Near { get; init; }

    /// <summary>Whether the cable begins with its tip held.</summary>
    public bool IsHeld => Shape is StartShape.Catenary or StartShape.Settled or StartShape.Straight;
}
