using CableFit.Core.Dynamics;
using CableFit.Mechanisms.Kinematics;

namespace CableFit.Mechanisms.Dynamics;

/// <summary>A point that carries a cable in the plane leaves that plane.</summary>
internal sealed record CarrierLeavesPlane : Refusal;

/// <summary>The movement that a mechanism forces on a cable's root. The cable does not pull back.</summary>
internal static class Carrying
{
    // In seconds. A quintic spline with knots this close follows a shake of 20 Hz to seven digits.
    private const double Spacing = 0.002;

    // Enough for a spline's ends to be right in a very short run, and no more than a path keeps.
    private const int FewestRows = 50,
        MostRows = 50_000;

    // The points are exact, and need only so much smoothing as fixes the spline's ends.
    private const double LeastSmoothing = 1e-8;

    // In metres. The root's acceleration is a second derivative, which magnifies an error of its place.
    private static readonly SimulationOptions Exactly = new() { Tolerance = 1e-9 };

    /// <param name="mechanism">As it was given.</param>
    /// <param name="points">The root's, after that of its grip if it has one.</param>
    /// <param name="until">The last time that is needed.</param>
    /// <param name="dimensions">The cable's.</param>
    public static Drive Of(Mechanism mechanism, int[] points, double until, int dimensions)
    {
        until = Math.Max(until, Spacing);
        double[] times = Numbers.Spaced(0, until, (int)Math.Clamp(until / Spacing + 1, FewestRows, MostRows));
        Assembly assembly = Planning.Assemble(mechanism, until);
        Tracks all = MechanismRun.Points(new(assembly, assembly.Start), times, Exactly);
        SmoothPath PathOf(int point)
        {
            if (dimensions == 2 && !all.OneMarker(point).KeepsDepth(SimulationOptions.DefaultTolerance))
                throw new RefusalException(new CarrierLeavesPlane());
            return SmoothPath.Through(times, all.OneMarker(point).In(dimensions).Points, LeastSmoothing);
        }
        return new Drive(PathOf(points[^1]), points.Length > 1 ? PathOf(points[0]) : null);
    }
}
