using System.Numerics;
using System.Text.Json.Nodes;
using CableFit.Core.Vibration;
using static CableFit.Formats.Output.ResultJson;

namespace CableFit.Formats.Output;

/// <summary>modes.json.</summary>
internal static class ModesJson
{
    // All frequencies are listed, but the shapes of a fine model would fill megabytes.
    private const int MostShapes = 50;

    public static string Of(ModalStudy study)
    {
        var (modes, arm) = (study.Modes, study.Arm);
        var content = new JsonObject
        {
            ["frequencies"] = Each(modes, mode => mode.Frequency),
            ["damping_ratios"] = Each(modes, mode => mode.DampingRatio),
            ["stuck_frequencies"] = Each(study.Stuck, mode => mode.Frequency),
            ["stuck_damping_ratios"] = Each(study.Stuck, mode => mode.DampingRatio),
            ["exact_frequencies"] = study.Exact.Length > 0 ? List(study.Exact) : null,
            ["convergence"] =
                study.Exact.Length > 0
                    ? Map(study.Convergence.Value, one => Quantity.Name(one.Element), Convergence)
                    : null,
            ["rotor_stuck_frequencies"] = arm?.RotorStuck is { } stuck ? List(stuck) : null,
            ["poles"] = arm is null ? null : Roots(arm.Poles),
            ["zeros"] = arm is null
                ? null
                : new JsonObject { ["hub"] = Roots(arm.HubZeros), ["tip"] = Roots(arm.TipZeros) },
            ["static_angles"] = List(modes.Pose),
            ["shapes"] = List(modes.All.Take(MostShapes), mode => Shape(modes, mode)),
        };
        return Document(content);
    }

    private static JsonArray? Each(Modes? modes, Func<Mode, double> value) =>
        modes is null ? null : List(modes.All.Select(value));

    private static JsonObject Convergence(ElementStudy study) =>
        new() { ["unknowns"] = List(study.Unknowns, count => count), ["errors"] = List(study.Errors) };

    private static JsonArray Roots(Complex[] roots) => List(roots, root => List([root.Real, root.Imaginary]));

    private static JsonObject Shape(Modes modes, Mode mode)
    {
        var shape = new JsonObject { ["angles"] = List(mode.Angles) };
        foreach (char axis in "xyz"[..modes.Rig.Dimensions])
            shape[$"{axis}"] = List(modes.Movements(mode).Select(movement => movement[axis - 'x']));
        return shape;
    }
}
