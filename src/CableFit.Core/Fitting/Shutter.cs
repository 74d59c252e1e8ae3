namespace CableFit.Core.Fitting;

/// <summary>The instants at which a model is sampled for some rows. A rolling shutter sees each marker when it reads that marker's row.</summary>
internal sealed class Shutter
{
    private readonly Tracks rows;
    private readonly double[]? phases;
    private readonly double spread;

    public Shutter(Recording recording, Tracks rows, CableModel model)
    {
        (this.rows, Times) = (rows, rows.Times);
        if (recording.Footage is not { } footage || !model.Has(Parameter.ReadoutTime))
            return;

        // Three samples a frame, and a parabola through them, serve any readout time up to the frame's own.
        spread = 0.45 * rows.Times.Differences().Append(recording.Tracks.Interval).Min();
        Times = [.. rows.Times.SelectMany(time => new[] { time - spread, time, time + spread })];
        phases = Array.ConvertAll(
            rows.Map((row, point) => recording.ToFrame(recording.Tracks.RowsBefore(rows.Times[row]), point)).Points,
            pixel => pixel.IsSeen ? footage.ReadoutPhase(pixel) : 0
        );
    }

    public double[] Times { get; }

    /// <summary>The model's markers as the camera saw them, from their positions at <see cref="Times"/>.</summary>
    public Tracks Expose(Tracks sampled, CableModel model)
    {
        if (phases is null)
            return sampled;
        double readout = model.Value(Parameter.ReadoutTime);
        return new Tracks(rows.Times, rows.Markers, Numbers.Generate(phases.Length, i =>
            {
                var (row, marker) = Math.DivRem(i, rows.Markers);
                var (before, now, after, x) = (
                    sampled[3 * row, marker],
                    sampled[3 * row + 1, marker],
                    sampled[3 * row + 2, marker],
                    phases[i] * readout / spread
                );
                return now + x / 2 * (after - before) + x * x / 2 * (after + before - 2 * now);
            }));
    }
}
