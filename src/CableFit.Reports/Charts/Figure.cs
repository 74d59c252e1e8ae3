namespace CableFit.Reports.Charts;

/// <summary>A chart that is yet to be drawn, with its file name and its caption.</summary>
internal sealed record Figure(string Name, string Caption, Func<Chart> Draw)
{
    public RenderedFigure Render()
    {
        using Chart chart = Draw();
        var (svg, png) = chart.Render();
        return new RenderedFigure(Name, svg, png);
    }

    /// <summary>Loads the plotting library and its fonts, so that this can overlap other work.</summary>
    public static void WarmUp() => new Figure("", "", () => new Chart("x", "y").Line([0, 1], [0, 1], Ink.Text, "line", dots: 1)).Render();
}

internal sealed record RenderedFigure(string Name, string Svg, byte[] Png);
