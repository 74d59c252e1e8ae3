using OpenCvSharp;

namespace CableFit.Vision.Frames;

/// <summary>Pictures that have no times of their own: a folder's files, or the pages of a stack.</summary>
internal abstract class PictureSeries : FrameReader
{
    // More unreadable pictures in a row than this are no mishap, but the wrong files.
    private const int MostDamagedInARow = 3;

    private readonly double[] times;
    private int index = -1;
    private Size? size;
    private Depth? depth;

    /// <param name="clip">With its rate or its times.</param>
    /// <param name="numbers">Of the frames, from 0. One is missing where a frame was dropped.</param>
    /// <param name="kind">What it is, for a message.</param>
    protected PictureSeries(Clip clip, double[] numbers, string kind)
    {
        if (clip.Times is null && clip.Rate is null)
            throw new InputException(
                $"{clip.Path}: {kind} has no times. "
                    + $"Give {Keys.RecordingRate} (--rate), or a CSV of times in {Keys.RecordingTimes} (--times).",
                Keys.RecordingRate,
                Keys.RecordingTimes
            );
        times = clip.Times ?? Array.ConvertAll(numbers, number => number / clip.Rate!.Value);
        if (times.Length != numbers.Length)
            throw clip.TimesDoNotMatch(Invariant($"{numbers.Length}"));
    }

    public override bool Advance()
    {
        index++;
        if (index >= times.Length)
            return false;
        Time = times[index];
        return true;
    }

    public override bool Decode(FramePixels into)
    {
        using Mat frame = Load(index) ?? StandIn();
        size ??= frame.Size();
        if (frame.Size() != size)
            throw new InputException(
                $"{NameOf(index)} is not the size of the frames before it. Keep only one recording's frames together."
            );
        int[] samples = [0, times.Length / 2, times.Length - 1];
        depth ??= frame.Depth() == MatType.CV_8U ? new Depth(1) : Depth.Of(samples.Select(Load).OfType<Mat>());
        depth.Value.Reduce(frame, into.Replace());
        return true;
    }

    public override bool Seek(double time)
    {
        index = times.Count(own => own < time) - 1;
        return true;
    }

    /// <summary>Grey, or blue, green and red, of any depth. Null if it is damaged.</summary>
    protected abstract Mat? Load(int frame);

    protected abstract string NameOf(int frame);

    // A neighbour keeps a damaged frame's place, so that the later frames keep their numbers.
    private Mat StandIn()
    {
        IEnumerable<int> neighbours = Enumerable
            .Range(1, MostDamagedInARow)
            .Select(step => index < MostDamagedInARow ? index + step : index - step);
        Mat? neighbour = neighbours
            .Where(frame => frame < times.Length)
            .Select(Load)
            .FirstOrDefault(picture => picture is not null);
        StandIns.Add(Time);
        return neighbour
            ?? throw new InputException(
                $"{NameOf(index)} cannot be read as a picture, nor can the ones next to it. Copy the frames again."
            );
    }
}
