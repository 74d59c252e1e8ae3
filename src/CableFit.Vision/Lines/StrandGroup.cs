namespace CableFit.Vision.Lines;

/// <summary>One thing as it is in several glimpses, each strand starting at the same end.</summary>
internal sealed record StrandGroup(Strand[] Strands)
{
    // Of its length: how far apart one end may be in two glimpses, where a root that hardly moves does not show.
    private const double SameEndShare = 0.25;

    // Blur and the background change a cable's contrast by less than this factor.
    private const double AlikeContrast = 2;

    // An arm passes through fewer of the glimpses than this share, and one strand alone may be anything.
    private const double LeastShare = 0.3;
    private const int FewestStrands = 2;

    // Of its length. A thing that starts nearer to a clearer one is its shadow or its reflection.
    private const double ShadowShare = 0.15;

    // A line is compared at this many places, and one that moves by this share of its length swings well.
    private const int Places = 5;
    private const double GoodSwingShare = 0.05;

    private const int MostGroups = 4;

    /// <summary>That of its longer strands, since the others are partly hidden or blurred.</summary>
    public double Length => Strands.Select(strand => strand.Curve.Length).Quantile(0.75);

    public Point Start => PlaceAt(0);

    public Point End => PlaceAt(1);

    public double Contrast => Strands.Select(strand => strand.Look.Contrast).Median();

    public StrandGroup Reversed => new(Array.ConvertAll(Strands, strand => strand.Reversed));

    /// <summary>Long, clear and swinging.</summary>
    public double Merit =>
        Strands.Sum(strand => strand.Merit)
        * Math.Min(1, Numbers.Spaced(0, 1, Places).Max(SpreadAt) / (GoodSwingShare * Length));

    /// <summary>The things that the glimpses' strands belong to, the likeliest cable first.</summary>
    public static StrandGroup[] Of(Strand[][] glimpses)
    {
        var groups = new List<StrandGroup>();
        int fewest = Math.Max(FewestStrands, (int)(LeastShare * glimpses.Count(strands => strands.Length > 0)));
        while (groups.Count < MostGroups)
        {
            StrandGroup? best = glimpses
                .SelectMany(strands => strands)
                .SelectMany(strand => new[] { strand, strand.Reversed })
                .Select(anchor => Like(anchor, glimpses))
                .Where(group => group.Strands.Length >= fewest)
                .MaxBy(group => group.Strands.Sum(strand => strand.Merit));
            if (best is null)
                break;
            groups.Add(best);
            bool IsFree(Strand strand) => !Array.Exists(best.Strands, taken => taken.Coverage == strand.Coverage);
            glimpses = Array.ConvertAll(glimpses, strands => Array.FindAll(strands, IsFree));
        }
        StrandGroup[] ranked = [.. groups.OrderByDescending(group => group.Merit)];
        return [.. ranked.Where((group, rank) => !ranked.Take(rank).Any(group.IsPartOf))];
    }

    /// <summary>How far the place at some share of its length usually is from its own middle.</summary>
    public double SpreadAt(double share)
    {
        Point middle = PlaceAt(share);
        return Strands.Select(strand => strand.Curve.At(share * strand.Curve.Length).DistanceTo(middle)).Median();
    }

    private static StrandGroup Like(Strand anchor, Strand[][] glimpses)
    {
        double Offset(Strand strand) => strand.Curve.Start.DistanceTo(anchor.Curve.Start);
        bool IsAlike(Strand strand) =>
            Offset(strand) < SameEndShare * anchor.Curve.Length
            && Math.Abs(Math.Log(strand.Look.Contrast / anchor.Look.Contrast)) < Math.Log(AlikeContrast);
        Strand Facing(Strand strand) =>
            strand.Curve.End.DistanceTo(anchor.Curve.Start) < Offset(strand) ? strand.Reversed : strand;
        Strand? BestOf(Strand[] strands) => strands.Select(Facing).Where(IsAlike).MaxBy(strand => strand.Merit);
        return new StrandGroup([.. glimpses.Select(BestOf).OfType<Strand>()]);
    }

    private Point PlaceAt(double share) =>
        Point.Median(Strands.Select(strand => strand.Curve.At(share * strand.Curve.Length)));

    // As a shadow or a broken piece of it is.
    private bool IsPartOf(StrandGroup other)
    {
        double Apart(Strand own) =>
            other
                .Strands.Where(strand => strand.Coverage.Picture == own.Coverage.Picture)
                .Select(strand =>
                    Math.Max(strand.Curve.DistanceTo(own.Curve.Start), strand.Curve.DistanceTo(own.Curve.End))
                )
                .DefaultIfEmpty(double.NaN)
                .Min();
        return Strands.Select(Apart).Median() < ShadowShare * other.Length;
    }
}
