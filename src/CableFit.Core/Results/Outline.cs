using CableFit.Core.Dynamics;

namespace CableFit.Core.Results;

/// <summary>A cable's shape over time, for drawing.</summary>
internal static class Outline
{
    /// <summary>About two to each pixel across a figure. More would only make the report larger.</summary>
    public const int MostRows = 1500;

    // With more pieces than this a drawn cable looks no smoother.
    private const int MostLinks = 30;

    /// <summary>A trial's root and joints, or as many points along it as are worth drawing.</summary>
    public static Tracks Of(Trial trial, double[] times, SimulationOptions options)
    {
        Rig rig = trial.Rig;
        double[] joints = [0, .. rig.Middles().Zip(rig.Links, (middle, link) => middle + link.Length / 2)];
        double[] places = rig.Count <= MostLinks ? joints : Numbers.Spaced(0, rig.Length, MostLinks + 1);
        return Simulator.Run(trial with { Rig = rig with { Markers = places } }, times, options).Markers;
    }
}
