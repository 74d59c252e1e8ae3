using System.Runtime.InteropServices;
using System.Text.Json;
using ScottPlot;

namespace CableFit.Reports.Charts;

/// <summary>What a chart shows, for a page's script to draw again at any zoom. zoom.js has the same types.</summary>
/// <param name="X">The axis across.</param>
/// <param name="Y">The axis up.</param>
/// <param name="Series">In the order of drawing.</param>
internal sealed record Curves(CurveAxis X, CurveAxis Y, IReadOnlyList<Curve> Series)
{
    public string ToJson() => JsonSerializer.Serialize(this, JsonSerializerOptions.Web);
}

/// <summary>On a logarithmic axis the limits and the points are logarithms.</summary>
internal sealed record CurveAxis(string Label, bool IsLogarithmic, double Low, double High);

/// <summary>A line, dots or both.</summary>
/// <param name="Label">In the legend; empty if it is not there.</param>
/// <param name="Color">As #rrggbb.</param>
/// <param name="Width">Of its line; 0 for none.</param>
/// <param name="Dots">Their size; 0 for none.</param>
/// <param name="Points">x and y in turn, as 32-bit numbers, which are far shorter than their digits.</param>
internal sealed record Curve(string Label, string Color, float Width, float Dots, byte[] Points)
{
    /// <summary>Whether it is a dashed line across the whole chart, at its one point's height.</summary>
    public bool IsLevel { get; init; }

    public static Curve Of(string label, Color color, float width, float dots, Coordinates[] points)
    {
        float[] numbers = [.. points.SelectMany(point => new[] { (float)point.X, (float)point.Y })];
        return new Curve(label, color.ToStringRGB(), width, dots, MemoryMarshal.AsBytes(numbers.AsSpan()).ToArray());
    }
}
