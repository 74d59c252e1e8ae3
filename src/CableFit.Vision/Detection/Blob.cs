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

    /// <summary>Which of the markers' colours it has.</summary>
    public byte Label { get; init; }

    /// <summary>Whether something of this colour is in this place all through the video.</summary>
    public bool IsStill { get; init; }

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
