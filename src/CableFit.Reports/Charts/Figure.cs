namespace CableFit.Reports.Charts;

/// <summary>A chart that is yet to be drawn, with its file name and its caption.</summary>
internal sealed record Figure(string Name, string Caption, Func<Chart> Draw)
{
    private static readonly Lazy<Task> Loading = new(() => Task.Run(new Figure("", "", Sample).Render));

    /// <summary>What this machine lacks for drawing.</summary>
    public static Finding[] Findings => WithLibrary(() => Chart.HasFont) ? [] : [new NoFont()];

    /// <summary>Begins to load the plotting library and its fonts, so that this can overlap other work.</summary>
    public static void WarmUp() => _ = Loading.Value;

    public RenderedFigure Render() =>
        WithLibrary(() =>
        {
            using Chart chart = Draw();
            var (svg, png) = chart.Render();
            return new RenderedFigure(Name, svg, png) { Curves = chart.Curves() };
        });

    private static Chart Sample() => new Chart("x", "y").Line([0, 1], [0, 1], Ink.Text, "line", dots: 1);

    private static T WithLibrary<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (error.GetBaseException() is DllNotFoundException)
        {
            throw new PlatformNotSupportedException(
                "the native library that draws the plots (libSkiaSharp) could not be loaded. "
                    + "On Debian or Ubuntu, run: sudo apt-get install libfontconfig1; "
                    + "if that is there already, install CableFit again.",
                error
            );
        }
    }
}

internal sealed record RenderedFigure(string Name, string Svg, byte[] Png)
{
    public Curves? Curves { get; init; }
}
