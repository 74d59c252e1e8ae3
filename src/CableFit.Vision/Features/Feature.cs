using System.Numerics;
using CableFit.Vision.Background;

namespace CableFit.Vision.Features;

/// <summary>Something to follow, as the clicked frame shows it.</summary>
/// <param name="Place">On the canvas.</param>
/// <param name="Patch">How it looks.</param>
/// <param name="Cell">The side of the patch's cells, in pixels.</param>
/// <param name="Plain">The colour around it, if it moves so little that the background has it too.</param>
internal sealed record Feature(Point Place, Patch Patch, int Cell, Vector4? Plain)
{
    /// <summary>In pixels.</summary>
    public int Radius => Patch.Radius * Cell;

    /// <summary>Whatever is at another place, in a patch of the same size.</summary>
    public Feature At(Point place, Scenery scenery, Raster frame) =>
        this with
        {
            Place = place,
            Patch = new Matcher(scenery, Cell).Take(frame, new Pose(place, 0), Patch.Radius, Plain),
        };
}
