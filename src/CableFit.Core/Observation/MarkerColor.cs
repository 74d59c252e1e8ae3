namespace CableFit.Core.Observation;

internal enum Shade
{
    Saturated,
    White,
    Black,
}

/// <summary>A marker's colour: a hue in degrees, or white or black, which have none.</summary>
internal readonly record struct MarkerColor(double Hue, Shade Shade = Shade.Saturated)
{
    // Of 255. A colour with less is a grey, whose hue is only noise.
    private const double LeastChroma = 25;

    private const int MiddleGrey = 128;

    private static readonly (string Name, MarkerColor Color)[] Named =
    [
        ("red", new(0)),
        ("orange", new(28)),
        ("yellow", new(55)),
        ("green", new(125)),
        ("cyan", new(185)),
        ("blue", new(222)),
        ("purple", new(275)),
        ("magenta", new(305)),
        ("pink", new(330)),
        ("white", new(0, Shade.White)),
        ("black", new(0, Shade.Black)),
    ];

    public static IEnumerable<string> Names => Named.Select(named => named.Name);

    /// <summary>The nearest name.</summary>
    public string Name
    {
        get
        {
            MarkerColor own = this;
            return Named.MinBy(named => named.Color.DistanceTo(own)).Name;
        }
    }

    /// <summary>The colour of a name or of "#rrggbb"; null for anything else.</summary>
    public static MarkerColor? Parse(string text)
    {
        text = text.Trim().ToLowerInvariant();
        if (text is not ['#', _, _, _, _, _, _])
            return Named.Where(named => named.Name == text).Select(named => (MarkerColor?)named.Color).FirstOrDefault();
        if (!int.TryParse(text.AsSpan(1), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out int rgb))
            return null;
        return Of(rgb >> 16, rgb >> 8 & 255, rgb & 255);
    }

    public static MarkerColor Of(int red, int green, int blue)
    {
        Point chroma = Chroma(red, green, blue);
        if (chroma.Length >= LeastChroma)
            return Of(chroma);
        return new MarkerColor(0, blue >= MiddleGrey ? Shade.White : Shade.Black);
    }

    public static MarkerColor Of(Point chroma) =>
        new((double.RadiansToDegrees(Math.Atan2(chroma.Y, chroma.X)) + 360) % 360);

    /// <summary>
    /// A colour with its grey taken out. Its direction is the hue, so red has no seam, and mixing colours is linear.
    /// </summary>
    public static Point Chroma(double red, double green, double blue) =>
        new(red - (green + blue) / 2, (green - blue) * Math.Sqrt(3) / 2);

    /// <summary>In degrees of hue. White and black are farther from any other colour than two hues can be.</summary>
    public double DistanceTo(MarkerColor other) =>
        Shade == other.Shade ? Math.Abs(Math.IEEERemainder(Hue - other.Hue, 360)) : 360;

    /// <summary>Text that <see cref="Parse"/> reads as this colour.</summary>
    public string ToText()
    {
        double hue = Hue;
        int Channel(double own) => (int)Math.Round(127.5 + 127 * Math.Cos(double.DegreesToRadians(hue - own)));
        return Parse(Name) == this ? Name : Invariant($"#{Channel(0):x2}{Channel(120):x2}{Channel(240):x2}");
    }
}
