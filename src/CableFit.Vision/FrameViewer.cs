using CableFit.Vision.Frames;
using OpenCvSharp;

namespace CableFit.Vision;

/// <summary>
/// Any frame of a clip as an upright JPEG. A decoder's seeking is not exact, so each frame is known by its time in one
/// full reading.
/// </summary>
internal sealed class FrameViewer : IDisposable
{
    // A 4K frame at full size, with so little loss that a marker can be placed on it.
    private const int LongestSide = 4096,
        Quality = 90;

    // Someone who steps back will step back again, and each seek decodes from a key frame.
    private const int KeptBehind = 10,
        WorthSeeking = 60;

    // A seek may land a frame or two late.
    private const int SeekMargin = 3;

    // Some hundreds of frames.
    private const long MostBytes = 128 << 20;

    private readonly Clip clip;
    private readonly OrderedDictionary<int, byte[]> kept = [];
    private readonly Lock gate = new();
    private FrameReader? reader;
    private int position = -1;
    private bool maySeek;
    private bool isDisposed;

    private FrameViewer(Clip clip, double[] times, Size size, bool maySeek)
    {
        (this.clip, this.maySeek) = (clip, maySeek);
        (Times, Width, Height) = (times, size.Width, size.Height);
    }

    public double[] Times { get; }

    public int Width { get; }

    public int Height { get; }

    /// <summary>Reads the whole clip once, whatever part of it is used.</summary>
    public static FrameViewer Open(Clip clip, Action<double> progress, CancellationToken cancellation)
    {
        using FrameReader whole = FrameReader.Open(clip);
        using var first = new FramePixels();
        var times = new List<double>();
        while (times.Count < Limits.Rows && whole.Advance() && (times.Count > 0 || whole.Decode(first)))
        {
            cancellation.ThrowIfCancellationRequested();
            progress(whole.StatedDuration > 0 ? Math.Min(1, whole.Time / whole.StatedDuration) : 0);
            times.Add(whole.Time);
        }
        if (times.Count < 2)
            throw clip.NoFrames();
        return new FrameViewer(clip, [.. times], whole.Upright(first.Size), maySeek: whole.UntimedFrames == 0);
    }

    public byte[] Jpeg(int frame)
    {
        lock (gate)
        {
            if (isDisposed)
                throw new OperationCanceledException();
            if (!kept.ContainsKey(frame) && !TryRead(frame))
            {
                (maySeek, position) = (false, int.MaxValue);
                if (!TryRead(frame))
                    throw new InputException(
                        Invariant(
                            $"{clip.Path}: frame {frame + 1} cannot be decoded. Trim the recording to leave it out."
                        )
                    );
            }
            return kept[frame];
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            isDisposed = true;
            reader?.Dispose();
        }
    }

    private bool TryRead(int frame)
    {
        int first = frame < position && position - frame < 2 * KeptBehind ? Math.Max(0, frame - KeptBehind) : frame;
        if (reader is null || frame <= position || first - position > WorthSeeking)
            MoveBefore(first);
        using var stored = new FramePixels();
        while (position < frame)
        {
            position++;
            if (!reader!.Advance() || reader.Time != Times[position])
                return false;
            if (position >= first && reader.Decode(stored))
            {
                using Mat upright = reader.Upright(stored.Whole(), LongestSide);
                kept[position] = Evidence.ToJpeg(upright, Quality);
            }
        }
        while (kept.Values.Sum(jpeg => (long)jpeg.Length) > MostBytes)
            kept.RemoveAt(0);
        return kept.ContainsKey(frame);
    }

    private void MoveBefore(int frame)
    {
        if (maySeek && frame > SeekMargin)
        {
            reader ??= FrameReader.Open(clip);
            if (reader.Seek(Times[frame - SeekMargin]))
            {
                int found = reader.Advance() ? Array.BinarySearch(Times, reader.Time) : -1;
                position = found < 0 ? int.MaxValue : found;
            }
        }
        if (reader is not null && position < frame)
            return;
        reader?.Dispose();
        (reader, position) = (null, -1);
        reader = FrameReader.Open(clip);
    }
}
