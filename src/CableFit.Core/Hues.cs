namespace CableFit.Core;

/// <summary>Marker colours as hues in degrees: red is 0, green 120 and blue 240.</summary>
internal static class Hues
{
    private static readonly (string Name, double Hue)[] Named =
    [
        ("red", 0), ("orange", 28), ("yellow", 55), ("green", 125), ("cyan", 185), ("blue", 225), ("purple", 275), ("magenta", 305), ("pink", 330),
    ];

    public static IEnumerable<string> Names => Named.Select(color => color.Name);

    /// <summary>The hue of a name or of "#rrggbb"; null for anything else, and for a grey, which has none.</summary>
    public static double? Of(string color)
    {
        color = color.Trim().ToLowerInvariant();
        if (color is not ['#', ..] || color.Length != 7 || !int.TryParse(color.AsSpan(1), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out int rgb))
            return Named.Where(named => named.Name == color).Select(named => (double?)named.Hue).FirstOrDefault();
        Point chroma = Chroma(rgb >> 16, rgb >> 8 & 255, rgb & 255);
        return chroma.Length < 25 ? null : Of(chroma);
    }

    public static double Of(Point chroma) => (double.RadiansToDegrees(Math.Atan2(chroma.Y, chroma.X)) + 360) % 360;

    /// <summary>A colour with its grey taken out. Its direction is the hue, so red has no seam, and mixing colours is linear.</summary>
    public static Point Chroma(double red, double green, double blue) => new(red - (green + blue) / 2, (green - blue) * Math.Sqrt(3) / 2);

    public static double Apart(double a, double b) => Math.Abs(Math.IEEERemainder(a - b, 360));

    public static string NameOf(double hue) => Named.MinBy(named => Apart(named.Hue, hue)).Name;

    /// <summary>Text that <see cref="Of(string)"/> reads as this hue.</summary>
    public static string Write(double hue)
    {
        int Channel(double own) => (int)Math.Round(127.5 + 127 * Math.Cos(double.DegreesToRadians(hue - own)));
        return Named.Any(named => named.Hue == hue) ? NameOf(hue) : Invariant($"#{Channel(0):x2}{Channel(120):x2}{Channel(240):x2}");
    }
}
