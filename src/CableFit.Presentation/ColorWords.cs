using CableFit.Core.Observation;

namespace CableFit.Presentation;

/// <summary>The markers' colours, as a sentence names them.</summary>
internal static class ColorWords
{
    extension(Footage footage)
    {
        public string ColorNames => Listed(footage.Colors);
    }

    public static string Listed(IEnumerable<MarkerColor> colors) =>
        string.Join(" and ", colors.Select(color => color.Name).Distinct());
}
