namespace CableFit.Core.Model;

// Where a rig's links and markers are in a given pose.
internal sealed partial record Rig
{
    /// <summary>How far a planar joint is bent from its rest angle.</summary>
    public double Bend(double[] angles, int joint) => Across(angles, joint) - Joints[joint].RestAngle;

    /// <summary>The same for the far clamp, which a grip may have turned by some angle.</summary>
    public double FarBend(double[] angles, double turn = 0) =>
        Math.IEEERemainder(FarJoint.RestAngle + turn - angles[^1], Math.Tau);

    /// <summary>One link's two angles, or their rates.</summary>
    public Lean LeanOf(double[] values, int link) => new(values[link], Dimensions == 3 ? values[Count + link] : 0);

    /// <summary>The inverse of <see cref="LeanOf"/>.</summary>
    public double[] AnglesOf(IReadOnlyList<Lean> leans) =>
        Numbers.Generate(AngleCount, i => i < Count ? leans[i].X : leans[i - Count].Z);

    public Point[] Directions(double[] angles) => Numbers.Generate(Count, i => LeanOf(angles, i).Direction);

    /// <summary>How each link's direction changes with each of its angles, in the order of the angles.</summary>
    public Point[] Slopes(double[] angles)
    {
        if (Dimensions == 2)
            return Array.ConvertAll(angles, angle => Point.Along(angle).Normal);
        var slopes = Numbers.Generate(Count, link => LeanOf(angles, link).Slopes);
        return [.. slopes.Select(slope => slope.ByX), .. slopes.Select(slope => slope.ByZ)];
    }

    /// <summary>The rate of each link's direction.</summary>
    public Point[] DirectionRates(ChainState state)
    {
        Point[] slopes = Slopes(state.Angles);
        return Numbers.Generate(Count, i =>
            state.Rates[i] * slopes[i] + (Dimensions == 3 ? state.Rates[Count + i] * slopes[Count + i] : default)
        );
    }

    /// <summary>The state in which the links point and turn so.</summary>
    public ChainState StateOf(Point[] directions, Point[] directionRates)
    {
        var leans = new Lean[Count];
        for (int i = 0; i < Count; i++)
            leans[i] = Lean.Of(directions[i], near: i == 0 ? default : leans[i - 1]);
        return new ChainState(
            AnglesOf(leans),
            AnglesOf(Numbers.Generate(Count, i => leans[i].RatesFor(directionRates[i])))
        );
    }

    /// <summary>The root, then each link's far end, from the root.</summary>
    public Point[] Nodes(double[] angles) => Chained(Directions(angles));

    /// <summary>The running sum of one vector for each link, times the link's length. It begins with zero.</summary>
    public Point[] Chained(Point[] perLink)
    {
        var sums = new Point[Count + 1];
        for (int i = 0; i < Count; i++)
            sums[i + 1] = sums[i] + Links[i].Length * perLink[i];
        return sums;
    }

    /// <summary>
    /// The link that each marker lies on, and how far along it as a share of its length. One on a grip lies beyond an
    /// end link.
    /// </summary>
    public (int Link, double Share)[] MarkerPlaces() => PlacesOf(Markers);

    public (int Link, double Share) PlaceOf(double distance) => PlacesOf([distance])[0];

    public Point[] MarkerPositions(double[] angles) => Positions(angles, Markers);

    /// <summary>Of the points at some ascending distances along the chain, from the root.</summary>
    public Point[] Positions(double[] angles, double[] distances)
    {
        Point[] nodes = Nodes(angles);
        return Array.ConvertAll(PlacesOf(distances), place =>
            nodes[place.Link] + place.Share * (nodes[place.Link + 1] - nodes[place.Link])
        );
    }

    private (int Link, double Share)[] PlacesOf(double[] distances)
    {
        int link = HasHub ? 1 : 0;
        double start = 0;
        var places = new (int Link, double Share)[distances.Length];
        for (int i = 0; i < places.Length; i++)
        {
            while (link < Count - 1 && distances[i] > start + Links[link].Length)
            {
                start += Links[link].Length;
                link++;
            }
            places[i] = (link, (distances[i] - start) / Links[link].Length);
        }
        return places;
    }
}
