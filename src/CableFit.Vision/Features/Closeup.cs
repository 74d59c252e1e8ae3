using System.Numerics;
using System.Runtime.CompilerServices;
using CableFit.Vision.Background;

namespace CableFit.Vision.Features;

/// <summary>A square of a frame in slightly blurred cells, as a backdrop and the frame's change to it.</summary>
/// <param name="scenery">Has the backdrop.</param>
/// <param name="cell">
/// A cell's side in pixels. Large features have large cells, so that all cost about the same.
/// </param>
internal sealed class Closeup(Scenery scenery, int cell)
{
    // So many pixels each way give a large cell's mean well enough.
    private const int MostSamples = 3;

    private Vector4[] change = [],
        backdrop = [],
        scratch = [];
    private int left,
        top,
        side;

    public int Cell => cell;

    /// <param name="frame">On the canvas.</param>
    /// <param name="middle">In its pixels.</param>
    /// <param name="half">In cells.</param>
    /// <param name="plain">A colour in place of the background, for a feature that is itself a part of that.</param>
    public void Cut(Raster frame, Point middle, int half, Vector4? plain)
    {
        side = 2 * half + 1;
        (left, top) = (FirstPixel(middle.X), FirstPixel(middle.Y));
        if (change.Length < side * side)
            (change, backdrop, scratch) = (
                new Vector4[side * side],
                new Vector4[side * side],
                new Vector4[side * side]
            );
        Fill(frame, plain);
        Blur(change);
        Blur(backdrop);

        int FirstPixel(double place) => (int)Math.Round(place - (cell - 1) / 2.0) - half * cell;
    }

    /// <summary>The place of a cell, counted from the middle one.</summary>
    public Point PlaceOf(int x, int y) =>
        new(left + (side / 2 + x + 0.5) * cell - 0.5, top + (side / 2 + y + 0.5) * cell - 0.5);

    public (int X, int Y) CellOf(Point place)
    {
        var (x, y) = (place - PlaceOf(0, 0)) / cell;
        return ((int)Math.Round(x), (int)Math.Round(y));
    }

    /// <summary>Of a patch that is turned already, with its middle on a cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Mismatch(Patch patch, int x, int y)
    {
        int radius = patch.Radius;
        if (Math.Max(Math.Abs(x), Math.Abs(y)) + radius > side / 2)
            return 1;
        Vector4 difference = default,
            both = default;
        for (int row = -radius; row <= radius; row++)
        {
            var (own, first) = (patch.Index(-radius, row), (side / 2 + y + row) * side + side / 2 + x - radius);
            ReadOnlySpan<Vector4> cells = patch.Cells.AsSpan(own, 2 * radius + 1),
                seen = change.AsSpan(first, cells.Length),
                behind = backdrop.AsSpan(first, cells.Length);
            ReadOnlySpan<float> weights = patch.Weights.AsSpan(own, cells.Length);
            for (int i = 0; i < cells.Length; i++)
            {
                Vector4 expected = Pixels.ChangeTo(behind[i], cells[i]),
                    off = seen[i] - expected;
                difference += weights[i] * off * off;
                both += weights[i] * (seen[i] * seen[i] + expected * expected);
            }
        }
        return Pixels.Mismatch(difference, both);
    }

    /// <summary>The change and the backdrop under each cell of a patch that has this pose.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sample(Patch patch, Pose pose, Span<Vector4> seen, Span<Vector4> behind)
    {
        var (sin, cos) = MathF.SinCos((float)pose.Angle);
        Point middle = (pose.Place - PlaceOf(0, 0)) / cell;
        var (middleX, middleY) = (side / 2 + (float)middle.X, side / 2 + (float)middle.Y);
        for (int y = -patch.Half, i = 0; y <= patch.Half; y++)
        {
            for (int x = -patch.Half; x <= patch.Half; x++, i++)
            {
                float across = Math.Clamp(middleX + cos * x - sin * y, 0, side - 1.001f),
                    down = Math.Clamp(middleY + sin * x + cos * y, 0, side - 1.001f);
                seen[i] = Pixels.Between(change, side, across, down);
                behind[i] = Pixels.Between(backdrop, side, across, down);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(Raster frame, Vector4? plain)
    {
        var (own, usual, width, height) = (frame.Bytes, scenery.Background.Bytes, frame.Width, frame.Height);
        int stride = cell % MostSamples == 0 ? cell / MostSamples : 1;
        float share = (float)(stride * stride) / (cell * cell);
        for (int y = 0, i = 0; y < side; y++)
        {
            for (int x = 0; x < side; x++, i++)
            {
                var (fromX, fromY) = (left + x * cell, top + y * cell);
                if (fromX < 0 || fromY < 0 || fromX > width - cell || fromY > height - cell)
                {
                    change[i] = backdrop[i] = default;
                    continue;
                }
                Vector4 seen = default,
                    behind = default;
                for (int down = stride / 2; down < cell; down += stride)
                {
                    for (int across = stride / 2; across < cell; across += stride)
                    {
                        int first = 3 * ((fromY + down) * width + fromX + across);
                        seen += Pixels.At(own, first);
                        behind += Pixels.At(usual, first);
                    }
                }
                behind = plain ?? share * behind;
                change[i] = share * seen - behind;
                backdrop[i] = behind + Vector4.UnitW;
            }
        }
    }

    // Sharp pictures would match best at whole cells.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Blur(Vector4[] grid)
    {
        int count = side * side;
        for (int i = 1; i < count - 1; i++)
            scratch[i] = 0.5f * grid[i] + 0.25f * (grid[i - 1] + grid[i + 1]);
        for (int i = side + 1; i < count - side - 1; i++)
            grid[i] = 0.5f * scratch[i] + 0.25f * (scratch[i - side] + scratch[i + side]);
    }
}
