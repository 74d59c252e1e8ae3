using CableFit.Core.Estimation;

namespace CableFit.Core.Choice;

/// <summary>
/// A physical effect that a fit may add to the model. A new one is a class beside this file, and a line in
/// <see cref="All"/>.
/// </summary>
/// <param name="parameters">That it frees. The first names it.</param>
internal abstract class Term(params Parameter[] parameters)
{
    // Evenly across the likely range, this is about one to a decade.
    private const int SizesTried = 4;

    // Of the cable's damping, when a new loss is to take over a part of its work.
    private static readonly double[] DampingLeft = [1, 0.4];

    public static IReadOnlyList<Term> All { get; } =
    [
        new Friction(),
        new PermanentBend(),
        new Drag(),
        new RootAngle(),
        new BendDirection(),
        new RootDamping(),
        new LoadOffset(),
    ];

    /// <summary>Those that no fit adds by itself, but that are tried as the cause of a misfit.</summary>
    public static IReadOnlyList<Term> Rare { get; } = [new BearingFriction(), new SoftClamp(), new RollingShutter()];

    public IReadOnlyList<Parameter> Parameters => parameters;

    public Parameter Main => parameters[0];

    public virtual Turn Turn => Turn.Usual;

    /// <summary>Whether it is worth trying on a model that could use it.</summary>
    public virtual bool Suits(Hypothesis hypothesis) => true;

    /// <inheritdoc cref="Change.IsBold"/>
    public virtual bool IsBold(Hypothesis made) => false;

    /// <inheritdoc cref="Change.StandsIn"/>
    public virtual bool StandsIn(FitContext context, Hypothesis fitted) => false;

    /// <summary>
    /// The model with values for what is added: zero for those with a sign, else sizes across their likely range.
    /// </summary>
    public virtual IEnumerable<CableModel> Guesses(Hypothesis hypothesis, FreeValue[] added)
    {
        if (!Main.IsLogarithmic)
            return [added.Aggregate(hypothesis.Model, (model, value) => value.Write(model, value.Axis.Clamp(0)))];
        double[] sizes = Numbers.Spaced(added[0].Likely.Low, added[0].Likely.High, SizesTried);
        return sizes.SelectMany(size =>
            DampingLeft.Select(left => added[0].Write(WithDamping(hypothesis, left), size))
        );
    }

    /// <summary>The model with a share of its bending damping, if that is free.</summary>
    protected static CableModel WithDamping(Hypothesis hypothesis, double share)
    {
        CableModel model = hypothesis.Model;
        if (!hypothesis.Keys.Contains(Parameter.BendingDamping))
            return model;
        return model.With(Parameter.BendingDamping, share * model.Value(Parameter.BendingDamping));
    }
}
