using CableFit.Core.Observation;

namespace CableFit.Vision.Detection;

/// <summary>A patch of one colour in one frame. A long video keeps many, hence the floats.</summary>
/// <param name="Position">Its weighted centroid, in pixels.</param>
/// <param name="Mass">
/// Its colour above the background, summed over its pixels. Blur spreads this but hardly changes it.
/// </param>
/// <param name="Contrast">Its strongest colour above the background, from 0 to 255.</param>
/// <param name="Radius">Of a disc with its area.</param>
/// <param name="Hue">Of its mean colour.</param>
internal readonly record struct Blob(Point Position, float Mass, float Contrast, float Radius, float Hue)
{
    // Two parts of one marker are lit alike, to within this factor.
    private const float AlikeContrast = 2;

    // From one frame to another, blur and the background change a patch's mass by less than this factor, and its colour
    // by less than this many levels, summed over the three.
    private const float AlikeMass = 3;
    private const int AlikeColor = 130;

    /// <summary>Its mean blue, green and red, if it was not found by its hue.</summary>
    public (byte Blue, byte Green, byte Red) Color { get; init; }

    /// <summary>Which of the markers' colours it has.</summary>
    public byte Label { get; init; }

    /// <summary>Whether something of this colour is in this place all through the video.</summary>
    public bool IsStill { get; init; }

    public static Blob[] Moved(Blob[] blobs, Func<Point, Point> move) =>
        [.. blobs.Select(blob => blob with { Position = move(blob.Position) }).Where(blob => blob.Position.IsSeen)];

    public static Blob[] Undistorted(Blob[] blobs, Lens? lens) => lens is null ? blobs : Moved(blobs, lens.ToIdeal);

    /// <summary>Whether it could be the same thing in another frame.</summary>
    public bool IsLike(Blob other) =>
        Mass < AlikeMass * other.Mass
        && other.Mass < AlikeMass * Mass
        && Math.Abs(Color.Blue - other.Color.Blue)
            + Math.Abs(Color.Green - other.Color.Green)
            + Math.Abs(Color.Red - other.Color.Red)
            < AlikeColor;

    /// <summary>
    /// Joins patches that lie too close to be two markers: the stripes of a tape, or a disc with a line across it.
    /// </summary>
    public static List<Blob> Joined(List<Blob> blobs)
    {
        for (int i = 0; i < blobs.Count; i++)
        {
            for (int j = i + 1; j < blobs.Count; j++)
            {
                var (a, b) = (blobs[i], blobs[j]);
                bool areApart = (a.Position - b.Position).LengthSquared > Numbers.Square(a.Radius + b.Radius);
                if (areApart || a.Contrast > AlikeContrast * b.Contrast || b.Contrast > AlikeContrast * a.Contrast)
                    continue;
                blobs[i] = new Blob(
                    (a.Mass * a.Position + b.Mass * b.Position) / (a.Mass + b.Mass),
                    a.Mass + b.Mass,
                    Math.Max(a.Contrast, b.Contrast),
                    float.Hypot(a.Radius, b.Radius),
                    (a.Mass > b.Mass ? a : b).Hue
                );
                blobs.RemoveAt(j);
                j = i;
            }
        }
        return blobs;
    }
}
