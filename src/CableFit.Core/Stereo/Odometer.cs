using CableFit.Core.Observation;

namespace CableFit.Core.Stereo;

/// <summary>
/// How far a clip's markers have travelled by each time, in cable lengths. A cable at rest says nothing about a camera.
/// </summary>
internal sealed class Odometer
{
    // A shorter step than this, in standard deviations of the noise, is no travel.
    private const double LeastStepInNoise = 3;

    // In pixels. It keeps the travel rising, so that each has one time.
    private const double Creep = 1e-6;

    private readonly double[] times,
        travel;

    public Odometer(CameraClip clip)
    {
        Tracks tracks = clip.Survey.Tracks;
        double Step(int row) =>
            Enumerable
                .Range(0, tracks.Markers)
                .Select(marker => tracks[row, marker].DistanceTo(tracks[row - 1, marker]))
                .Median();
        double Travel(int row) => row == 0 ? 0 : double.MaxNumber(Creep, Step(row) - LeastStepInNoise * clip.Noise);
        times = tracks.Times;
        travel = Numbers.RunningSums(Numbers.Generate(tracks.Rows, row => Travel(row) / clip.Extent));
    }

    public Interval Whole => new(times[0], times[^1]);

    /// <summary>The times that another clip has too, if its clock is behind by some offset.</summary>
    public Interval SharedWith(Odometer other, double offset) =>
        new(Math.Max(times[0], other.times[0] + offset), Math.Min(times[^1], other.times[^1] + offset));

    /// <summary>Of the whole travel.</summary>
    public double ShareBetween(double from, double to) => (At(to) - At(from)) / travel[^1];

    /// <summary>Some of those times, with the same travel from each to the next.</summary>
    /// <remarks>
    /// Both clips' travel counts. Or else all the times could fall into the last few frames before one cable stops,
    /// and those fit anything.
    /// </remarks>
    public double[] SpreadWith(Odometer other, double offset, int count)
    {
        double[] knots = KnotsIn(SharedWith(other, offset));
        double[] both = Array.ConvertAll(knots, time => At(time) + other.At(time - offset));
        return Numbers.Generate(count, i =>
            Numbers.Interpolate(both, knots, double.Lerp(both[0], both[^1], (i + 0.5) / count))
        );
    }

    /// <summary>
    /// 1 if the two cables move at the same times, and 0 if either is at rest whenever the other moves.
    /// </summary>
    public double InStepWith(Odometer other, double offset)
    {
        double[] knots = KnotsIn(SharedWith(other, offset));
        double[] Progress(Odometer one, double behind)
        {
            double[] travelled = Array.ConvertAll(knots, time => one.At(time - behind));
            return Array.ConvertAll(travelled, now => (now - travelled[0]) / (travelled[^1] - travelled[0]));
        }
        return 1 - Progress(this, 0).Zip(Progress(other, offset), (own, theirs) => Math.Abs(own - theirs)).Max();
    }

    private double[] KnotsIn(Interval part) =>
        [part.Low, .. times.Where(time => time > part.Low && time < part.High), part.High];

    private double At(double time) => Numbers.Interpolate(times, travel, time);
}
