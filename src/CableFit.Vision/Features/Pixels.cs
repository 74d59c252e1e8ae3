using System.Numerics;
using System.Runtime.CompilerServices;

namespace CableFit.Vision.Features;

/// <summary>Colours as vectors of blue, green, red and a spare fourth part.</summary>
internal static class Pixels
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector4 At(byte[] bytes, int first) => new(bytes[first], bytes[first + 1], bytes[first + 2], 0);

    /// <summary>A blend of the four nearest cells of a square grid; zero beyond it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector4 Between(Vector4[] grid, int side, float x, float y)
    {
        if (!(x >= 0 && y >= 0 && x < side - 1 && y < side - 1))
            return default;
        var (left, top) = ((int)x, (int)y);
        int first = top * side + left;
        return Vector4.Lerp(
            Vector4.Lerp(grid[first], grid[first + 1], x - left),
            Vector4.Lerp(grid[first + side], grid[first + side + 1], x - left),
            y - top
        );
    }

    /// <summary>What a cover adds to a backdrop.</summary>
    /// <param name="backdrop">
    /// Its fourth part is 1. Beyond the frame's edge it is all zero, and so is the change.
    /// </param>
    /// <param name="cover">A colour times an opacity, and that opacity.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector4 ChangeTo(Vector4 backdrop, Vector4 cover) => backdrop.W * cover - cover.W * backdrop;

    /// <summary>From squared lengths: 0 for the same two changes, and 1 for two that have nothing in common.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Mismatch(Vector4 difference, Vector4 both) =>
        (Vector4.Sum(difference) + Numbers.Tiny) / (Vector4.Sum(both) + Numbers.Tiny);
}
