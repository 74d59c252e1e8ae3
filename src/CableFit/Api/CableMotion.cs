using CableFit.Core.Dynamics;
using CableFit.Core.Results;
using CableFit.Formats.Output;
using CableFit.Mechanisms.Dynamics;

namespace CableFit;

/// <summary>A simulated motion.</summary>
public sealed class CableMotion
{
    private readonly Lazy<Dictionary<string, double[]>> forces,
        joints;

    internal CableMotion(SimulationResult result)
        : this(result.Tracks, result.Findings, () => ByColumn(result.Forces.Value), () => []) { }

    internal CableMotion(MechanismSimulation result, Tracks tracks)
        : this(tracks, result.Findings, () => ForcesOf(result.Motion), () => JointsOf(result.Motion)) { }

    private CableMotion(
        Tracks tracks,
        IEnumerable<Finding> findings,
        Func<Dictionary<string, double[]>> findForces,
        Func<Dictionary<string, double[]>> findJoints
    )
    {
        (forces, joints) = (new(() => Refusals.Worded(findForces)), new(() => Refusals.Worded(findJoints)));
        Tracks = new MarkerTracks(tracks);
        Warnings =
        [
            .. Presentation.Warnings.Of(findings).Select(warning => new CableWarning(warning.Code, warning.Message)),
        ];
    }

    /// <summary>The markers, in metres.</summary>
    public MarkerTracks Tracks { get; }

    /// <summary>
    /// The columns of forces.csv by name, such as "t", "root_fy", "tension1" and "energy_residual". They are worked out
    /// when first asked for.
    /// </summary>
    public IReadOnlyDictionary<string, double[]> Forces => forces.Value;

    /// <summary>
    /// The columns of a mechanism's joints.csv by name, such as "q1", "v1" and "a1". A cable has none.
    /// </summary>
    public IReadOnlyDictionary<string, double[]> Joints => joints.Value;

    /// <summary>Empty unless the motion is too sensitive for its tolerance to be confirmed.</summary>
    public IReadOnlyList<CableWarning> Warnings { get; }

    private static Dictionary<string, double[]> ForcesOf(MechanismMotion motion) =>
        ByColumn(MechanismColumn.OfForces(motion));

    private static Dictionary<string, double[]> JointsOf(MechanismMotion motion) =>
        ByColumn(MechanismColumn.OfJoints(motion));

    private static Dictionary<string, double[]> ByColumn(MechanismColumn[] columns) =>
        columns.ToDictionary(column => column.Name, column => column.Values);

    private static Dictionary<string, double[]> ByColumn(ForceHistory history) =>
        ForceColumn
            .AllOf(history)
            .ToDictionary(column => column.Name, column => history.Rows.Select(column.Value).ToArray());
}
