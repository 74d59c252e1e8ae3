using CableFit.Core.Results;

namespace CableFit.Reports.Page;

/// <summary>
/// A cable and its markers with a time slider. In 3D it can be turned. Without scripts, and in print, it shows the
/// start along z.
/// </summary>
internal sealed class Player
{
    // The cable is this many units long, so that whole numbers are exact enough.
    private const double Units = 2000;
    private const double Margin = 0.06 * Units;

    // In the place of a point. It lifts the pen, in a path as in player.js.
    private const string Break = "M";

    // More markers than this would hide the cable.
    private const int MostDrawnMarkers = 60;

    private readonly Tracks outline;
    private readonly Tracks seen;
    private readonly Point middle;
    private readonly double scale;

    private Player(Tracks outline, Tracks seen, double scale)
    {
        (this.outline, this.seen, this.scale) = (outline, seen, scale);
        middle = (Corner(Enumerable.Min) + Corner(Enumerable.Max)) / 2;
    }

    private IEnumerable<Point> Drawable => outline.Points.Where(point => point.IsSeen);

    private bool IsSpatial => seen.Dimensions == 3;

    /// <param name="outline">The cable, in the rows that are drawn. An unseen point breaks the line.</param>
    /// <param name="markers">In all rows.</param>
    /// <param name="length">Of the cable.</param>
    /// <param name="model">What to call the cable.</param>
    /// <param name="measured">What to call the markers.</param>
    public static Html Of(Tracks outline, Tracks markers, double length, string model, string measured) =>
        new Player(outline, markers.Thinned(Outline.MostRows), Units / length).Write(model, measured);

    private Html Write(string model, string measured)
    {
        string frames = string.Join('|', Numbers.Generate(seen.Rows, Frame));
        string hint = IsSpatial ? " Drag the picture to turn it. The grey line is its shadow on a floor below it." : "";
        return Html.Of(
            $"""
            <figure class="player" data-frames="{frames}">
            {FirstPicture(model)}
            {Controls()}
            <figcaption>The <b class="model">{model}</b> and the <b class="measured">{measured}</b>
            markers.{hint}</figcaption></figure>
            """
        );
    }

    private Html FirstPicture(string model)
    {
        // A picture that can be turned needs room for a sphere.
        double radius = Drawable.Max(middle.DistanceTo);
        Point half = IsSpatial ? new Point(radius, radius) : Corner(Enumerable.Max) - middle;
        var (across, up) = (scale * half.X + Margin, scale * half.Y + Margin);
        string root = Cable(0, axes: 2)[0];
        string line = string.Join(' ', Cable(0, axes: 2));
        string dots = string.Concat(Markers(0, axes: 2).Select(point => $"M{point}h0"));
        return Html.Of(
            $"""
            <svg viewBox="{-across} {-up} {2 * across} {2 * up}" role="img"
            aria-label="Animation of the {model}"><g class="floor"></g>
            <path class="root" d="M{root}h0"/><path class="model" d="M{line}"/><path class="measured" d="{dots}"/></svg>
            """
        );
    }

    private Html Controls()
    {
        var (last, first) = (seen.Rows - 1, seen.Times[0]);
        Html slider = Html.Of($"""<input type="range" min="0" max="{last}" value="0" aria-label="Time">""");
        Html time = Html.Of($"""<button type="button">Play</button>{slider}<output>{first:F2} s</output>""");
        Html turn = Html.Of($"""<input class="turn" type="range" min="-180" max="180" value="30">""");
        Html turning = IsSpatial ? Html.Of($"""<label class="controls">Turn{turn}</label>""") : Html.Empty;
        return Html.Of($"""<div class="controls">{time}</div>{turning}""");
    }

    // As player.js reads it.
    private string Frame(int row)
    {
        var (cable, markers) = (Cable(row, seen.Dimensions), Markers(row, seen.Dimensions));
        return Invariant($"{seen.Times[row]:F4};{string.Join(' ', cable)};{string.Join(' ', markers)}");
    }

    private string[] Cable(int row, int axes) =>
        Array.ConvertAll(outline.Row(row).ToArray(), point => point.IsSeen ? Drawn(point, axes) : Break);

    private string[] Markers(int row, int axes)
    {
        int stride = (seen.Markers + MostDrawnMarkers - 1) / MostDrawnMarkers;
        bool IsDrawn(Point point, int marker) => point.IsSeen && (seen.Tip - marker) % stride == 0;
        return [.. seen.Row(row).ToArray().Where(IsDrawn).Select(point => Drawn(point, axes))];
    }

    private string Drawn(Point point, int axes)
    {
        Point scaled = scale * (point - middle);
        return string.Join(
            ',',
            (scaled with { Y = -scaled.Y }).Coordinates(axes).Select(value => Invariant($"{value:F0}"))
        );
    }

    private Point Corner(Func<IEnumerable<double>, double> extreme) =>
        Point.Of(Numbers.Generate(3, axis => extreme(Drawable.Select(point => point[axis]))));
}
