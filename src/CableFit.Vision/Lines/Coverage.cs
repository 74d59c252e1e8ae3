using System.Runtime.CompilerServices;
using CableFit.Vision.Background;

namespace CableFit.Vision.Lines;

/// <summary>What a cable looks like.</summary>
/// <param name="Color">Its blue, green and red.</param>
/// <param name="Contrast">Its usual difference from the background, summed over those.</param>
/// <param name="Width">In pixels.</param>
internal sealed record CableLook(Point Color, double Contrast, double Width);

/// <summary>How much of each pixel a cable covers, from 0 to 1, whatever is behind it.</summary>
/// <remarks>
/// Only the pixels that are asked for are worked out, so the cost follows the cable and not the picture.
/// </remarks>
internal sealed class Coverage(Raster picture, Raster background, CableLook look, double noise)
{
    // Before a background of its own colour a cable does not show. It must differ by this share of its usual contrast,
    // and by this many times the noise, to count in full.
    private const double LeastContrastShare = 0.25,
        LeastContrastInNoise = 6;

    // A change away from the cable's colour may be a stripe or a glint on it, but is more often something else.
    private const float OtherColorWeight = 0.35f;

    private readonly byte[] seen = picture.Bytes,
        behind = background.Bytes;
    private readonly int width = picture.Width,
        blue = (int)look.Color.X,
        green = (int)look.Color.Y,
        red = (int)look.Color.Z;
    private readonly float floor = (float)noise,
        leastContrast = (float)Math.Max(LeastContrastShare * look.Contrast, LeastContrastInNoise * noise);

    public CableLook Look => look;

    public Raster Picture => picture;

    public Raster Background => background;

    public Coverage With(CableLook other) => new(picture, background, other, noise);

    public Coverage Before(Raster other) => new(picture, other, look, noise);

    /// <summary>Blended between pixels; 0 outside the picture.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double At(Point place)
    {
        if (!picture.Contains(place))
            return 0;
        var (x, y) = ((int)place.X, (int)place.Y);
        int pixel = y * width + x;
        double above = double.Lerp(Of(pixel), Of(pixel + 1), place.X - x);
        double below = double.Lerp(Of(pixel + width), Of(pixel + width + 1), place.X - x);
        return double.Lerp(above, below, place.Y - y);
    }

    /// <summary>Of the nearest pixel; NaN outside the picture.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Near(float x, float y) =>
        x >= 0 && y >= 0 && x < width - 1 && y < picture.Height - 1
            ? Of((int)(y + 0.5f) * width + (int)(x + 0.5f))
            : float.NaN;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Of(int pixel)
    {
        ReadOnlySpan<byte> now = seen.AsSpan(3 * pixel, 3);
        ReadOnlySpan<byte> usual = behind.AsSpan(3 * pixel, 3);
        var (b, g, r) = (now[0] - usual[0], now[1] - usual[1], now[2] - usual[2]);
        int change = Size(b) + Size(g) + Size(r);
        if (change <= floor)
            return 0;
        var (toB, toG, toR) = (blue - usual[0], green - usual[1], red - usual[2]);
        int towards = Signed(b, toB) + Signed(g, toG) + Signed(r, toR);
        float counted = OtherColorWeight * change + (1 - OtherColorWeight) * Math.Max(0, towards);
        float full = Math.Max(Size(toB) + Size(toG) + Size(toR), leastContrast);
        return Math.Clamp((counted - floor) / (full - floor), 0, 1);
    }

    // Without branches, which noise would make unpredictable.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Signed(int value, int by) => (value ^ (by >> 31)) - (by >> 31);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Size(int value) => Signed(value, value);
}
