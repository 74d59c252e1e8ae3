using CableFit.Core.Estimation;

namespace CableFit.Core.Choice;

/// <summary>
/// Another root and another length at once. In a picture, a clamp makes up for a length that is too great, and a pin
/// for one that is too small. Neither change then helps by itself.
/// </summary>
internal sealed record RootAndLength(Change Root, OtherValue Length, Hypothesis[] Seeds)
{
    // Of the stated length. A limp cable's clamp shortens its swinging part by about a tenth.
    private static readonly double[] Factors = [0.85, 0.9, 0.95, 1.05, 1.1, 1.15];

    /// <summary>None unless a model misses its footage by more than the noise.</summary>
    public static IEnumerable<RootAndLength> For(IReadOnlyList<Change> changes, Candidate current)
    {
        var (hypothesis, residuals) = current;
        if (residuals.AreSmall || !hypothesis.Datasets.All(one => one.Recording.LacksScale))
            return [];
        if (OtherValue.OfLength(changes, hypothesis) is not { } length)
            return [];

        StatedValue free = length.Overruled;
        IEnumerable<Hypothesis> AtEachLength(Hypothesis seed) =>
            Factors.Select(factor => seed.With(free, factor * free.Stated));
        RootAndLength With(Change root) =>
            new(root, length, [.. root.Made(hypothesis, residuals).SelectMany(AtEachLength)]);
        return changes
            .Where(root => root is ClampedRoot or PinnedRoot && !root.IsIn(hypothesis))
            .Select(With)
            .Where(pair => pair.Seeds.Length > 0);
    }
}
