namespace CableFit.Reports.Page;

/// <summary>The pictures of the cable itself: the animation, and a frame of the video.</summary>
internal static class Scenes
{
    // The drawing is about this many units across, so that whole numbers are exact enough.
    private const double Units = 2000;

    private const int MostDrawnMarkers = 60;

    /// <summary>Both cables with a time slider. Without scripts, and in print, it shows the start.</summary>
    public static Html Player(RecordingFit fit, string measured)
    {
        Tracks outline = fit.Outline,
            seen = fit.Measured.Thinned(RecordingFit.MostDrawnRows);
        double scale = Units / fit.Trial.Rig.Length,
            margin = 0.06 * Units;
        var (left, right) = (scale * outline.Points.Min(point => point.X) - margin, scale * outline.Points.Max(point => point.X) + margin);
        var (top, bottom) = (-scale * outline.Points.Max(point => point.Y) - margin, -scale * outline.Points.Min(point => point.Y) + margin);
        int stride = (seen.Markers + MostDrawnMarkers - 1) / MostDrawnMarkers;
        string Pair(Point point) => Invariant($"{scale * point.X:F0},{-scale * point.Y:F0}");
        string Cable(int row) => "M" + string.Join(' ', outline.Row(row).ToArray().Select(Pair));
        string Markers(int row) =>
            string.Concat(
                seen.Row(row).ToArray().Where((point, i) => point.IsSeen && (seen.Tip - i) % stride == 0).Select(point => $"M{Pair(point)}h0")
            );
        string frames = string.Join(
            '|',
            Enumerable.Range(0, seen.Rows).Select(row => Invariant($"{seen.Times[row]:F4};{Cable(row)};{Markers(row)}"))
        );
        return Html.Of(
            $"""
            <figure class="player" data-frames="{frames}">
            <svg viewBox="{left} {top} {right - left} {bottom - top}" role="img" aria-label="Animation of both cables">
            <path class="root" d="M0,0h0"/><path class="model" d="{Cable(0)}"/><path class="measured" d="{Markers(0)}"/></svg>
            <div class="controls"><button type="button">Play</button><input type="range" min="0" max="{seen.Rows
                - 1}" value="0" aria-label="Time"><output>{seen.Times[0]:F2} s</output></div>
            <figcaption>The <b class="model">{(
                fit.IsCheck ? "prediction" : "model"
            )}</b> and the <b class="measured">{measured}</b> markers.</figcaption></figure>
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
        Still still = footage.Stills.FirstOrDefault(kept => fit.Measured.Times[kept.Row] > fit.Trial.StartTime + fit.Swing.Survey.Period / 20)
            ?? footage.Stills[^1];
        int row = still.Row;
        Point InFrame(Point point) => fit.Recording.ToFrame(row, point);
        Point root = InFrame(fit.View.Origin);
        double radius = Math.Max(footage.Width, footage.Height) / 110.0,
            arm = 0.6 * radius;
        Point[] tracked = [.. fit.Recording.Tracks.Row(row).ToArray().Where(point => point.IsSeen).Select(InFrame)];
        Html rings = Html.Join(tracked.Select(point => Html.Of($"""<circle cx="{point.X}" cy="{point.Y}" r="{radius}"/>""")));
        string crosses = string.Concat(
            fit.Model.Row(row)
                .ToArray()
                .Select(fit.View.ToRecording)
                .Select(InFrame)
                .Select(point => Invariant($"M{point.X - arm:F1},{point.Y:F1}h{2 * arm:F1}M{point.X:F1},{point.Y - arm:F1}v{2 * arm:F1}"))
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
