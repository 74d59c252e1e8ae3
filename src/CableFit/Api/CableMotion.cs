namespace CableFit;

/// <summary>A simulated motion.</summary>
public sealed class CableMotion
{
    internal CableMotion(SimulationResult result)
    {
        Tracks = new MarkerTracks(result.Tracks);
        Warnings = [.. result.Warnings.Select(warning => new CableWarning(warning.Code, warning.Message))];
    }

    /// <summary>The markers, in metres.</summary>
    public MarkerTracks Tracks { get; }

    /// <summary>Empty unless the motion is too sensitive for its tolerance to be confirmed.</summary>
    public IReadOnlyList<CableWarning> Warnings { get; }
}
