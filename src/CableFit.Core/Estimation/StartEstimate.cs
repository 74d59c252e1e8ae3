using CableFit.Core.Dynamics;
using CableFit.Core.Statics;

namespace CableFit.Core.Estimation;

/// <summary>
/// How a recorded swing begins. Each kind names its own unknowns, and lays them out for an optimiser.
/// </summary>
internal abstract record StartEstimate
{
    /// <summary>When the model begins to move, on the recording's clock.</summary>
    public abstract double Time { get; }

    /// <summary>The unknowns, each of order one.</summary>
    public abstract double[] Coordinates { get; }

    /// <summary>Their bounds, in the same order.</summary>
    public abstract Axis[] Axes { get; }

    /// <summary>
    /// For a shift of the instant, in periods of the swing. Half a period away, another swing would match.
    /// </summary>
    protected static Axis ShiftAxis => new(-0.5, 0.5, 0.03);

    /// <summary>The inverse of <see cref="Coordinates"/>.</summary>
    public abstract StartEstimate With(double[] coordinates);

    public abstract Start ToStart(Rig rig);

    /// <summary>
    /// Quantities of order one at most, which a fit keeps small where the markers say nothing about them.
    /// </summary>
    public virtual IEnumerable<double> PriorResiduals() => [];

    /// <summary>With the unknowns that another model of the same cable needs.</summary>
    public virtual StartEstimate SuitedTo(CableModel model) => this;

    /// <param name="model">To be started.</param>
    /// <param name="near">As <see cref="Start.Near"/>.</param>
    public virtual Trial ToTrial(CableModel model, double[]? near = null)
    {
        Rig rig = model.ToRig();
        return (ToStart(rig) with { Near = near }).ToTrial(rig, Time);
    }
}

/// <summary>A start with nothing to estimate, as when a fine model's own motion is fitted.</summary>
/// <param name="Start">As it is.</param>
/// <param name="Drive">The factor on whatever moves the ends.</param>
internal sealed record KnownStart(Start Start, double Drive = 1) : StartEstimate
{
    public override double Time => 0;

    public override double[] Coordinates => [];

    public override Axis[] Axes => [];

    public override KnownStart With(double[] coordinates) => this;

    public override Start ToStart(Rig rig) => Start;

    public override Trial ToTrial(CableModel model, double[]? near = null) =>
        base.ToTrial(Drive == 1 ? model : model with { Ends = model.Ends.Scaled(Drive) }, near);
}
