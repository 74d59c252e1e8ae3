using System.Runtime.CompilerServices;
using static CableFit.Core.Numerics.LaneMath;

namespace CableFit.Core.Dynamics;

/// <summary>The path of a driven end in each lane, which is asked for at every stage of every step.</summary>
/// <param name="paths">One for each lane.</param>
/// <param name="clocks">The time on each at which its run starts.</param>
internal sealed class LanePath<T>(SmoothPath[] paths, double[] clocks)
    where T : unmanaged, ILanes<T>
{
    private readonly AlignedArray<Vec3<T>> controls = new(SmoothPath.Order);
    private readonly int[] firstControls = Array.ConvertAll(paths, _ => -1);
    private readonly T spansPerSecond = Gather<T>(lane => 1 / paths[lane].Spacing);

    /// <summary>Null for an end that stands still, or that has a grip and so also turns.</summary>
    public static LanePath<T>? Of(Trial[] trials, Func<Ends, Drive?> drive) =>
        drive(trials[0].Rig.Ends) is { Grip: null }
            ? new(
                Array.ConvertAll(trials, trial => drive(trial.Rig.Ends)!.End),
                Array.ConvertAll(trials, trial => trial.Clock)
            )
            : null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(ref LaneEnd<T> end, double elapsed)
    {
        Span<Vec3<T>> own = controls.Span;
        T shares = default;
        for (int lane = 0; lane < paths.Length; lane++)
        {
            (int first, Each(ref shares)[lane]) = paths[lane].Locate(clocks[lane] + elapsed);
            if (first == firstControls[lane])
                continue;
            firstControls[lane] = first;
            for (int k = 0; k < own.Length; k++)
                own[k][lane] = paths[lane].Controls[first + k];
        }
        SmoothPath.Blend(own, shares, spansPerSecond, out end.Position, out end.Velocity, out end.Acceleration);
    }
}
