using System.Runtime.CompilerServices;

namespace CableFit.Core.Observation;

/// <summary>The frames of all the cameras in one table, which a fit compares a model with.</summary>
/// <remarks>
/// A row has each camera's markers in turn, from the frame that it took nearest to the row's time, or none. So errors
/// that the cameras share stand together. Each point is still modelled at its own instant. A camera's pixels are
/// scaled so that all have the same noise, which is <see cref="Filming.Noise"/>.
/// </remarks>
internal sealed class Sightings
{
    private readonly Filming filming;
    private readonly int markers;

    // By row and then camera, on that camera's clock; NaN for no frame.
    private readonly double[] frameTimes;

    // Point by point.
    private readonly double[] phases;

    public Sightings(Filming filming)
    {
        CameraClip[] clips = filming.Clips;
        (this.filming, markers) = (filming, clips[0].Clean.Markers);
        var (from, duration) = (filming.Used.Low, filming.Used.High - filming.Used.Low);
        double step = Math.Max(clips.Min(clip => clip.Survey.Tracks.Interval), duration / Surveyor.MostRowsOf(markers));
        int rows = (int)Math.Round(duration / step) + 1;
        frameTimes = Numbers.Generate(rows * clips.Length, _ => double.NaN);
        phases = new double[frameTimes.Length * markers];
        Point[] points = Numbers.Generate(phases.Length, _ => Point.Unseen);
        foreach (var (camera, clip) in clips.Index())
        {
            Tracks own = clip.Recording.Tracks;
            foreach (var (frame, row) in RowsOfFrames(camera, step).TakeWhile(one => one.Row < rows))
            {
                int cell = row * clips.Length + camera;
                frameTimes[cell] = own.Times[frame];
                for (int marker = 0; marker < markers; marker++)
                {
                    points[cell * markers + marker] = UnitOf(camera) * own[frame, marker];
                    phases[cell * markers + marker] = clip.ReadoutPhase(own[frame, marker]);
                }
            }
        }

        Rows = new Tracks(Numbers.Generate(rows, row => from + row * step), clips.Length * markers, points);
    }

    public Tracks Rows { get; }

    /// <summary>What one of a camera's pixels is in <see cref="Rows"/>.</summary>
    public double UnitOf(int camera) => filming.Noise / filming.Clips[camera].Noise;

    /// <summary>At which a model is sampled for the first rows.</summary>
    public double[] SampleTimes(int rows)
    {
        int cameras = filming.Clips.Length;
        double last = frameTimes
            .Take(rows * cameras)
            .Select((time, cell) => time + filming.Cameras[cell % cameras].Offset)
            .Quantile(1);
        return SampledMotion.TimesFor(new Interval(Rows.Times[0], last), filming.Clips);
    }

    /// <summary>Point by point, where the first rows would be if a motion and some cameras were the truth.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Point[] Predicted(SampledMotion motion, PlacedCamera[] cameras, int rows)
    {
        var predicted = new Point[rows * Rows.Markers];
        for (int cell = 0; cell < rows * cameras.Length; cell++)
        {
            if (double.IsNaN(frameTimes[cell]))
                continue;
            int camera = cell % cameras.Length;
            Span<Point> pixels = predicted.AsSpan(cell * markers, markers);
            bool isLine = filming.Clips[camera].Recording.IsLine;
            motion.Show(cameras[camera], isLine, frameTimes[cell], phases.AsSpan(cell * markers, markers), pixels);
            double unit = UnitOf(camera);
            foreach (ref Point pixel in pixels)
                pixel = unit * pixel;
        }

        return predicted;
    }

    // A frame whose row is taken goes into the next, and is left out if that is taken too.
    private IEnumerable<(int Frame, int Row)> RowsOfFrames(int camera, double step)
    {
        Tracks own = filming.Clips[camera].Recording.Tracks;
        int last = -1;
        foreach (var (frame, time) in own.Times.Index().Where(one => filming.Uses(camera, one.Item)))
        {
            int nearest = (int)Math.Round((time + filming.Cameras[camera].Offset - filming.Used.Low) / step);
            if (nearest < last || !own.Row(frame).ToArray().Any(point => point.IsSeen))
                continue;
            last = Math.Max(nearest, last + 1);
            yield return (frame, last);
        }
    }
}
