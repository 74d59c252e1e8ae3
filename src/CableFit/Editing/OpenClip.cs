using CableFit.Vision;

namespace CableFit.Editing;

/// <summary>A whole recording's times and, if it is footage, its frames.</summary>
internal sealed class OpenClip : IDisposable
{
    private readonly FrameViewer? frames;

    /// <summary>Of a tracks file.</summary>
    public OpenClip(double[] times) => Overview = new ClipOverview("", 0, 0, Shown.WithinLimit(times));

    public OpenClip(string stamp, FrameViewer frames) =>
        (this.frames, Overview) = (frames, new ClipOverview(stamp, frames.Width, frames.Height, frames.Times));

    public ClipOverview Overview { get; }

    public byte[] Jpeg(int frame)
    {
        if (frames is null)
            throw new InputException("A tracks file has no pictures.");
        if (frame < 0 || frame >= frames.Times.Length)
            throw new InputException("The recording has no such frame.");
        return frames.Jpeg(frame);
    }

    public void Dispose() => frames?.Dispose();
}
