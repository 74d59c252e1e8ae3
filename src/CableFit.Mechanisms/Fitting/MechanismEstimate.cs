using CableFit.Core.Estimation;
using CableFit.Mechanisms.Kinematics;

namespace CableFit.Mechanisms.Fitting;

/// <summary>A value for everything that the fit of a mechanism can change.</summary>
internal sealed record MechanismEstimate(Assembly Assembly, Take[] Takes) : SearchPoint
{
    public override double Periods => Takes.Max(take => take.Periods);

    public override double RelativeNoise => Takes.Average(take => take.Survey.Noise / take.Survey.MarkedLength);

    public override bool HasMeasuredStart => true;

    public override IReadOnlyDictionary<Parameter, double[]> ValuesOf(int? owner) => Assembly.Mechanism.Values;

    /// <summary>The mechanism with some free values at their coordinates, and then the stated ones at theirs.</summary>
    public Assembly With(FreeValue[] free, ReadOnlySpan<double> point)
    {
        Mechanism mechanism = Assembly.Mechanism;
        for (int i = 0; i < free.Length; i++)
            mechanism = mechanism.With(free[i].Parameter, free[i].Index, free[i].ToValue(point[i]));
        for (int i = 0; i < Stated.Length; i++)
            mechanism = mechanism.With(Stated[i].Parameter, Stated[i].Index, Stated[i].ToValue(point[free.Length + i]));
        return Assembly with { Mechanism = mechanism };
    }
}
