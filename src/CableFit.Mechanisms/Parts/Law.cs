using MathNet.Numerics.Interpolation;

namespace CableFit.Mechanisms.Parts;

/// <summary>What a law may depend on.</summary>
/// <param name="Time">On the laws' clock.</param>
/// <param name="LoadTime">
/// Any time between the same two jumps of the loads, which says which side of one is meant.
/// </param>
/// <param name="Measures">As <see cref="Mechanism.MeasureOf"/> lists them; null for a law of time alone.</param>
internal readonly record struct Instant(double Time, double LoadTime, double[]? Measures = null)
{
    public static implicit operator Instant(double time) => new(time, time);
}

/// <summary>How a drive, a target or an effort goes.</summary>
/// <param name="At">Gives its value.</param>
internal sealed record Law(Func<Instant, Jet> At)
{
    // Of a table's spacing. A time that is past its end by less is that end, but for rounding.
    private const double Rounding = 1e-6;

    /// <summary>The times at which it, or its acceleration, is known to jump.</summary>
    public double[] Corners { get; init; } = [];

    /// <summary>Zero before the first time, and then each value until the next.</summary>
    public static Law Steps(Schedule schedule) => new(now => schedule.At(now.LoadTime).X) { Corners = schedule.Times };

    /// <summary>The cubic spline through two or more values, at rest before the first and after the last.</summary>
    public static Law Through(double[] times, double[] values)
    {
        const SplineBoundaryCondition Slope = SplineBoundaryCondition.FirstDerivative;
        var spline = CubicSpline.InterpolateBoundariesSorted(times, values, Slope, 0, Slope, 0);
        Jet At(Instant now)
        {
            if (now.LoadTime < times[0] || now.LoadTime > times[^1])
                return now.LoadTime < times[0] ? values[0] : values[^1];
            return new Jet(
                spline.Interpolate(now.Time),
                spline.Differentiate(now.Time),
                spline.Differentiate2(now.Time)
            );
        }
        return new Law(At) { Corners = [times[0], times[^1]] };
    }

    /// <summary>
    /// The quintics that have the same value, rate and acceleration as evenly spaced samples from time 0.
    /// </summary>
    public static Law Sampled(double spacing, Jet[] samples) =>
        new(now =>
        {
            double place = now.Time / spacing;
            if (place > samples.Length - 1 + Rounding)
                return samples[^1].Value;
            int span = Math.Clamp((int)place, 0, samples.Length - 2);
            var (from, to) = (samples[span], samples[span + 1]);
            var s = new Jet(place - span, 1 / spacing);
            Jet r = 1 - s;
            Jet Near(Jet end, Jet share, double step) =>
                step * share * ((1 + 3 * share) * end.Rate + step / 2 * share * end.Acceleration);
            return from.Value
                + s * s * s * (10 + s * (6 * s - 15)) * (to.Value - from.Value)
                + r * r * r * Near(from, s, spacing)
                + s * s * s * Near(to, r, -spacing);
        });
}
