namespace CableFit.Core.Stereo;

/// <summary>A camera's place and clock beside the first one's.</summary>
/// <param name="Best">The two as they agree best.</param>
/// <param name="Rival">The same at another offset that fits about as well; null if there is none.</param>
internal sealed record CameraPair(Bundle Best, Bundle? Rival)
{
    // Of the misfit by chance. Above it, the two clips show nothing alike.
    private const double MostOverChance = 0.5;

    // Of the least misfit over chance: the most for an offset to be considered.
    private const double FairRatio = 2;

    // Of the least miss. Noise alone makes the first difference, and up to the second an offset may be the true one.
    private const double TiedRatio = 1.2,
        RivalRatio = 1.5;

    // Of a period. Two offsets that end nearer than this have found the same valley.
    private const double SameOffset = 0.05;

    /// <summary>Chooses among fits at several offsets; null if none is clearly better than chance.</summary>
    /// <remarks>
    /// A real cable's gaps change as it bends, and the more in a wide swing. So its strains only help to rule an
    /// offset out, and the rays decide.
    /// </remarks>
    public static CameraPair? BestOf(IEnumerable<Bundle> tried)
    {
        Bundle[] alike = [.. tried.Where(one => one.MisfitOverChance < MostOverChance)];
        if (alike.Length == 0)
            return null;
        double most = FairRatio * alike.Min(one => one.MisfitOverChance);
        Bundle[] fair = [.. alike.Where(one => one.MisfitOverChance < most).OrderBy(one => one.Miss)];
        IEnumerable<Bundle> Within(double ratio) => fair.Where(one => one.Miss < ratio * fair[0].Miss);

        // Cameras are started at about the same time, so of offsets that fit alike, the longest overlap is likeliest.
        Bundle longest = Within(TiedRatio).MaxBy(Overlap)!;
        Bundle best = fair.Where(one => !AreApart(one, longest)).MinBy(one => one.Misfit)!;
        return new CameraPair(best, Within(RivalRatio).FirstOrDefault(one => AreApart(one, best)));
    }

    private static double Overlap(Bundle pair)
    {
        var (from, to) = pair.Witnesses[0].Odometer.SharedWith(pair.Witnesses[1].Odometer, pair.Cameras[1].Offset);
        return to - from;
    }

    private static bool AreApart(Bundle one, Bundle other) =>
        Math.Abs(one.Cameras[1].Offset - other.Cameras[1].Offset) > SameOffset * one.Witnesses[0].Clip.Survey.Period;
}
