using CableFit.Core.Optimization;

namespace CableFit.Core.Fitting;

/// <summary>A pose and speed in mid-swing: the angles and then the rates at a few places, linear in between.</summary>
/// <param name="Coordinates">The rates are in units of <paramref name="Rate"/>. Then may come the twist, and after a hold a shift of the instant.</param>
/// <param name="Places">As shares of the cable's length, so that any number of links can take the same start.</param>
/// <param name="AngleCount">One for each place, or two in 3D.</param>
/// <param name="Instant">When the cable is in this state.</param>
/// <param name="Rate">The swing's angular frequency.</param>
internal sealed record MeasuredStart(double[] Coordinates, double[] Places, int AngleCount, double Instant, double Rate) : StartEstimate(Coordinates)
{
    /// <summary>Whether the twist between two clamps is a coordinate. No marker shows it, but the bending that follows does.</summary>
    public bool HasTwist { get; init; }

    public override double Time => Instant + Coordinates.ElementAtOrDefault(ShiftIndex) * Math.Tau / Rate;

    public override Axis[] Axes =>
        Numbers.Generate(Coordinates.Length, i => i == ShiftIndex ? InstantAxis : Axis.Unbounded(i < AngleCount ? 0.3 : 1));

    private int ShiftIndex => 2 * AngleCount + (HasTwist ? 1 : 0);

    private double Twist => HasTwist ? Coordinates[2 * AngleCount] : 0;

    /// <summary>The start that passes through a state of this rig at so many places.</summary>
    public static MeasuredStart Through(Rig rig, ChainState state, int count, double time, double rate)
    {
        double[] middles = Middles(rig),
            places = count == rig.Count ? middles : Numbers.Spaced(middles[0], middles[^1], count),
            angles = Resample(middles, state.Angles, places);
        double[] coordinates = [.. angles, .. Resample(middles, state.Rates, places).Select(value => value / rate)];
        return new MeasuredStart(rig.HoldsTwist ? [.. coordinates, 0] : coordinates, places, angles.Length, time, rate) { HasTwist = rig.HoldsTwist };
    }

    public override Start ToStart(Rig rig)
    {
        double[] middles = Middles(rig),
            rates = Array.ConvertAll(Coordinates[AngleCount..(2 * AngleCount)], value => value * Rate);
        return new Start(
            StartShape.Angles,
            Given: new ChainState(Resample(Places, Coordinates[..AngleCount], middles), Resample(Places, rates, middles))
        )
        {
            Clock = rig.Ends.IsDriven || rig.Ends.Onset is not null ? Time : 0,
            Twist = Twist,
        };
    }

    public override IEnumerable<double> Roughness() =>
        Enumerable
            .Range(0, 2 * AngleCount)
            .Where(i => i % Places.Length >= 2)
            .Select(i => (Coordinates[i] - 2 * Coordinates[i - 1] + Coordinates[i - 2]) * (i < AngleCount ? 2 : 0.5))
            .Concat(HasTwist ? [Twist / Math.Tau] : []);

    private static double[] Middles(Rig rig)
    {
        double length = rig.Length;
        return Array.ConvertAll(rig.Middles(), middle => middle / length);
    }

    private static double[] Resample(double[] from, double[] values, double[] to) =>
        [.. values.Chunk(from.Length).SelectMany(block => to.Select(place => Numbers.Interpolate(from, block, place)))];
}
