using CableFit.Core.Results;

namespace CableFit;

/// <summary>One of several cameras that filmed a swing, as the fit found it.</summary>
public sealed class FittedCamera
{
    private readonly CameraFit fit;

    internal FittedCamera(CameraFit fit) => this.fit = fit;

    /// <summary>Its clip's name, without the extension.</summary>
    public string Name => fit.Clip.Name;

    /// <summary>Its x, y and z in metres from the root, as a new array.</summary>
    public double[] Position => fit.Camera.Position.Coordinates(3);

    /// <summary>The seconds to add to its times to get the first camera's.</summary>
    public double Offset => fit.Camera.Offset;

    /// <summary>In pixels.</summary>
    public double FocalLength => fit.Camera.Focal;

    /// <summary>The mean distance between its tracks and the model's markers, in pixels.</summary>
    public double MeanError => fit.Error.Mean;
}
