using CableFit.Core.Observation;
using CableFit.Core.Results;

namespace CableFit.Reports.Page;

/// <summary>The frames of a video in a report. Each is empty for a tracks file.</summary>
internal static class VideoFrames
{
    // A twentieth of a swing after its release, the cable is clear of the hand.
    private const double ClearingsInPeriod = 20;

    // A ring is a little wider than a usual marker, and a cross fits inside it.
    private const double RadiiInPicture = 110;
    private const double CrossShare = 0.6;

    /// <summary>Empty unless the tracking is in doubt, or a marker went unseen in some frame.</summary>
    public static Html ContactSheet(Recording recording, Pictures? pictures)
    {
        bool isClear = !recording.IsInDoubt && recording.Tracks.Points.All(point => point.IsSeen);
        if (pictures?.ContactSheet is not { } sheet || isClear)
            return Html.Empty;
        Html source = Source(sheet);
        return Html.Of(
            $"""
            <figure class="frame"><img alt="The most doubtful frames" src="{source}">
            <figcaption>The most doubtful frames, with the markers that were seen in them and the last one's
            whole path.</figcaption></figure>
            """
        );
    }

    /// <summary>The first kept frame in which the cable is moving, with the markers drawn on it.</summary>
    public static Html WithMarkers(RecordingMatch fit, Pictures? pictures)
    {
        if (fit.Recording.Footage is null)
            return Html.Empty;
        var overlay = new Overlay(fit.Recording, fit.Model.Map(fit.View.ToRecording), fit.View.Origin);
        return Frame(overlay, pictures, ClearOfHand(fit), "The frame", fit is RecordingFit ? "root" : "origin");
    }

    /// <summary>The same for one of a recording's several cameras.</summary>
    public static Html WithMarkers(CameraFit own, RecordingFit fit, Pictures? pictures)
    {
        var overlay = new Overlay(own.Clip.Recording, own.Model, own.Camera.ToPixel(default));
        return Frame(overlay, pictures, ClearOfHand(fit) - own.Camera.Offset, own.Clip.Name, "root");
    }

    private static double ClearOfHand(RecordingMatch fit) => fit.StartTime + fit.Survey.Period / ClearingsInPeriod;

    private static Html Frame(Overlay overlay, Pictures? pictures, double moving, string name, string origin)
    {
        var (recording, model, _) = overlay;
        if (recording.Footage is not { } footage || pictures is null)
            return Html.Empty;
        int rowsBefore = recording.FirstFrame - (recording.Whole ?? recording).FirstFrame;
        Still[] stills =
        [
            .. pictures
                .Stills.Select(kept => kept with { Row = kept.Row - rowsBefore })
                .Where(kept => kept.Row >= 0 && kept.Row < model.Rows && model[kept.Row, 0].IsSeen),
        ];
        if (stills.Length == 0)
            return Html.Empty;
        Still still = stills.FirstOrDefault(kept => model.Times[kept.Row] > moving) ?? stills[^1];
        var (width, height, time) = (footage.Width, footage.Height, model.Times[still.Row]);
        var (source, marks) = (Source(still.Jpeg), Marks(overlay, still.Row, Math.Max(width, height) / RadiiInPicture));

        // Pixel (0, 0) is the centre of the top-left pixel, so the picture begins half a pixel before it.
        return Html.Of(
            $"""
            <figure class="frame"><svg viewBox="-0.5 -0.5 {width} {height}" role="img"
            aria-label="A frame of the video with the markers drawn on it">
            <image x="-0.5" y="-0.5" width="{width}" height="{height}" preserveAspectRatio="none" href="{source}"/>
            {marks}</svg>
            <figcaption>{name} at {time:F2} s: <b class="measured">tracked</b> markers as rings,
            <b class="model">fitted</b> ones as crosses, and the {origin} as a dot
            if it is in view.</figcaption></figure>
            """
        );
    }

    private static Html Source(byte[] jpeg) => new("data:image/jpeg;base64," + Convert.ToBase64String(jpeg));

    private static Html Marks(Overlay overlay, int row, double radius)
    {
        double arm = CrossShare * radius;
        Point InFrame(Point point) => overlay.Recording.ToFrame(row, point);
        Html Ring(Point at) => Html.Of($"""<circle cx="{at.X}" cy="{at.Y}" r="{radius}"/>""");
        string Cross(Point at) =>
            Invariant($"M{at.X - arm:F1},{at.Y:F1}h{2 * arm:F1}M{at.X:F1},{at.Y - arm:F1}v{2 * arm:F1}");

        Html rings = Html.Join(
            overlay.Recording.Tracks.Row(row).ToArray().Where(point => point.IsSeen).Select(InFrame).Select(Ring)
        );
        string crosses = string.Concat(overlay.Model.Row(row).ToArray().Select(InFrame).Select(Cross));
        var (x, y) = InFrame(overlay.Origin);
        return Html.Of(
            $"""
            <g class="measured">{rings}</g><path class="model" d="{crosses}"/><path class="root" d="M{x},{y}h0"/>
            """
        );
    }

    // A model's markers and its origin, in the coordinates of a recording's tracks.
    private sealed record Overlay(Recording Recording, Tracks Model, Point Origin);
}
