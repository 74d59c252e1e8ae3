namespace CableFit.Reports.Page;

/// <summary>The pictures of the cable itself: the animation, and a frame of the video.</summary>
internal static class Scenes
{
    // The drawing is about this many units across, so that whole numbers are exact enough.
    private const double Units = 2000;

    private const int MostDrawnMarkers = 60;

    /// <summary>A cable and its markers with a time slider. In 3D it can be turned. Without scripts, and in print, it shows the start along z.</summary>
    /// <param name="outline">The cable, in the rows that are drawn.</param>
    /// <param name="markers">In all rows.</param>
    /// <param name="length">Of the cable.</param>
    /// <param name="model">What to call the cable.</param>
    /// <param name="measured">What to call the markers.</param>
    public static Html Player(Tracks outline, Tracks markers, double length, string model, string measured)
    {
        Tracks seen = markers.Thinned(RecordingFit.MostDrawnRows);
        bool isSpatial = seen.Dimensions == 3;
        Point Corner(Func<IEnumerable<double>, double> extreme) =>
            Point.Of(Numbers.Generate(3, axis => extreme(outline.Points.Select(point => point[axis]))));
        Point middle = (Corner(Enumerable.Min) + Corner(Enumerable.Max)) / 2,
            half = Corner(Enumerable.Max) - middle;
        double scale = Units / length,
            margin = 0.06 * Units,
            radius = outline.Points.Max(middle.DistanceTo),
            across = scale * (isSpatial ? radius : half.X) + margin,
            up = scale * (isSpatial ? radius : half.Y) + margin;
        int stride = (seen.Markers + MostDrawnMarkers - 1) / MostDrawnMarkers;
        string[] Listed(IEnumerable<Point> points, int axes) =>
            [
                .. points
                    .Select(point => scale * (point - middle))
                    .Select(point =>
                        string.Join(
                            ',',
                            (point with { Y = -point.Y }).Coordinates(axes).Select(value => Invariant($"{value:F0}"))
                        )
                    ),
            ];
        string[] Cable(int row, int axes) => Listed(outline.Row(row).ToArray(), axes);
        string[] Markers(int row, int axes) =>
            Listed(seen.Row(row).ToArray().Where((point, i) => point.IsSeen && (seen.Tip - i) % stride == 0), axes);
        string frames = string.Join(
            '|',
            Enumerable
                .Range(0, seen.Rows)
                .Select(row =>
                    Invariant(
                        $"{seen.Times[row]:F4};{string.Join(' ', Cable(row, seen.Dimensions))};{string.Join(' ', Markers(row, seen.Dimensions))}"
                    )
                )
        );
        Html turning = isSpatial
            ? Html.Of(
                $"""<label class="controls">Turn<input class="turn" type="range" min="-180" max="180" value="30"></label>"""
            )
            : Html.Empty;
        string dots = string.Concat(Markers(0, 2).Select(point => $"M{point}h0")),
            hint = isSpatial
                ? " Drag the picture to turn it. The grey line is the cable's shadow on a floor below it."
                : "";
        return Html.Of(
            $"""
            <figure class="player" data-frames="{frames}">
            <svg viewBox="{-across} {-up} {2 * across} {2 * up}" role="img" aria-label="Animation of the cable"><g class="floor"></g>
            <path class="root" d="M{Cable(0, 2)[0]}h0"/><path class="model" d="M{string.Join(
                ' ',
                Cable(0, 2)
            )}"/><path class="measured" d="{dots}"/></svg>
            <div class="controls"><button type="button">Play</button><input type="range" min="0" max="{seen.Rows
                - 1}" value="0" aria-label="Time"><output>{seen.Times[0]:F2} s</output></div>{turning}
            <figcaption>The <b class="model">{model}</b> and the <b class="measured">{measured}</b> markers.{hint}</figcaption></figure>
            """
        );
    }

    /// <summary>Empty unless a marker went unseen in some frame.</summary>
    public static Html ContactSheet(Recording recording) =>
        recording.Footage?.ContactSheet is not { } sheet || recording.Tracks.Points.All(point => point.IsSeen)
            ? Html.Empty
            : Html.Of(
                $"""<figure class="frame"><img alt="The most doubtful frames" src="data:image/jpeg;base64,{new Html(Convert.ToBase64String(sheet))}"><figcaption>The most doubtful frames, with the markers that were seen in them.</figcaption></figure>"""
            );

    /// <summary>The first kept frame in which the cable is moving, with the markers drawn on it. Empty for a tracks file.</summary>
    public static Html Frame(RecordingFit fit)
    {
        if (fit.Recording.Footage is not { Stills.Count: > 0 } footage)
            return Html.Empty;
        Still still = footage.Stills.FirstOrDefault(kept =>
            fit.Measured.Times[kept.Row] > fit.Trial.StartTime + fit.Swing.Survey.Period / 20
        ) ?? footage.Stills[^1];
        int row = still.Row;
        Point InFrame(Point point) => fit.Recording.ToFrame(row, point);
        Point root = InFrame(fit.View.Origin);
        double radius = Math.Max(footage.Width, footage.Height) / 110.0,
            arm = 0.6 * radius;
        Point[] tracked = [.. fit.Recording.Tracks.Row(row).ToArray().Where(point => point.IsSeen).Select(InFrame)];
        Html rings = Html.Join(
            tracked.Select(point => Html.Of($"""<circle cx="{point.X}" cy="{point.Y}" r="{radius}"/>"""))
        );
        string crosses = string.Concat(
            fit.Model.Row(row)
                .ToArray()
                .Select(fit.View.ToRecording)
                .Select(InFrame)
                .Select(point =>
                    Invariant(
                        $"M{point.X - arm:F1},{point.Y:F1}h{2 * arm:F1}M{point.X:F1},{point.Y - arm:F1}v{2 * arm:F1}"
                    )
                )
        );

        // Pixel (0, 0) is the centre of the top-left pixel, so the picture begins half a pixel before it.
        return Html.Of(
            $"""
            <figure class="frame"><svg viewBox="-0.5 -0.5 {footage.Width} {footage.Height}" role="img" aria-label="A frame of the video with the markers drawn on it">
            <image x="-0.5" y="-0.5" width="{footage.Width}" height="{footage.Height}" preserveAspectRatio="none" href="data:image/jpeg;base64,{new Html(
                Convert.ToBase64String(still.Jpeg)
            )}"/>
            <g class="measured">{rings}</g><path class="model" d="{crosses}"/><path class="root" d="M{root.X},{root.Y}h0"/></svg>
            <figcaption>The frame at {fit.Measured.Times[
                row
            ]:F2} s: <b class="measured">tracked</b> markers as rings, <b class="model">fitted</b> ones as crosses, and the root as a dot if it is in view.</figcaption></figure>
            """
        );
    }
}
