namespace CableFit.Vision.Features;

/// <summary>Judges a feature's matches by how well it has been fitting.</summary>
internal sealed class Standard
{
    /// <summary>Noise and compression alone give a mismatch of this size.</summary>
    public const double Negligible = 0.04;

    // Until it has been seen again, a feature is taken to fit as a real one usually does.
    private const double FirstMismatch = 0.08,
        LearningRate = 0.15;

    // Each is a margin above twice the usual mismatch. A disc that is a quarter hidden has a mismatch of 0.15.
    private const double UsualRatio = 2,
        ConvincingMargin = 0.12,
        PassableMargin = 0.2;

    // However badly it has been fitting, any blob of the right size and shade fits about this well.
    private const double WorstConvincing = 0.3,
        WorstPassable = 0.45;

    // Of the mismatch beside the place. A bare cable or an edge fits as well there, and so has 1.
    private const double ConvincingShare = 0.55,
        PassableShare = 0.75;

    private double usual = FirstMismatch;

    /// <summary>So good that nothing better is looked for.</summary>
    public bool IsAsUsual(Match match) => IsConvincing(match) && match.Mismatch < UsualRatio * usual + Negligible;

    /// <summary>Good enough anywhere.</summary>
    public bool IsConvincing(Match match) => Holds(match, ConvincingMargin, WorstConvincing, ConvincingShare);

    /// <summary>Good enough where the feature is expected.</summary>
    public bool IsPassable(Match match) => Holds(match, PassableMargin, WorstPassable, PassableShare);

    /// <summary>Not good enough here, but a fitted model may know better.</summary>
    public static bool IsPlausible(Match match) =>
        match.Mismatch < Math.Min(WorstPassable, PassableShare * match.Beside);

    public void Learn(Match match) => usual = double.Lerp(usual, match.Mismatch, LearningRate);

    private bool Holds(Match match, double margin, double worst, double shareOfBeside) =>
        match.Mismatch < Math.Min(Math.Min(UsualRatio * usual + margin, worst), shareOfBeside * match.Beside);
}
