using CableFit.Core.Dynamics;
using CableFit.Core.Fitting;
using CableFit.Core.Views;

namespace CableFit.Core.Choice;

/// <summary>A physical effect that is added to the model by freeing its keys. One that the user has given a value is left alone.</summary>
internal class Term(Unknowns unknowns, string words, params Parameter[] keys) : Change(keys[0].Key, words)
{
    // Of the cable's damping, when a new loss is to take over a part of its work.
    private static readonly double[] DampingLeft = [1, 0.4];

    private const int SizesTried = 4;

    public override bool IsIn(Hypothesis hypothesis) => hypothesis.Keys.Contains(keys[0]);

    public override IEnumerable<Hypothesis> Made(Hypothesis hypothesis, Misses misses) =>
        Applies(hypothesis) ? Added(hypothesis) : [];

    public override Hypothesis Undone(Hypothesis hypothesis) => hypothesis.Without(Missing);

    /// <summary>With its keys free, at several likely values.</summary>
    public IEnumerable<Hypothesis> Added(Hypothesis hypothesis)
    {
        FreeValue[] added = unknowns.Shared(Missing);
        FreeValue[] sharedFirst = [.. hypothesis.Free.Concat(added).OrderBy(value => value.Owner is not null)];
        return Guesses(hypothesis, added).Select(model => hypothesis.With(model) with { Free = sharedFirst });
    }

    public virtual bool Applies(Hypothesis hypothesis) =>
        !unknowns.Given.Has(keys[0])
        && hypothesis.Swings.Any(swing =>
            !swing.SetUp.Replaces(keys[0]) && swing.ModelOf(hypothesis.Model).Filled(Missing).Uses(keys[0])
        );

    /// <summary>The model with values for the added keys: zero for those with a sign, else sizes across their likely range.</summary>
    protected virtual IEnumerable<CableModel> Guesses(Hypothesis hypothesis, FreeValue[] added) =>
        keys[0].IsLogarithmic
            ? Numbers
                .Spaced(added[0].Likely.Low, added[0].Likely.High, SizesTried)
                .SelectMany(size => DampingLeft.Select(left => added[0].Write(WithDamping(hypothesis, left), size)))
            : [added.Aggregate(hypothesis.Model, (model, value) => value.Write(model, value.Axis.Clamp(0)))];

    protected static CableModel WithDamping(Hypothesis hypothesis, double share) =>
        hypothesis.Keys.Contains(Parameter.BendingDamping)
            ? hypothesis.Model.With(Parameter.BendingDamping, share * hypothesis.Model.Value(Parameter.BendingDamping))
            : hypothesis.Model;

    private Parameter[] Missing => [.. keys.Where(key => !unknowns.Given.Has(key))];
}

/// <summary>Only a uniform cable has a curvature.</summary>
internal sealed class PermanentBend(Unknowns unknowns) : Term(unknowns, "a permanent bend", Parameter.RestCurvature)
{
    public override bool Applies(Hypothesis hypothesis) =>
        base.Applies(hypothesis) && hypothesis.Model is { RigidLinks: null, LinkCount: > 1 };
}

/// <summary>A pin, or a hub with no spring, has no angle to return to.</summary>
internal sealed class RootAngle(Unknowns unknowns)
    : Term(unknowns, "a root that does not point straight down", Parameter.RootAngle)
{
    public override bool Applies(Hypothesis hypothesis) =>
        base.Applies(hypothesis) && hypothesis.Estimate.FirstModel.ToRig().Joints[0].Stiffness > 0;
}

/// <summary>One load hardly tells its offset from the bending stiffness; two different ones do.</summary>
internal sealed class LoadOffset(Unknowns unknowns)
    : Term(unknowns, "a load whose centre lies beyond the tip", Parameter.LoadOffset)
{
    public override bool Applies(Hypothesis hypothesis) =>
        base.Applies(hypothesis)
        && hypothesis.Swings.DistinctBy(swing => swing.ModelOf(hypothesis.Model).Value(Parameter.TipMass)).Count() > 1;
}

/// <summary>It begins at and about the damping that the root has from the cable.</summary>
internal sealed class RootDamping(Unknowns unknowns)
    : Term(unknowns, "a root with its own damping", Parameter.RootDamping)
{
    private static readonly double[] Factors = [0.3, 1, 3];

    protected override IEnumerable<CableModel> Guesses(Hypothesis hypothesis, FreeValue[] added) =>
        hypothesis
            .Estimate.FirstModel.ToRig()
            .Joints.Take(2)
            .Select(joint => joint.Damping)
            .FirstOrDefault(damping => damping > 0)
            is > 0
                and var usual
            ? Factors.Select(factor => hypothesis.Model.With(Parameter.RootDamping, factor * usual))
            : base.Guesses(hypothesis, added);
}

/// <summary>It begins where friction takes over some share of the work that the damping does.</summary>
internal sealed class Friction(Unknowns unknowns)
    : Term(unknowns, "friction within the cable", Parameter.FrictionMoment, Parameter.StickStiffness)
{
    private static readonly double[] Shares = [0.03, 0.25, 0.5, 0.75];

    // The bend of a typical swing, over the bend at which the layers slip.
    private static readonly double[] Slips = [5, 25];

    // Layers that never slip are only more stiffness, and would take a part of the bending stiffness for themselves.
    public override bool StandsIn(FitContext context, Hypothesis fitted) =>
        !fitted.Swings.Any(swing =>
            BendingLoop.Of(
                swing.TrialOf(fitted.Model),
                swing.ModelOf(fitted.Model),
                swing.Compared.Times,
                context.Simulation
            )
                is { DoesSlip: true }
        );

    protected override IEnumerable<CableModel> Guesses(Hypothesis hypothesis, FreeValue[] added)
    {
        Survey survey = hypothesis.Swings[0].Survey;
        CableModel cable = hypothesis.Estimate.FirstModel;
        Rig rig = cable.ToRig();

        // A cantilever's root bends by about six times its markers' RMS travel over its length squared.
        // In one period, damping then takes πcωκ², and friction 4fκ.
        double curvature = 6 * survey.Travel / survey.Reach / cable.Length,
            damping = rig.Joints[^1].Damping * rig.Links[^1].Length,
            equal = Math.PI * damping * (Math.Tau / survey.Period) * curvature / 4;
        CableModel Guess(double share, double slips) =>
            added.Aggregate(WithDamping(hypothesis, 1 - share), (model, value) =>
                value.Write(
                    model,
                    value.Axis.Clamp(
                        value.ToCoordinate(
                            share * equal * (value.Parameter == Parameter.StickStiffness ? slips / curvature : 1)
                        )
                    )
                )
            );
        return Shares.SelectMany(share => Slips.Select(slips => Guess(share, slips)));
    }
}
