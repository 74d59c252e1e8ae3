using CableFit.Core.Dynamics;
using CableFit.Core.Results;
using CableFit.Formats.Output;

namespace CableFit;

/// <summary>A simulated motion.</summary>
public sealed class CableMotion
{
    private readonly Lazy<Dictionary<string, double[]>> forces;

    internal CableMotion(SimulationResult result)
    {
        forces = new(() => ByColumn(Refusals.Worded(() => result.Forces.Value)));
        Tracks = new MarkerTracks(result.Tracks);
        Warnings =
        [
            .. Presentation
                .Warnings.Of(result.Findings)
                .Select(warning => new CableWarning(warning.Code, warning.Message)),
        ];
    }

    /// <summary>The markers, in metres.</summary>
    public MarkerTracks Tracks { get; }

    /// <summary>
    /// The columns of forces.csv by name, such as "t", "root_fy", "tension1" and "energy_residual". They are worked out
    /// when first asked for.
    /// </summary>
    public IReadOnlyDictionary<string, double[]> Forces => forces.Value;

    /// <summary>Empty unless the motion is too sensitive for its tolerance to be confirmed.</summary>
    public IReadOnlyList<CableWarning> Warnings { get; }

    private static Dictionary<string, double[]> ByColumn(ForceHistory history) =>
        ForceColumn
            .AllOf(history)
            .ToDictionary(column => column.Name, column => history.Rows.Select(column.Value).ToArray());
}
