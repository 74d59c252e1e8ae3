namespace CableFit.Core.Observation;

/// <summary>
/// The instants at which a model is sampled for some rows. A rolling shutter sees each marker when it reads that
/// marker's row.
/// </summary>
/// <remarks>Three samples a frame, and a parabola through them, serve any readout time up to the frame's own.</remarks>
internal sealed class Shutter
{
    // Of the time between frames. Just under half, so that the samples of neighbouring frames stay in order.
    private const double SpreadShare = 0.45;

    private readonly Tracks rows;

    // For each point, when its row of pixels is read; null for a shutter that reads all at once.
    private readonly double[]? phases;

    // From a frame's middle sample to each of the others.
    private readonly double spread;

    private Shutter(Tracks rows, double[]? phases, double spread)
    {
        (this.rows, this.phases, this.spread) = (rows, phases, spread);
        Times = phases is null
            ? rows.Times
            : [.. rows.Times.SelectMany(time => new[] { time - spread, time, time + spread })];
    }

    public double[] Times { get; private init; }

    /// <summary>One that reads all its pixels at once.</summary>
    public static Shutter Global(Tracks rows) => new(rows, phases: null, spread: 0);

    /// <summary>One that gives the samples as they are, for cameras that each have their own instants.</summary>
    public static Shutter Sampling(Tracks rows, double[] times) => new(rows, phases: null, spread: 0) { Times = times };

    /// <param name="recording">Whose shutter it is.</param>
    /// <param name="rows">Some or all of its tracks.</param>
    /// <param name="model">Says whether the shutter rolls.</param>
    public static Shutter Of(Recording recording, Tracks rows, CableModel model)
    {
        if (recording.Footage is not { } footage || !model.Has(Parameter.ReadoutTime))
            return Global(rows);
        Tracks pixels = rows.Map(
            (row, point) => recording.ToFrame(recording.Tracks.RowsBefore(rows.Times[row]), point)
        );
        double[] phases = Array.ConvertAll(pixels.Points, pixel => pixel.IsSeen ? footage.ReadoutPhase(pixel) : 0);
        return new Shutter(
            rows,
            phases,
            SpreadShare * rows.Times.Differences().Append(recording.Tracks.Interval).Min()
        );
    }

    /// <summary>The model's markers as the camera saw them, from their positions at <see cref="Times"/>.</summary>
    public Tracks Expose(Tracks sampled, CableModel model)
    {
        if (phases is null)
            return sampled;
        double readout = model.Value(Parameter.ReadoutTime);
        Point Seen(int point)
        {
            var (row, marker) = Math.DivRem(point, rows.Markers);
            var (before, now, after) = (
                sampled[3 * row, marker],
                sampled[3 * row + 1, marker],
                sampled[3 * row + 2, marker]
            );
            double lag = phases[point] * readout / spread;
            return now + lag / 2 * (after - before) + lag * lag / 2 * (after + before - 2 * now);
        }
        return new Tracks(rows.Times, rows.Markers, Numbers.Generate(phases.Length, Seen));
    }
}
