using CableFit.Core.Observation;

namespace CableFit.Presentation;

/// <summary>What was tracked and its colours, as a sentence names them.</summary>
internal static class ColorWords
{
    extension(Footage footage)
    {
        /// <summary>Null unless they were followed by their colour.</summary>
        public string? ColorNames => footage.Method == TrackingMethod.Color ? Listed(footage.Colors) : null;

        /// <summary>Such as "12 red markers".</summary>
        public string Counted(int points)
        {
            string plural = points == 1 ? "" : "s";
            return footage.Method switch
            {
                TrackingMethod.Color => Invariant($"{points} {footage.ColorNames} marker{plural}"),
                TrackingMethod.Motion => Invariant($"{points} marker{plural} found by motion"),
                TrackingMethod.Feature => Invariant($"{points} clicked feature{plural}"),
                TrackingMethod.Line => Invariant($"{points} point{plural} along the bare cable"),
                _ => Invariant($"{points} point{plural} placed by hand"),
            };
        }
    }

    public static string Listed(IEnumerable<MarkerColor> colors) =>
        string.Join(" and ", colors.Select(color => color.Name).Distinct());
}
