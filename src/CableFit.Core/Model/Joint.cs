namespace CableFit.Core.Model;

/// <summary>
/// Springs and dampers between neighbouring links. An end's neighbour points straight down, or along its grip.
/// </summary>
/// <param name="Stiffness">Against bending.</param>
/// <param name="Damping">Against the rate of bending.</param>
/// <param name="RestAngle">In 3D only an end has one, and it lies towards the azimuth.</param>
internal readonly record struct Joint(double Stiffness, double Damping, double RestAngle = 0)
{
    public double Azimuth { get; init; }

    public double TwistStiffness { get; init; }

    public double TwistDamping { get; init; }

    /// <summary>At which its layers slip.</summary>
    public double FrictionMoment { get; init; }

    /// <summary>Added while they stick.</summary>
    public double StickStiffness { get; init; }

    /// <summary>Its permanent bend in 3D. In the plane that is part of the rest angle.</summary>
    public double RestBend { get; init; }

    public bool HasFriction => FrictionMoment > 0 && StickStiffness > 0;

    /// <summary>In movements too small to make it slip.</summary>
    public double StuckStiffness => Stiffness + (HasFriction ? StickStiffness : 0);

    /// <summary>The inverse of the bend over which the friction builds up.</summary>
    public double SlipPerRadian => HasFriction ? StickStiffness / FrictionMoment : 0;

    public Point RestDirection => Lean.Towards(RestAngle, Azimuth).Direction;

    /// <summary>As much of a moment as its friction can hold.</summary>
    public Point WithinFriction(Point moment)
    {
        if (!HasFriction)
            return default;
        return moment.Length > FrictionMoment ? FrictionMoment * moment.Unit : moment;
    }
}
