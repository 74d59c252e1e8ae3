namespace CableFit.Core.Model;

/// <summary>A rigid link. Its centre is measured from its own joint, and its inertia about that centre.</summary>
internal readonly record struct Link(double Length, double Mass, double Center, double Inertia)
{
    public static Link Rod(double length, double mass) => new(length, mass, length / 2, mass * length * length / 12);
}

/// <summary>A spring and a damper on the difference of neighbouring angles. The root's neighbour points straight down.</summary>
internal readonly record struct Joint(double Stiffness, double Damping, double RestAngle = 0);

/// <summary>Each link's absolute angle, from straight down and positive towards +x, and its rate.</summary>
internal sealed record ChainState(double[] Angles, double[] Rates)
{
    public static ChainState AtRest(double[] angles) => new(angles, new double[angles.Length]);
}

/// <summary>A planar chain as plain numbers. Joint i carries link i; markers are distances along the chain.</summary>
internal sealed record Rig(Link[] Links, Joint[] Joints, double TipMass, double Gravity, double Drag, double[] Markers)
{
    public int Count => Links.Length;

    public double Length => Links.Sum(link => link.Length);

    public double Mass => TipMass + Links.Sum(link => link.Mass);

    /// <summary>The distance along the chain to each link's middle.</summary>
    public double[] Middles()
    {
        double reached = 0;
        return Array.ConvertAll(Links, link => (reached += link.Length) - link.Length / 2);
    }

    /// <summary>All the mass beyond each link, the tip's included.</summary>
    public double[] MassBelow()
    {
        var below = new double[Count];
        double mass = TipMass;
        for (int i = Count - 1; i >= 0; i--)
        {
            below[i] = mass;
            mass += Links[i].Mass;
        }
        return below;
    }

    /// <summary>The first moment sᵢ = mᵢaᵢ + lᵢμᵢ that each link lifts when it turns.</summary>
    public double[] Moments()
    {
        double[] below = MassBelow();
        return Numbers.Generate(Count, i => Links[i].Mass * Links[i].Center + Links[i].Length * below[i]);
    }

    /// <summary>How far a joint is bent from its rest angle.</summary>
    public double Bend(double[] angles, int joint) => Across(angles, joint) - Joints[joint].RestAngle;

    /// <summary>The difference of the two links' values at a joint.</summary>
    public static double Across(double[] values, int joint) => values[joint] - (joint == 0 ? 0 : values[joint - 1]);

    /// <summary>The root, then each link's far end.</summary>
    public Point[] Nodes(double[] angles)
    {
        var nodes = new Point[Count + 1];
        for (int i = 0; i < Count; i++)
            nodes[i + 1] = nodes[i] + Links[i].Length * Point.Along(angles[i]);
        return nodes;
    }

    /// <summary>The link that each marker lies on, and how far along it as a share of its length.</summary>
    public (int Link, double Share)[] MarkerSeats()
    {
        int link = 0;
        double start = 0;
        return Array.ConvertAll(Markers, distance =>
        {
            while (link < Count - 1 && distance > start + Links[link].Length)
                start += Links[link++].Length;
            return (link, (distance - start) / Links[link].Length);
        });
    }

    public Point[] MarkerPositions(double[] angles)
    {
        Point[] nodes = Nodes(angles);
        return Array.ConvertAll(MarkerSeats(), seat => nodes[seat.Link] + seat.Share * (nodes[seat.Link + 1] - nodes[seat.Link]));
    }
}
