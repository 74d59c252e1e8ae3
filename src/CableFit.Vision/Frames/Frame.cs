namespace CableFit.Vision.Frames;

/// <summary>One frame of the part that is used.</summary>
/// <param name="Row">From 0.</param>
/// <param name="Time">In true seconds.</param>
/// <param name="Pixels">The region, turned as it is stored. It is valid only during the call.</param>
/// <param name="ToUpright">From its pixels to those of the whole upright frame, which are the user's.</param>
/// <param name="Shake">How that frame has moved against the first; null if the camera was lost.</param>
internal sealed record Frame(int Row, double Time, FramePixels Pixels, Similarity ToUpright, Similarity? Shake)
{
    /// <summary>From its pixels to those of an upright camera that stands still.</summary>
    public Similarity? ToSteady => Shake is { } shake ? ToUpright.Then(shake.Inverse) : null;
}

/// <summary>Something that is shown a clip's frames in order.</summary>
internal interface IViewer
{
    /// <summary>
    /// Shown each frame before <see cref="Look"/>, and also the clip's first even if that is not in the part that is
    /// used.
    /// </summary>
    /// <param name="pixels">As in a <see cref="Frame"/>.</param>
    /// <param name="row">The next to be looked at.</param>
    void Prepare(FramePixels pixels, int row) { }

    /// <returns>
    /// For each thing that it follows, where that is in the frame's picture. Interlacing is looked for there.
    /// </returns>
    IEnumerable<Point[]> Look(Frame frame);
}
