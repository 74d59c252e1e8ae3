using System.Runtime.CompilerServices;

namespace CableFit.Core.Observation;

/// <summary>A model's motion at even times, so close that any camera's own instants can be read from it.</summary>
/// <param name="samples">At <see cref="TimesFor"/>.</param>
/// <param name="rig">That moved so.</param>
internal sealed class SampledMotion(Tracks samples, Rig rig)
{
    // A cubic through three samples to a frame follows all that a camera can see. A quick camera needs fewer: these
    // many to a swing follow its tenth mode to a ten-thousandth.
    private const double SamplesInFrame = 3,
        MostSamplesInPeriod = 300;

    private readonly double first = samples.Times[0],
        rate = (samples.Rows - 1) / samples.Duration;
    private readonly double[] shares = Array.ConvertAll(rig.Markers, distance => distance / rig.Markers[^1]);

    public static double[] TimesFor(Interval times, CameraClip[] clips)
    {
        double frame = clips.Min(clip => clip.Survey.Tracks.Interval);
        double step = Math.Max(frame / SamplesInFrame, clips.Min(clip => clip.Survey.Period) / MostSamplesInPeriod);
        return Numbers.Spaced(times.Low, times.High, Cubic.Points + (int)((times.High - times.Low) / step));
    }

    /// <summary>Where a camera's tracks would be in one frame, if this motion were the truth.</summary>
    /// <param name="camera">In the model's axes.</param>
    /// <param name="isLine">Whether its points are taken along the cable's line.</param>
    /// <param name="time">Of the frame, on its own clock.</param>
    /// <param name="phases">When it read each marker's row.</param>
    /// <param name="pixels">Gets one for each marker.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Show(PlacedCamera camera, bool isLine, double time, ReadOnlySpan<double> phases, Span<Point> pixels)
    {
        time += camera.Offset;
        for (int marker = 0; marker < pixels.Length; marker++)
            pixels[marker] = camera.ToPixel(At(time + camera.Readout * phases[marker], marker));
        if (!isLine)
            return;
        Point root = rig.Ends.RootDrive?.End.At(time + camera.Readout * phases[0]).Position ?? default;
        var line = new CableCurve(shares, pixels, camera.ToPixel(root));
        for (int marker = 0; marker < pixels.Length; marker++)
            pixels[marker] = line.Along(shares[marker]);
    }

    public Tracks At(double[] times) =>
        new(
            times,
            samples.Markers,
            Numbers.Generate(times.Length * samples.Markers, i => At(times[i / samples.Markers], i % samples.Markers)),
            samples.Dimensions
        );

    // Lagrange's cubic for even knots.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Point At(double time, int marker)
    {
        double place = (time - first) * rate;
        int row = (int)Math.Clamp(place, 1, samples.Rows - 3);
        double u = place - row;
        return -u * (u - 1) * (u - 2) / 6 * samples[row - 1, marker]
            + (u + 1) * (u - 1) * (u - 2) / 2 * samples[row, marker]
            - (u + 1) * u * (u - 2) / 2 * samples[row + 1, marker]
            + (u + 1) * u * (u - 1) / 6 * samples[row + 2, marker];
    }
}
