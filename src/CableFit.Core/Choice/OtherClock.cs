using CableFit.Core.Estimation;

namespace CableFit.Core.Choice;

/// <summary>The recording's seconds are not true ones. The same motion then seems to have another gravity.</summary>
internal sealed class OtherClock : Change
{
    // Either way: from a mistaken frame rate to the slowest slow motion of a phone.
    private const double MostSlowdown = 32;

    private static readonly double[] Slowdowns = [1, 0.5, 2, 4, 8];

    /// <summary>How many of the recording's seconds are one true second.</summary>
    public static double Slowdown(Hypothesis made)
    {
        StatedValue gravity = made.Overruled.Single(value => value.Parameter == Parameter.Gravity);
        return Math.Sqrt(gravity.Stated / gravity.ValueIn(made.Estimate));
    }

    public override bool IsBold(Hypothesis made) => true;

    public override bool IsIn(Hypothesis hypothesis) =>
        hypothesis.Overruled.Any(value => value.Parameter == Parameter.Gravity);

    public override IEnumerable<Hypothesis> Made(Hypothesis hypothesis, ResidualStatistics residuals)
    {
        double gravity = hypothesis.Model.Value(Parameter.Gravity, CableModel.StandardGravity);
        bool isTimed = hypothesis.Frees(Parameter.Gravity) || hypothesis.Frees(Parameter.Length);
        if (gravity == 0 || isTimed || hypothesis.Model.IsForced)
            return [];
        var range = new Interval(gravity / Numbers.Square(MostSlowdown), gravity * Numbers.Square(MostSlowdown));
        var free = new StatedValue(Parameter.Gravity, 0, gravity, HalfWidth: 0) { FreeWithin = range };
        return Slowdowns.Select(slowdown => hypothesis.With(free, gravity / Numbers.Square(slowdown)));
    }

    public override double TrueValue(Hypothesis made, FreeValue value) =>
        base.TrueValue(made, value) * Math.Pow(Slowdown(made), value.Parameter.PowerOfSpeed);
}
