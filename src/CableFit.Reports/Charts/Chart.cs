using ScottPlot;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace CableFit.Reports.Charts;

/// <summary>One plot in the report's style. A logarithmic axis takes plain values.</summary>
internal sealed class Chart : IDisposable
{
    public const int Width = 540,
        Height = 340;

    private const float FontSize = 14,
        PngScale = 1.5f;

    // A map's colours and an axis from zero need a size, even if all the values are zero.
    private const double LeastMapValue = 1e-6;
    private const double LeastHeight = 1e-9;

    private readonly Plot plot = new();
    private readonly List<Curve> curves = [];
    private readonly bool logX,
        logY;
    private bool isMap;

    // Left to itself, ScottPlot takes the first font installed, whatever its style.
    static Chart()
    {
        string[] installed = [.. SKFontManager.Default.FontFamilies];
        string[] preferred = ["Segoe UI", "Helvetica", "Arial", "Liberation Sans", "DejaVu Sans", "Noto Sans"];
        Fonts.Default = preferred.FirstOrDefault(installed.Contains) ?? Fonts.Default;
        HasFont = installed.Length > 0;
    }

    public Chart(string xLabel, string yLabel, bool logX = false, bool logY = false)
    {
        (this.logX, this.logY) = (logX, logY);
        plot.Axes.Color(Ink.Text);
        plot.Grid.MajorLineColor = Color.FromHex("#e9ecef");
        plot.Axes.Top.FrameLineStyle.Width = plot.Axes.Right.FrameLineStyle.Width = 0;
        Style(plot.Axes.Bottom, xLabel);
        Style(plot.Axes.Left, yLabel);
        plot.Legend.FontSize = FontSize - 1;
        plot.Legend.Orientation = Orientation.Horizontal;
        plot.Legend.ShadowColor = plot.Legend.OutlineColor = Colors.Transparent;
        plot.Legend.Padding = new PixelPadding(2);
        plot.Axes.Right.MinimumSize = 30;
        plot.Axes.Margins(0.02, 0.08);
    }

    public static bool HasFont { get; }

    public Chart Line(
        IEnumerable<double> xs,
        IEnumerable<double> ys,
        Color color,
        string label = "",
        float width = 1.6f,
        float dots = 0
    )
    {
        Coordinates Drawn(double x, double y)
        {
            var point = new Coordinates(logX ? Math.Log10(x) : x, logY ? Math.Log10(y) : y);
            return double.IsFinite(point.X + point.Y) ? point : Coordinates.NaN;
        }
        Coordinates[] points = [.. xs.Zip(ys, Drawn)];
        if (points.Any(point => point.AreReal))
        {
            var series = plot.Add.Scatter(width == 0 ? [.. points.Where(point => point.AreReal)] : points, color);
            (series.LineWidth, series.MarkerSize, series.LegendText) = (width, dots, label);
            curves.Add(Curve.Of(label, color, width, dots, points));
        }
        return this;
    }

    public Chart Line(
        IReadOnlyList<Point> points,
        Color color,
        string label = "",
        float width = 1.6f,
        float dots = 0
    ) => Line(points.Select(point => point.X), points.Select(point => point.Y), color, label, width, dots);

    public Chart Dots(
        IEnumerable<double> xs,
        IEnumerable<double> ys,
        Color color,
        string label = "",
        float size = 4.5f
    ) => Line(xs, ys, color, label, 0, size);

    /// <summary>A dashed line across the chart.</summary>
    public Chart Level(double y, string label)
    {
        double height = logY ? Math.Log10(y) : y;
        if (!double.IsFinite(height))
            return this;
        const float Thin = 1.2f;
        plot.Add.HorizontalLine(height, Thin, Ink.Text, LinePattern.Dashed).LegendText = label;
        curves.Add(Curve.Of(label, Ink.Text, Thin, 0, [new Coordinates(0, height)]) with { IsLevel = true });
        return this;
    }

    /// <summary>
    /// Cells of colour on a logarithmic scale, the first row at the bottom. The limits are those of the cells' centres.
    /// </summary>
    public Chart Map(double[][] values, double left, double right, double bottom, double top, string label)
    {
        var cells = new double[values.Length, values[0].Length];
        foreach (var (row, line) in values.Index())
        {
            foreach (var (column, value) in line.Index())
                cells[values.Length - 1 - row, column] = Math.Log10(Math.Max(value, LeastMapValue));
        }
        isMap = true;
        var map = plot.Add.Heatmap(cells);
        map.Rectangle = new CoordinateRect(Math.Log10(left), Math.Log10(right), Math.Log10(bottom), Math.Log10(top));
        map.RenderStrategy = new ScottPlot.Plottables.Heatmap.RenderStrategies.Rectangles();
        var bar = plot.Add.ColorBar(map);
        (bar.Label, bar.LabelStyle.FontSize, bar.LabelStyle.Bold) = (label, FontSize, false);
        double[] drawn = [.. cells.Cast<double>().Where(double.IsFinite).DefaultIfEmpty()];
        bar.Axis.TickGenerator = Ticks.Logarithmic(drawn.Min(), drawn.Max());
        bar.Axis.TickLabelStyle.FontSize = FontSize - 1;
        plot.Axes.Margins(0, 0);
        return this;
    }

    /// <summary>Draws a metre the same length both ways.</summary>
    public Chart ToScale()
    {
        plot.Axes.SquareUnits();
        return this;
    }

    /// <summary>Starts the vertical axis at zero, and ends it at a given height or above the highest point.</summary>
    public Chart FromZero(double? top = null)
    {
        plot.Axes.AutoScale();
        plot.Axes.SetLimitsY(0, top ?? Math.Max(plot.Axes.GetLimits().Top, LeastHeight));
        return this;
    }

    /// <summary>Widens the vertical axis, if need be, to show this range.</summary>
    public Chart Including(double bottom, double top)
    {
        plot.Axes.AutoScale();
        plot.Axes.SetLimitsY(Math.Min(bottom, plot.Axes.GetLimits().Bottom), Math.Max(top, plot.Axes.GetLimits().Top));
        return this;
    }

    /// <summary>For an axis that counts things.</summary>
    public Chart WholeNumbers()
    {
        plot.Axes.Bottom.TickGenerator = new NumericAutomatic { IntegerTicksOnly = true, LabelFormatter = Ticks.Label };
        return this;
    }

    public (string Svg, byte[] Png) Render()
    {
        if (plot.Legend.GetItems().Length > 0)
            plot.ShowLegend(Edge.Top).Padding = new PixelPadding(4, 2);
        if (!plot.Axes.Bottom.Range.HasBeenSet)
            plot.Axes.AutoScale();
        AxisLimits limits = plot.Axes.GetLimits();
        if (logX)
            plot.Axes.Bottom.TickGenerator = Ticks.Logarithmic(limits.Left, limits.Right);
        if (logY)
            plot.Axes.Left.TickGenerator = Ticks.Logarithmic(limits.Bottom, limits.Top);

        // Without a viewBox the drawing would be cropped, not scaled, on a narrow page.
        string svg = plot.GetSvgXml(Width, Height)
            .Replace("<svg ", Invariant($"<svg viewBox=\"0 0 {Width} {Height}\" "), StringComparison.Ordinal);

        // The reader's machine may lack the font.
        svg = svg.Replace(
            $"font-family=\"{Fonts.Default}",
            $"font-family=\"{Fonts.Default}, Verdana, sans-serif",
            StringComparison.Ordinal
        );
        return (svg, ToPng());
    }

    /// <summary>As they were rendered; null for a map, and for a chart with nothing in it.</summary>
    public Curves? Curves()
    {
        AxisLimits limits = plot.Axes.GetLimits();
        if (isMap || curves.Count == 0 || !double.IsFinite(limits.HorizontalSpan + limits.VerticalSpan))
            return null;
        return new Curves(
            new CurveAxis(plot.Axes.Bottom.Label.Text, logX, limits.Left, limits.Right),
            new CurveAxis(plot.Axes.Left.Label.Text, logY, limits.Bottom, limits.Top),
            curves
        );
    }

    public void Dispose() => plot.Dispose();

    // Flat colours need no filter, and encode several times faster without one.
    private byte[] ToPng()
    {
        using var surface = SKSurface.Create(
            new SKImageInfo((int)(PngScale * Width), (int)(PngScale * Height), SKColorType.Rgba8888, SKAlphaType.Opaque)
        );
        plot.ScaleFactor = PngScale;
        plot.Render(surface);
        using SKPixmap pixels = surface.PeekPixels();
        using SKData png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.NoFilters, zLibLevel: 2))!;
        return png.ToArray();
    }

    private static void Style(IAxis axis, string label)
    {
        (axis.Label.Text, axis.Label.FontSize, axis.Label.Bold) = (label, FontSize, false);
        axis.TickLabelStyle.FontSize = FontSize - 1;
        axis.MinorTickStyle.Length = 0;
        axis.TickGenerator = new NumericAutomatic { LabelFormatter = Ticks.Label };
    }
}
