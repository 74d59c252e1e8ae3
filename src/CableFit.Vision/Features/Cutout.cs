using System.Numerics;
using System.Runtime.CompilerServices;
using CableFit.Vision.Background;

namespace CableFit.Vision.Features;

/// <summary>Tells a feature from what is behind it.</summary>
internal static class Cutout
{
    // A change is surely something's own if it is this many times the noise, and more than compression leaves. No
    // camera's noise reaches the upper limit, though a person who walks through the picture can pass for that.
    private const double ClearInNoises = 2.5,
        LeastClearLevels = 18,
        MostClearLevels = 36;

    private const int RimSamples = 24;

    /// <summary>The least change of colour that is taken to hide the backdrop wholly.</summary>
    public static float ClearChange(Scenery scenery) =>
        (float)Math.Clamp(ClearInNoises * scenery.Noise, LeastClearLevels, MostClearLevels);

    /// <summary>
    /// A cell that has changed less than its neighbour is on an edge, and lets some backdrop through.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Patch Take(Closeup closeup, Pose pose, int radius, float clearChange)
    {
        var patch = new Patch(radius);
        int side = patch.Side;
        Span<Vector4> seen = stackalloc Vector4[side * side],
            behind = stackalloc Vector4[side * side];
        Span<float> sizes = stackalloc float[side * side];
        closeup.Sample(patch, pose, seen, behind);
        for (int i = 0; i < sizes.Length; i++)
            sizes[i] = seen[i].Length();
        for (int y = 0, i = 0; y < side; y++)
        {
            for (int x = 0; x < side; x++, i++)
            {
                float full = clearChange;
                for (int down = Math.Max(0, y - 1); down < Math.Min(side, y + 2); down++)
                {
                    for (int across = Math.Max(0, x - 1); across < Math.Min(side, x + 2); across++)
                        full = float.MaxNative(full, sizes[down * side + across]);
                }
                patch.Cells[i] = seen[i] + sizes[i] / full * behind[i];
            }
        }
        return patch;
    }

    /// <summary>The median colour on a circle.</summary>
    public static Vector4 ColorAround(Raster frame, Point middle, double radius)
    {
        Point color = Point.Median(
            Numbers.Generate(RimSamples, i => frame.ColorAt(middle + radius * Point.Along(Math.Tau * i / RimSamples)))
        );
        return new Vector4((float)color.X, (float)color.Y, (float)color.Z, 0);
    }
}
