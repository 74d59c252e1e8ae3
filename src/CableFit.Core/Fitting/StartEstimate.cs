using CableFit.Core.Dynamics;
using CableFit.Core.Optimization;

namespace CableFit.Core.Fitting;

/// <summary>How a recorded swing begins, as unknowns of order one.</summary>
internal abstract record StartEstimate(double[] Coordinates)
{
    /// <summary>When the model begins to move, on the recording's clock.</summary>
    public abstract double Time { get; }

    public abstract Axis[] Axes { get; }

    /// <summary>For a shift of the instant, in periods of the swing.</summary>
    protected static Axis InstantAxis => new(-0.5, 0.5, 0.03);

    public abstract Start ToStart(Rig rig);

    /// <summary>Quantities of order one at most, which a fit keeps small where the markers say nothing about them.</summary>
    public virtual IEnumerable<double> Roughness() => [];

    public Trial ToTrial(Rig rig) => new(rig, ToStart(rig).Pose(rig), Time);
}

/// <summary>A start with nothing to estimate, as when a fine model's own motion is fitted.</summary>
internal sealed record KnownStart(Start Start) : StartEstimate([])
{
    public override double Time => 0;

    public override Axis[] Axes => [];

    public override Start ToStart(Rig rig) => Start;
}

/// <summary>A cable held by its tip and let go. The coordinates are the instant, the tip's direction and the sag.</summary>
/// <param name="Coordinates">The sag is √(1 − chord/length), in which the shape stays smooth right up to taut.</param>
/// <param name="Shape">One of the held shapes.</param>
/// <param name="Guess">The instant that the first coordinate counts from.</param>
/// <param name="Period">The unit of the first coordinate.</param>
internal sealed record HeldStart(double[] Coordinates, StartShape Shape, double Guess, double Period) : StartEstimate(Coordinates)
{
    private const double LeastSag = 1e-4,
        MostSag = 0.999;

    public override double Time => Guess + Coordinates[0] * Period;

    public override Axis[] Axes => new[] { InstantAxis, Axis.Unbounded(0.2), new Axis(LeastSag, MostSag, 0.1) }[..Coordinates.Length];

    public static HeldStart At(Rig rig, Point tip, StartShape shape, double time, double period)
    {
        double sag = Math.Clamp(Math.Sqrt(Math.Max(0, 1 - tip.Length / rig.Length)), 100 * LeastSag, MostSag);
        return new HeldStart(rig.Count == 1 || shape == StartShape.Straight ? [0, tip.Angle] : [0, tip.Angle, sag], shape, time, period);
    }

    public override Start ToStart(Rig rig) =>
        new(Shape, rig.Length * (1 - Numbers.Square(Coordinates.ElementAtOrDefault(2))) * Point.Along(Coordinates[1]));
}

/// <summary>A pose and speed in mid-swing: the angles and then the rates at a few places, linear in between.</summary>
/// <param name="Coordinates">The rates are in units of <paramref name="Rate"/>. After a hold, one more coordinate shifts the instant.</param>
/// <param name="Places">As shares of the cable's length, so that any number of links can take the same start.</param>
/// <param name="Instant">When the cable is in this state.</param>
/// <param name="Rate">The swing's angular frequency.</param>
internal sealed record MeasuredStart(double[] Coordinates, double[] Places, double Instant, double Rate) : StartEstimate(Coordinates)
{
    public override double Time => Instant + Coordinates.ElementAtOrDefault(2 * Places.Length) * Math.Tau / Rate;

    public override Axis[] Axes =>
        Numbers.Generate(Coordinates.Length, i => i == 2 * Places.Length ? InstantAxis : Axis.Unbounded(i < Places.Length ? 0.3 : 1));

    /// <summary>The start that passes through a state of this rig at so many places.</summary>
    public static MeasuredStart Through(Rig rig, ChainState state, int count, double time, double rate)
    {
        double[] middles = Middles(rig),
            places = count == rig.Count ? middles : Numbers.Spaced(middles[0], middles[^1], count);
        return new MeasuredStart(
            [.. Resample(middles, state.Angles, places), .. Resample(middles, state.Rates, places).Select(value => value / rate)],
            places,
            time,
            rate
        );
    }

    public override Start ToStart(Rig rig)
    {
        double[] middles = Middles(rig),
            rates = Array.ConvertAll(Coordinates[Places.Length..(2 * Places.Length)], value => value * Rate);
        return new Start(
            StartShape.Angles,
            Given: new ChainState(Resample(Places, Coordinates[..Places.Length], middles), Resample(Places, rates, middles))
        );
    }

    public override IEnumerable<double> Roughness() =>
        Enumerable
            .Range(0, 2 * Places.Length)
            .Where(i => i % Places.Length >= 2)
            .Select(i => (Coordinates[i] - 2 * Coordinates[i - 1] + Coordinates[i - 2]) * (i < Places.Length ? 2 : 0.5));

    private static double[] Middles(Rig rig)
    {
        double length = rig.Length;
        return Array.ConvertAll(rig.Middles(), middle => middle / length);
    }

    private static double[] Resample(double[] from, double[] values, double[] to) =>
        Array.ConvertAll(to, place => Numbers.Interpolate(from, values, place));
}
