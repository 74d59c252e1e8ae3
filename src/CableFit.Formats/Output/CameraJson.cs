using System.Text.Json.Nodes;
using CableFit.Core.Observation;
using CableFit.Core.Results;
using static CableFit.Formats.Output.ResultJson;

namespace CableFit.Formats.Output;

/// <summary>The cameras of a recording that several filmed, in fit.json and track.json.</summary>
internal static class CameraJson
{
    public static JsonObject Of(CameraFit fit)
    {
        JsonObject node = Of(fit.Clip, fit.Camera);
        node["pixel_error"] = Error(fit.Error);
        return node;
    }

    public static JsonObject Of(CameraClip clip, PlacedCamera camera)
    {
        JsonObject node = FootageJson.Describe(clip.Recording, view: null);
        node.Remove("view");
        node.Remove("out_of_plane");
        node["position"] = List(camera.Position.Coordinates(3));
        node["right"] = List(camera.Axes.X.Coordinates(3));
        node["up"] = List(camera.Axes.Y.Coordinates(3));
        node["mirrored"] = camera.IsMirrored;
        node["lens_known"] = clip.Lens is not null;
        node["focal_length"] = camera.Focal;
        node["center"] = List(camera.Center.Coordinates(2));
        node["distortion"] = camera.Bend;
        node["offset"] = camera.Offset;
        node["readout_time"] = camera.Readout;
        return node;
    }

    /// <summary>The inverse.</summary>
    public static PlacedCamera Read(JsonNode? node)
    {
        Point Vector(string name) => Point.Of([.. node![name]!.AsArray().Select(number => (double)number!)]);
        Point back = ((bool)node!["mirrored"]! ? -1 : 1) * Vector("right").Cross(Vector("up"));
        var axes = new Rotation(Vector("right"), Vector("up"), back);
        return new PlacedCamera(axes, Vector("position"), (double)node["focal_length"]!, Vector("center"))
        {
            Bend = (double)node["distortion"]!,
            Offset = (double)node["offset"]!,
            Readout = (double)node["readout_time"]!,
        };
    }
}
