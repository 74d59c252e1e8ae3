namespace CableFit.Core.Estimation;

/// <summary>A pose and speed in mid-swing, given at a few places and linear in between.</summary>
/// <param name="Places">As shares of the cable's length, so that any number of links can take the same start.</param>
/// <param name="Angles">One for each place. In 3D, those towards z follow those towards x.</param>
/// <param name="Rates">Of those angles, in units of <paramref name="SwingRate"/>.</param>
/// <param name="Instant">When the cable is in this state.</param>
/// <param name="SwingRate">The swing's angular frequency.</param>
internal sealed record MeasuredStart(double[] Places, double[] Angles, double[] Rates, double Instant, double SwingRate)
    : StartEstimate
{
    // The second differences that are usual along a swinging cable are half a radian, and twice the swing's rate.
    private const double AngleWeight = 2,
        RateWeight = 0.5;

    private static readonly Axis AngleAxis = Axis.Unbounded(0.3);
    private static readonly Axis RateOrTwistAxis = Axis.Unbounded(1);
    private static readonly Axis FrictionAxis = new(-1, 1, 1);

    /// <summary>Between two clamps; else null. No marker shows it, but the bending that follows does.</summary>
    public double? Twist { get; init; }

    /// <summary>The friction against each angle, as a share of its limit; empty if the cable has none.</summary>
    public double[] Frictions { get; init; } = [];

    /// <summary>After a hold, how many periods later the cable is let go; else null.</summary>
    public double? Shift { get; init; }

    public override double Time => Instant + (Shift ?? 0) * Math.Tau / SwingRate;

    public override double[] Coordinates => [.. Angles, .. Rates, .. Present(Twist), .. Frictions, .. Present(Shift)];

    public override Axis[] Axes =>
        [
            .. Angles.Select(_ => AngleAxis),
            .. Rates.Concat(Present(Twist)).Select(_ => RateOrTwistAxis),
            .. Frictions.Select(_ => FrictionAxis),
            .. Present(Shift).Select(_ => ShiftAxis),
        ];

    /// <summary>The start that passes through a state of this rig at a given number of places.</summary>
    public static MeasuredStart Through(Rig rig, ChainState state, int count, double time, double swingRate)
    {
        double[] middles = Middles(rig);
        double[] places = count == rig.Count ? middles : Numbers.Spaced(middles[0], middles[^1], count);
        double[] angles = Resample(middles, state.Angles, places);
        double[] rates = Array.ConvertAll(Resample(middles, state.Rates, places), rate => rate / swingRate);
        return new MeasuredStart(places, angles, rates, time, swingRate)
        {
            Twist = rig.HoldsTwist ? 0 : null,
            Frictions = rig.HasFriction ? Resample(middles, FrictionShares(rig, state), places) : [],
        };
    }

    public MeasuredStart WithFreeInstant() => this with { Shift = 0 };

    public override MeasuredStart With(double[] coordinates)
    {
        var left = new Queue<double>(coordinates);
        double[] Take(int count) => Numbers.Generate(count, _ => left.Dequeue());
        return this with
        {
            Angles = Take(Angles.Length),
            Rates = Take(Rates.Length),
            Twist = Twist is null ? null : left.Dequeue(),
            Frictions = Take(Frictions.Length),
            Shift = Shift is null ? null : left.Dequeue(),
        };
    }

    public override StartEstimate SuitedTo(CableModel model)
    {
        int needed = model.ToRig().HasFriction ? Angles.Length : 0;
        return needed == Frictions.Length ? this : this with { Frictions = new double[needed] };
    }

    public override Start ToStart(Rig rig)
    {
        double[] middles = Middles(rig);
        double[] angles = Resample(Places, Angles, middles);
        double[] rates = Resample(Places, Array.ConvertAll(Rates, rate => rate * SwingRate), middles);
        var state = new ChainState(angles, rates)
        {
            Frictions = Frictions.Length > 0 ? FrictionMoments(rig, angles) : null,
        };
        bool isForced = rig.Ends.IsDriven || rig.Ends.Onset is not null;
        return new Start(StartShape.Angles, Given: state) { Clock = isForced ? Time : 0, Twist = Twist ?? 0 };
    }

    public override IEnumerable<double> PriorResiduals() =>
        [
            .. SecondDifferences(Angles).Select(difference => difference * AngleWeight),
            .. SecondDifferences(Rates).Select(difference => difference * RateWeight),
            .. Present(Twist / Math.Tau),
            .. Frictions,
        ];

    private static double[] Present(double? value) => value is { } present ? [present] : [];

    private static double[] Middles(Rig rig)
    {
        double length = rig.Length;
        return Array.ConvertAll(rig.Middles(), middle => middle / length);
    }

    private static double[] Resample(double[] from, double[] values, double[] to) =>
        [.. values.Chunk(from.Length).SelectMany(block => to.Select(place => Numbers.Interpolate(from, block, place)))];

    // Each link stands for the joint that carries it.
    private static double[] FrictionShares(Rig rig, ChainState state)
    {
        Point[] directions = rig.Directions(state.Angles);
        double Share(int angle)
        {
            var (towards, link) = Math.DivRem(angle, rig.Count);
            if (state.Frictions is null || !rig.Joints[link].HasFriction)
                return 0;
            return state.Frictions[link].Dot(Lean.TurningAxis(directions[link], towards))
                / rig.Joints[link].FrictionMoment;
        }
        return Numbers.Generate(rig.AngleCount, Share);
    }

    // Along the cable, and never from the last place of one direction to the first of the other.
    private IEnumerable<double> SecondDifferences(double[] values) =>
        Enumerable
            .Range(0, values.Length)
            .Where(i => i % Places.Length >= 2)
            .Select(i => values[i] - 2 * values[i - 1] + values[i - 2]);

    // A far clamp has the last joint's.
    private Point[] FrictionMoments(Rig rig, double[] angles)
    {
        double[] shares = Resample(Places, Frictions, Middles(rig));
        Point[] directions = rig.Directions(angles);
        Point Moment(int index)
        {
            int link = Math.Min(index, rig.Count - 1);
            var (towardsX, towardsZ) = rig.LeanOf(shares, link);
            Point share =
                towardsX * Lean.TurningAxis(directions[link], 0) + towardsZ * Lean.TurningAxis(directions[link], 1);
            Joint joint = rig.JointAt(index);
            return joint.WithinFriction(joint.FrictionMoment * share);
        }
        return Numbers.Generate(rig.Count + 1, Moment);
    }
}
