using CableFit.Core.Optimization;

namespace CableFit.Core.Fitting;

/// <summary>A pose and speed in mid-swing: the angles and then the rates at a few places, linear in between.</summary>
/// <param name="Coordinates">The rates are in units of <paramref name="Rate"/>. Then may come the twist, the frictions, and after a hold a shift of the instant.</param>
/// <param name="Places">As shares of the cable's length, so that any number of links can take the same start.</param>
/// <param name="AngleCount">One for each place, or two in 3D.</param>
/// <param name="Instant">When the cable is in this state.</param>
/// <param name="Rate">The swing's angular frequency.</param>
internal sealed record MeasuredStart(double[] Coordinates, double[] Places, int AngleCount, double Instant, double Rate)
    : StartEstimate(Coordinates)
{
    /// <summary>Whether the twist between two clamps is a coordinate. No marker shows it, but the bending that follows does.</summary>
    public bool HasTwist { get; init; }

    /// <summary>Whether the friction is among the coordinates, as a share of its limit for each angle.</summary>
    public bool HasFriction { get; init; }

    public override double Time => Instant + Coordinates.ElementAtOrDefault(ShiftIndex) * Math.Tau / Rate;

    public override Axis[] Axes => Numbers.Generate(Coordinates.Length, i => i == ShiftIndex ? InstantAxis
            : i >= FirstFriction ? new Axis(-1, 1, 1)
            : Axis.Unbounded(i < AngleCount ? 0.3 : 1));

    private int FirstFriction => 2 * AngleCount + (HasTwist ? 1 : 0);

    private int ShiftIndex => FirstFriction + (HasFriction ? AngleCount : 0);

    private double Twist => HasTwist ? Coordinates[2 * AngleCount] : 0;

    /// <summary>The start that passes through a state of this rig at so many places.</summary>
    public static MeasuredStart Through(Rig rig, ChainState state, int count, double time, double rate)
    {
        double[] middles = Middles(rig),
            places = count == rig.Count ? middles : Numbers.Spaced(middles[0], middles[^1], count),
            angles = Resample(middles, state.Angles, places);
        double[] coordinates = [.. angles, .. Resample(middles, state.Rates, places).Select(value => value / rate)];
        double[] twist = rig.HoldsTwist ? [0] : [],
            frictions = rig.HasFriction ? Resample(middles, FrictionShares(rig, state), places) : [];
        return new MeasuredStart([.. coordinates, .. twist, .. frictions], places, angles.Length, time, rate)
        {
            HasTwist = rig.HoldsTwist,
            HasFriction = rig.HasFriction,
        };
    }

    public MeasuredStart WithFreeInstant() => this with { Coordinates = [.. Coordinates[..ShiftIndex], 0] };

    public override StartEstimate SuitedTo(CableModel model) =>
        model.ToRig().HasFriction == HasFriction
            ? this
            : this with
            {
                Coordinates =
                [
                    .. Coordinates[..FirstFriction],
                    .. new double[HasFriction ? 0 : AngleCount],
                    .. Coordinates[ShiftIndex..],
                ],
                HasFriction = !HasFriction,
            };

    public override Start ToStart(Rig rig)
    {
        double[] middles = Middles(rig),
            rates = Array.ConvertAll(Coordinates[AngleCount..(2 * AngleCount)], value => value * Rate);
        var state = new ChainState(
            Resample(Places, Coordinates[..AngleCount], middles),
            Resample(Places, rates, middles)
        );
        return new Start(
            StartShape.Angles,
            Given: HasFriction ? state with { Frictions = Frictions(rig, state.Angles) } : state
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
            .Concat(HasTwist ? [Twist / Math.Tau] : [])
            .Concat(Coordinates[FirstFriction..ShiftIndex]);

    // Each link stands for the joint that carries it.
    private static double[] FrictionShares(Rig rig, ChainState state)
    {
        Point[] directions = rig.Directions(state.Angles);
        return Numbers.Generate(rig.AngleCount, i =>
            state.Frictions is { } moments && rig.Joints[i % rig.Count] is { HasFriction: true } joint
                ? moments[i % rig.Count].Dot(Lean.TurningAxis(directions[i % rig.Count], i / rig.Count))
                    / joint.FrictionMoment
                : 0
        );
    }

    // A far clamp has the last joint's.
    private Point[] Frictions(Rig rig, double[] angles)
    {
        double[] shares = Resample(Places, Coordinates[FirstFriction..ShiftIndex], Middles(rig));
        Point[] directions = rig.Directions(angles);
        return Numbers.Generate(rig.Count + 1, index =>
        {
            int link = Math.Min(index, rig.Count - 1);
            var (first, second) = rig.LeanOf(shares, link);
            Point share =
                first * Lean.TurningAxis(directions[link], 0) + second * Lean.TurningAxis(directions[link], 1);
            return rig.JointAt(index).Bearable(rig.JointAt(index).FrictionMoment * share);
        });
    }

    private static double[] Middles(Rig rig)
    {
        double length = rig.Length;
        return Array.ConvertAll(rig.Middles(), middle => middle / length);
    }

    private static double[] Resample(double[] from, double[] values, double[] to) =>
        [.. values.Chunk(from.Length).SelectMany(block => to.Select(place => Numbers.Interpolate(from, block, place)))];
}
