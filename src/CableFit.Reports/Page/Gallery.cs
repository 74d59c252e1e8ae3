using System.Text;
using CableFit.Reports.Charts;

namespace CableFit.Reports.Page;

/// <summary>Draws figures for a page, and keeps them for the figures folder.</summary>
internal sealed class Gallery
{
    private readonly List<RenderedFigure> rendered = [];

    public IReadOnlyList<RenderedFigure> Rendered => rendered;

    /// <summary>The figures side by side, after any other panels.</summary>
    public Html Show(IEnumerable<Figure> figures, params Html[] panels)
    {
        Figure[] wanted = [.. figures];
        RenderedFigure[] drawn = Numbers.GenerateInParallel(wanted.Length, i => wanted[i].Render());
        rendered.AddRange(drawn);
        return Html.Of($"<div class=\"figures\">{Html.Join([.. panels, .. wanted.Zip(drawn, Embed)])}</div>");
    }

    // As an image and not inline, because every drawing uses the same ids for its clip paths.
    private static Html Embed(Figure figure, RenderedFigure drawn) => Html.Of(
        $"""<figure><img width="{Chart.Width}" height="{Chart.Height}" alt="{figure.Caption}" src="data:image/svg+xml;base64,{new Html(Convert.ToBase64String(Encoding.UTF8.GetBytes(drawn.Svg)))}"><figcaption>{figure.Caption}</figcaption></figure>""");
}
