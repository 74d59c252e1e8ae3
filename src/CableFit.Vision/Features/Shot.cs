using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CableFit.Vision.Background;

namespace CableFit.Vision.Features;

/// <summary>A frame on the canvas, which knows in which of its tiles it differs from the background.</summary>
internal sealed class Shot(Scenery scenery)
{
    public const int TileSide = 16;

    // Among a tile's hundreds of bytes, noise alone reaches this many times its usual sum over three of them. The
    // limits keep out what compression leaves, and keep in a faint feature.
    private const double ChangeInNoises = 1.5,
        LeastChangeLevels = 10,
        MostChangeLevels = 20;

    private readonly int tilesAcross = (scenery.Canvas.Width + TileSide - 1) / TileSide;
    private readonly byte noticeable = (byte)
        Math.Clamp(ChangeInNoises * scenery.Noise, LeastChangeLevels, MostChangeLevels);
    private List<int>? changed;

    public Raster Picture { get; } = scenery.Background.Copy();

    public int Row { get; private set; }

    public double Time { get; private set; }

    /// <summary>They are only looked for when they are asked for, which most frames are spared.</summary>
    public List<int> ChangedTiles => changed ??= FindChanges();

    /// <summary>Says that the picture now shows another frame.</summary>
    public void Renew(int row, double time, List<int>? changedTiles = null) =>
        (Row, Time, changed) = (row, time, changedTiles);

    /// <summary>In pixels. The last tile of a row or a column overlaps the one before it.</summary>
    public (int Left, int Top) Corner(int tile) =>
        (
            Math.Min(tile % tilesAcross * TileSide, Picture.Width - TileSide),
            Math.Min(tile / tilesAcross * TileSide, Picture.Height - TileSide)
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<int> FindChanges()
    {
        List<int> tiles = [];
        var (own, usual, rowBytes) = (Picture.Bytes, scenery.Background.Bytes, 3 * Picture.Width);
        int count = tilesAcross * ((Picture.Height + TileSide - 1) / TileSide);
        for (int tile = 0; tile < count; tile++)
        {
            var (left, top) = Corner(tile);
            Vector128<byte> most = default;
            for (int row = 0, first = top * rowBytes + 3 * left; row < TileSide; row++, first += rowBytes)
            {
                for (int i = first; i < first + 3 * TileSide; i += Vector128<byte>.Count)
                {
                    Vector128<byte> one = Vector128.Create(own, i),
                        other = Vector128.Create(usual, i);
                    most = Vector128.Max(most, Vector128.Max(one, other) - Vector128.Min(one, other));
                }
            }
            if (Vector128.GreaterThanAny(most, Vector128.Create(noticeable)))
                tiles.Add(tile);
        }
        return tiles;
    }
}
