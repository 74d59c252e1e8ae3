using CableFit.Core.Observation;

namespace CableFit.Core.Stereo;

/// <summary>
/// How far a clip's markers have travelled by each time. A cable at rest says nothing about a camera.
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
        (times, travel) = (tracks.Times, Numbers.RunningSums(Numbers.Generate(tracks.Rows, Travel)));
    }

    public Interval Whole => new(times[0], times[^1]);

    /// <summary>The times that another clip has too, if its clock is behind by some offset.</summary>
    public Interval SharedWith(Odometer other, double offset) =>
        new(Math.Max(times[0], other.times[0] + offset), Math.Min(times[^1], other.times[^1] + offset));

    /// <summary>Of the whole travel.</summary>
    public double ShareBetween(double from, double to) => (At(to) - At(from)) / travel[^1];

    /// <summary>Times with the same travel from each to the next.</summary>
    public double[] Spread(Interval part, int count)
    {
        var (first, last) = (At(part.Low), At(part.High));
        return Numbers.Generate(count, i =>
            Numbers.Interpolate(travel, times, double.Lerp(first, last, (i + 0.5) / count))
        );
    }

    private double At(double time) => Numbers.Interpolate(times, travel, time);
}
