using CableFit.Core.Estimation;

namespace CableFit.Core.Choice;

/// <summary>When a change is tried. A later turn comes only if no change of an earlier one earns its place.</summary>
internal enum Turn
{
    /// <summary>Another change might be made only to make up for the lack of it.</summary>
    First,
    Usual,

    /// <summary>It can make up for the lack of almost any other.</summary>
    Last,
}

/// <summary>Something that a model may need, which the recordings are asked about.</summary>
internal abstract class Change
{
    /// <summary>Whether it takes so long that it is not tried on a fit whose residuals are only noise.</summary>
    public virtual bool IsSlow => false;

    public virtual Turn Turn => Turn.Usual;

    /// <summary>
    /// Whether it goes against what the user has said, or is easily mistaken for an error of the model. It must then
    /// gain far more, unless it leaves nothing but noise.
    /// </summary>
    public virtual bool IsBold(Hypothesis made) => false;

    /// <summary>Whether it can make up for too few links. It must then also do better than twice as many.</summary>
    public virtual bool CanMimicLinks(Hypothesis made) => IsBold(made);

    /// <summary>How many times each unknown that it adds is counted.</summary>
    public virtual int Weight => 1;

    /// <summary>Whether, from this model, it waits for the last turn instead of its own.</summary>
    public virtual bool IsPutOff(Candidate current) => false;

    public abstract bool IsIn(Hypothesis hypothesis);

    /// <summary>Places to begin a fit from, with the change made; none if it does not apply.</summary>
    public abstract IEnumerable<Hypothesis> Made(Hypothesis hypothesis, ResidualStatistics residuals);

    /// <summary>
    /// Whether, as it was fitted, it only does the work of another value. It is then not kept, whatever it gains.
    /// </summary>
    public virtual bool StandsIn(FitContext context, Hypothesis fitted) => false;

    /// <summary>A free value as the cable would have it, if the change were the truth.</summary>
    public virtual double TrueValue(Hypothesis made, FreeValue value) => value.ValueIn(made.Estimate);

    /// <summary>Whether, once made, it is taken back only if the fit is clearly worse with it.</summary>
    public virtual bool StaysUnlessWorse => false;

    /// <summary>With the change taken back; null if it cannot be.</summary>
    public virtual Hypothesis? Undone(Hypothesis hypothesis) => null;
}

internal sealed record TryingChange(Change Change) : Stage;
