using System.Diagnostics;
using CableFit.Core.Choice;
using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Results;
using CableFit.Core.Uncertainty;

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
            [_, ..] => $"The fit chose {Quantity.Listed(kept)}.",
            [] when result.Experiment.Fit.ChoosesTerms && result.ModelChoices.Count > 0 =>
                "The fit tried further terms, and needed none.",
            _ => null,
        };
    }

    /// <summary>
    /// Where counted markers were taken to be, if that is not evenly from one gap beyond the root; else null.
    /// </summary>
    public static string? OfMarkers(FitResult result) =>
        result.Recordings.Select(fit => fit.Recording.Places).FirstOrDefault(places => places is not null) switch
        {
            null => null,
            [0, ..] => "The first point never moves, and was taken as the root.",
            var places when places.SequenceEqual(MarkerSpacing.FirstOutOfView(places.Length)) =>
                "The first marker was taken to be out of view.",
            _ => "The markers are not evenly spaced, and their places were found from the motion.",
        };

    /// <summary>Whether a change was kept, and if not, why.</summary>
    public static string Outcome(ChangeOutcome outcome) =>
        outcome switch
        {
            { IsKept: true } => "kept",
            { MimicsLinks: true } => "left out: more links do as well",
            { StandsIn: true, Change: OtherValue } => "left out: the motion shows no other value clearly",
            { StandsIn: true } => "left out: the layers never slip, so it is only more stiffness",
            { EarnsItsPlace: true, IsUndecided: true } => "left out: better only with more links",
            { EarnsItsPlace: true, Change: MoreLinks } => "better, but the number of links was given",
            { EarnsItsPlace: true, Change: OtherRoot } => "better, but the root's type was given",
            { EarnsItsPlace: true } => "left out: another change did better",
            { IsClearlyWorse: true } => "left out: worse",
            _ => "left out: gains too little",
        };

    private static (string Name, string Words) NameAndWords(Change change) =>
        change switch
        {
            AddedTerm added => (added.Term.Main.Key, Of(added.Term)),
            ClampedRoot => Of(RootType.Clamped),
            PinnedRoot => Of(RootType.Pinned),
            OtherRoot root => Of(root.Type),
            OtherValue { IsForgotten: true } => (Keys.CableTipMass, "a load on the tip"),
            OtherValue { IsInGrams: true } other => (
                Of(other.Overruled).Name,
                $"a {other.Overruled.Parameter.Label.ToLowerInvariant()} in grams"
            ),
            OtherValue other => Of(other.Overruled),
            OtherOrigin => (Keys.RecordingOrigin, "a root that is not at the stated origin"),
            OtherClock => (Keys.CameraCaptureRate, "another clock"),
            ShiftedMarkers => (Keys.MarkersAt, "the markers' places as the motion shows them"),
            MoreLinks links => (Invariant($"{Keys.CableLinks}={links.Count}"), Invariant($"{links.Count} links")),
            FreeStart => ($"{Keys.StartShape}=measured", "a starting shape taken from the markers"),
            CameraTilt => ("view.tilt", "a camera that looks at the swing from an angle"),
            PathCorrections => ("path.corrections", "corrections to the paths of the ends"),
            _ => throw new UnreachableException(),
        };

    private static (string Name, string Words) Of(RootType root) =>
        (
            $"{Keys.RootType}={Quantity.Name(root)}",
            root switch
            {
                RootType.Clamped => "a clamped root",
                RootType.Pinned => "a root that turns freely",
                _ => "a root that is half as stiff as a clamp",
            }
        );

    private static (string Name, string Words) Of(StatedValue stated)
    {
        var value = FittedValue.WithoutInterval(stated.Parameter, stated.Index, stated.Owner, stated.Stated);
        return (value.Name, $"another {value.Label.ToLowerInvariant()} than the stated one");
    }

    // A term with no words of its own goes by its key's label.
    private static string Of(Term term) =>
        term switch
        {
            Friction => "friction within the cable",
            PermanentBend => "a permanent bend",
            RootAngle => "a root that does not point straight down",
            BendDirection => "a bend towards another side",
            RootDamping => "a root with its own damping",
            LoadOffset => "a load whose centre lies beyond the tip",
            BearingFriction => "dry friction in the root",
            SoftClamp => "a clamp that gives",
            RollingShutter => "a rolling shutter",
            _ => term.Main.Label.ToLowerInvariant(),
        };
}
