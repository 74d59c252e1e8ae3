using System.Text;
using System.Text.RegularExpressions;
using CableFit.Reports.Charts;

namespace CableFit.Reports.Page;

/// <summary>A whole page, and the figures that are in it.</summary>
internal sealed record DrawnPage(string Page, IReadOnlyList<RenderedFigure> Figures);

/// <summary>Keeps a place in a page for each figure, and then draws them all at once, on all cores.</summary>
internal sealed partial class Gallery
{
    private readonly List<Figure> figures = [];

    /// <summary>The figures side by side, after any other panels.</summary>
    public Html Show(IEnumerable<Figure> shown, params Html[] panels) =>
        Html.Of($"<div class=\"figures\">{Html.Join([.. panels, .. shown.Select(Reserve)])}</div>");

    /// <summary>The page with its figures in their places.</summary>
    public DrawnPage Fill(Html page)
    {
        RenderedFigure[] drawn = Numbers.GenerateInParallel(figures.Count, i => figures[i].Render());
        string Attributes(Match place)
        {
            RenderedFigure figure = drawn[int.Parse(place.Groups[1].ValueSpan, CultureInfo.InvariantCulture)];
            Html curves = figure.Curves is { } shown ? Html.Of($" data-curves=\"{shown.ToJson()}\"") : Html.Empty;
            string svg = Convert.ToBase64String(Encoding.UTF8.GetBytes(figure.Svg));
            return $"src=\"data:image/svg+xml;base64,{svg}\"{curves.Markup}";
        }
        return new DrawnPage(Place().Replace(page.Markup, Attributes), drawn);
    }

    // As an image and not inline, because every drawing uses the same ids for its clip paths.
    private Html Reserve(Figure figure)
    {
        int index = figures.Count;
        figures.Add(figure);
        return Html.Of(
            $"""
            <figure><img width="{Chart.Width}" height="{Chart.Height}" alt="{figure.Caption}"
            <place{index}>><figcaption>{figure.Caption}</figcaption></figure>
            """
        );
    }

    // A user's text cannot look like this, since its brackets are escaped.
    [GeneratedRegex("<place([0-9]+)>")]
    private static partial Regex Place();
}
