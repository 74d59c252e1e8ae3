using System.Numerics;
using System.Runtime.CompilerServices;
using CableFit.Vision.Background;

namespace CableFit.Vision.Features;

/// <summary>Looks quickly over the changed parts of a frame for places that are roughly like a patch.</summary>
internal sealed class Scout
{
    // It compares pixels on a grid with about this many steps to the patch's radius, and moves by half a step or so.
    private const double ProbesPerRadius = 3,
        StopsPerRadius = 4;

    // So rough a comparison may be this far off at the right place.
    private const double MostMismatch = 0.65;

    // The probes that change most are compared first, and rule out most places.
    private const int FirstProbes = 3;

    private readonly Raster background;
    private readonly (int X, int Y, Vector4 Cover)[] probes;
    private readonly int stride,
        radius;

    /// <param name="background">The scenery's.</param>
    /// <param name="patch">Turned as it is expected.</param>
    /// <param name="cell">Its cells' side in pixels.</param>
    public Scout(Raster background, Patch patch, int cell)
    {
        (this.background, radius) = (background, patch.Radius * cell);
        stride = Math.Max(1, (int)Math.Round(radius / StopsPerRadius));
        int gap = Math.Max(1, (int)Math.Round(patch.Radius / ProbesPerRadius)),
            last = patch.Radius / gap * gap;
        List<(int X, int Y, Vector4 Cover)> grid = [];
        for (int y = -last; y <= last; y += gap)
        {
            for (int x = -last; x <= last; x += gap)
            {
                if (patch.Weights[patch.Index(x, y)] > 0)
                    grid.Add((x * cell, y * cell, patch.Cells[patch.Index(x, y)]));
            }
        }
        probes = [.. grid.OrderByDescending(probe => probe.Cover.W / (radius + double.Hypot(probe.X, probe.Y)))];
    }

    /// <summary>The places that fit better than any other within the patch's radius, with their mismatches.</summary>
    public List<(Point Place, double Mismatch)> Search(Shot shot, Point middle, double reach)
    {
        List<(Point Place, double Mismatch)> found = [];
        foreach (int tile in shot.ChangedTiles)
        {
            var (left, top) = shot.Corner(tile);
            if (middle.DistanceTo(new Point(left + Shot.TileSide / 2, top + Shot.TileSide / 2)) < reach + Shot.TileSide)
                SearchTile(shot.Picture, left, top, found);
        }
        return Apart(found);
    }

    private List<(Point Place, double Mismatch)> Apart(List<(Point Place, double Mismatch)> found)
    {
        found.Sort((one, other) => one.Mismatch.CompareTo(other.Mismatch));
        List<(Point Place, double Mismatch)> kept = [];
        foreach (var own in found)
        {
            if (!kept.Exists(better => better.Place.DistanceTo(own.Place) < radius))
                kept.Add(own);
        }
        return kept;
    }

    // Only the best place of each quarter of a tile is kept.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SearchTile(Raster frame, int left, int top, List<(Point, double)> found)
    {
        const int Quarter = Shot.TileSide / 2;
        for (int quarter = 0; quarter < 4; quarter++)
        {
            var (fromX, fromY) = (left + quarter % 2 * Quarter, top + quarter / 2 * Quarter);
            var (best, least) = (Point.Unseen, MostMismatch);
            for (int y = (fromY + stride - 1) / stride * stride; y < fromY + Quarter; y += stride)
            {
                for (int x = (fromX + stride - 1) / stride * stride; x < fromX + Quarter; x += stride)
                {
                    if (Mismatch(frame, x, y, FirstProbes) > MostMismatch)
                        continue;
                    double mismatch = Mismatch(frame, x, y, probes.Length);
                    if (mismatch < least)
                        (best, least) = (new Point(x, y), mismatch);
                }
            }
            if (best.IsSeen)
                found.Add((best, least));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Mismatch(Raster frame, int x, int y, int count)
    {
        var (own, usual, width, height) = (frame.Bytes, background.Bytes, frame.Width, frame.Height);
        Vector4 difference = default,
            both = default;
        foreach (var (across, down, cover) in probes.AsSpan(0, count))
        {
            int first = 3 * (Math.Clamp(y + down, 0, height - 1) * width + Math.Clamp(x + across, 0, width - 1));
            Vector4 behind = Pixels.At(usual, first),
                seen = Pixels.At(own, first) - behind,
                expected = Pixels.ChangeTo(behind + Vector4.UnitW, cover);
            difference += (seen - expected) * (seen - expected);
            both += seen * seen + expected * expected;
        }
        return Pixels.Mismatch(difference, both);
    }
}
