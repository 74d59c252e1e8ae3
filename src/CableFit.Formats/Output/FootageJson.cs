using System.Text.Json.Nodes;
using CableFit.Core.Observation;
using CableFit.Core.Results;
using static CableFit.Formats.Output.ResultJson;

namespace CableFit.Formats.Output;

/// <summary>track.json and calibration.json, and the part of fit.json that describes a recording.</summary>
internal static class FootageJson
{
    public static string Of(IReadOnlyList<TrackedRecording> tracked)
    {
        var content = new JsonObject
        {
            ["warnings"] = WarningsOf(tracked.SelectMany(item => item.Recording.Findings)),
            ["recordings"] = List(tracked, Tracked),
        };
        return Document(content);
    }

    public static string Of(Calibration calibration)
    {
        Lens lens = calibration.Lens;
        var content = new JsonObject
        {
            ["fx"] = lens.Focal.X,
            ["fy"] = lens.Focal.Y,
            ["cx"] = lens.Center.X,
            ["cy"] = lens.Center.Y,
            ["distortion"] = List(lens.Distortion!.Coefficients),
            ["rms"] = calibration.Rms,
            ["width"] = lens.Width,
            ["height"] = lens.Height,
            ["views"] = calibration.Views,
            ["warnings"] = WarningsOf(calibration.Findings),
        };
        return Document(content);
    }

    public static JsonObject Describe(Recording recording, View? view) =>
        new()
        {
            ["name"] = recording.Source.Name,
            ["rows"] = recording.Tracks.Rows,
            ["rate"] = Number(1 / recording.Tracks.Interval),
            ["corrected_points"] = recording.Corrected.Count,
            ["tracked_by"] = recording.Footage is { } footage ? Quantity.Name(footage.Method) : null,
            ["color"] = recording.Footage?.ColorNames,
            ["slowed_by"] = recording.Footage?.SlowedBy,
            ["out_of_plane"] = recording.OutOfPlane is { } departure ? Error(departure) : null,
            ["seen"] = List(Enumerable.Range(0, recording.Tracks.Markers).Select(recording.Tracks.ShareSeen)),
            ["marker_noise"] = List(TrackNoise.ByMarker(recording.Tracks)),
            ["view"] = view is null ? null : Describe(recording.Filming is null ? view : View.Identity, recording),
        };

    private static JsonObject Describe(View view, Recording recording) =>
        new()
        {
            ["origin"] = List(recording.ToFrame(0, view.Origin).Coordinates(recording.Tracks.Dimensions)),
            ["scale"] = Number(view.Scale),
            ["roll"] = Number(view.Roll),
            ["stretch"] = List([view.Tilt.Stretch, view.Tilt.Shear]),
            ["depth"] = List(view.Tilt.Depth.Coordinates(2)),
            ["tilt"] = recording.Lens is { Distortion: not null } lens ? Number(view.AngleToPlane(lens)) : null,
        };

    private static JsonObject Tracked(TrackedRecording item)
    {
        JsonObject node = Describe(item.Recording, item.HasScale ? item.View : null);
        node["cameras"] = List(item.Cameras, camera => CameraJson.Of(camera.Clip, camera.Placed));
        node["release"] = Number(item.Survey.Release?.Time);
        return node;
    }
}
