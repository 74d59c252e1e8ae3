using System.Diagnostics;
using CableFit.Core.Choice;
using CableFit.Core.Results;

namespace CableFit.Presentation;

/// <summary>What a fit tried and kept when it chose the model, in words.</summary>
internal static class ChoiceWords
{
    extension(Change change)
    {
        /// <summary>In fit.json: a key, or a setting.</summary>
        public string Name => NameAndWords(change).Name;

        /// <summary>In a sentence.</summary>
        public string Words => NameAndWords(change).Words;
    }

    /// <summary>
    /// What the fit added; null if it had nothing to choose, or was to choose no terms and kept nothing.
    /// </summary>
    public static string? Chosen(FitResult result)
    {
        // Of several doublings, only the last says what the model has.
        bool IsShown(Change change) => change is not MoreLinks links || links.Count == result.Model.LinkCount;
        string[] kept =
        [
            .. result
                .ModelChoices.Where(outcome => outcome.IsKept && IsShown(outcome.Change))
                .Select(outcome => outcome.Change.Words),
        ];
        return kept switch
        {
            [var only] => $"The fit chose {only}.",
            [.. var others, var last] => $"The fit chose {string.Join(", ", others)} and {last}.",
            [] when result.Experiment.Fit.ChoosesTerms && result.ModelChoices.Count > 0 =>
                "The fit tried further terms, and needed none.",
            _ => null,
        };
    }

    /// <summary>Whether a change was kept, and if not, why.</summary>
    public static string Outcome(ChangeOutcome outcome) =>
        outcome switch
        {
            { IsKept: true } => "kept",
            { StandsIn: true } => "left out: the layers never slip, so it is only more stiffness",
            { EarnsItsPlace: true, Change: MoreLinks } => "better, but the number of links was given",
            { EarnsItsPlace: true } => "left out: another change did better",
            { IsClearlyWorse: true } => "left out: worse",
            _ => "left out: gains too little",
        };

    private static (string Name, string Words) NameAndWords(Change change) =>
        change switch
        {
            AddedTerm added => (added.Term.Main.Key, Of(added.Term)),
            ClampedRoot => ($"{Keys.RootType}=clamped", "a clamped root"),
            PinnedRoot => ($"{Keys.RootType}=pinned", "a root that turns freely"),
            MoreLinks links => (Invariant($"{Keys.CableLinks}={links.Count}"), Invariant($"{links.Count} links")),
            FreeStart => ($"{Keys.StartShape}=measured", "a starting shape taken from the markers"),
            CameraTilt => ("view.tilt", "a camera that looks at the swing from an angle"),
            PathCorrections => ("path.corrections", "corrections to the paths of the ends"),
            _ => throw new UnreachableException(),
        };

    // A term with no words of its own goes by its key's label.
    private static string Of(Term term) =>
        term switch
        {
            Friction => "friction within the cable",
            PermanentBend => "a permanent bend",
            RootAngle => "a root that does not point straight down",
            RootDamping => "a root with its own damping",
            LoadOffset => "a load whose centre lies beyond the tip",
            _ => term.Main.Label.ToLowerInvariant(),
        };
}
