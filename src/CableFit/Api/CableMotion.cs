using CableFit.Core.Results;

namespace CableFit;

/// <summary>A simulated motion.</summary>
public sealed class CableMotion
{
    private readonly Lazy<Dictionary<string, double[]>> forces;

    internal CableMotion(SimulationResult result)
    {
        forces = new(() =>
            result.Forces.Value.Columns.ToDictionary(
                column => column.Name,
                column => result.Forces.Value.Rows.Select(column.Value).ToArray()
            )
        );
        Tracks = new MarkerTracks(result.Tracks);
        Warnings = [.. result.Warnings.Select(warning => new CableWarning(warning.Code, warning.Message))];
    }

    /// <summary>The markers, in metres.</summary>
    public MarkerTracks Tracks { get; }

    /// <summary>The columns of forces.csv by name, such as "t", "root_fy", "tension1" and "energy_residual". They are worked out when first asked for.</summary>
    public IReadOnlyDictionary<string, double[]> Forces => forces.Value;

    /// <summary>Empty unless the motion is too sensitive for its tolerance to be confirmed.</summary>
    public IReadOnlyList<CableWarning> Warnings { get; }
}
