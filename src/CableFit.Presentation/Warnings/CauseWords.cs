using CableFit.Core.Assessment;
using CableFit.Core.Choice;

namespace CableFit.Presentation;

/// <summary>The words for a change that was tried as the cause of a misfit.</summary>
internal static class CauseWords
{
    // They come from a quick fit, with no intervals.
    private const int Digits = 2;

    public static string Of(Cause cause)
    {
        string change = cause.Slowdown is { } slowdown
            ? $"a clock that takes {Number(slowdown, Digits + 1)} s for each true second"
            : cause.Change.Words;
        return $"With {change} the error would be {Millimetres(cause.Error)}{Values(cause)}: {Remedy(cause.Change)}.";
    }

    /// <summary>What it would give, as the end of a sentence.</summary>
    public static string Values(Cause cause)
    {
        IEnumerable<string> values = cause.Values.Select(value =>
            $"{value.Name} {Quantity.Of(value.Value, value.Parameter, Digits + (cause.Change is OtherValue ? 1 : 0))}"
        );
        return cause.Values.Length == 0 ? "" : $" ({string.Join(", ", values)})";
    }

    private static string Remedy(Change change) =>
        change switch
        {
            AddedTerm { Term: LoadOffset } => $"measure {Keys.LoadOffset}",
            AddedTerm { Term: var term } when Term.All.Contains(term) => $"set {Keys.FitFree} to \"auto\", or add "
                + $"{string.Join(" and ", term.Parameters.Select(key => key.Key))} to it",
            AddedTerm { Term: var term } => $"list {term.Main.Key} in {Keys.FitFree} with the others",
            MoreLinks => $"set {Keys.CableLinks} to \"auto\"",
            OtherRoot or ClampedRoot or PinnedRoot => $"check {Keys.RootType}",
            OtherValue or OtherOrigin or OtherClock => $"check {change.Name}",
            _ => $"try {change.Name}",
        };
}
