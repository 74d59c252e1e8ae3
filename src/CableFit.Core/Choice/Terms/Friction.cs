using CableFit.Core.Dynamics;
using CableFit.Core.Estimation;
using CableFit.Core.Observation;

namespace CableFit.Core.Choice;

/// <summary>
/// Friction between the cable's layers. It begins where it takes over some share of the work that the damping does.
/// </summary>
internal sealed class Friction() : Term(Parameter.FrictionMoment, Parameter.StickStiffness)
{
    // A cantilever's root bends by about six times its markers' RMS travel over its length squared.
    private const double CurvaturePerTravel = 6;

    private static readonly double[] Shares = [0.03, 0.25, 0.5, 0.75];

    // The bend of a typical swing, over the bend at which the layers slip.
    private static readonly double[] Slips = [5, 25];

    // Layers that never slip are only more stiffness, and would take a part of the bending stiffness for themselves.
    public override bool StandsIn(FitContext context, Hypothesis fitted)
    {
        BendingLoop? LoopOf(Dataset dataset) =>
            BendingLoop.Of(
                dataset.TrialOf(fitted.Model),
                dataset.ModelOf(fitted.Model),
                dataset.Compared.Times,
                context.Simulation
            );
        return !fitted.Datasets.Any(dataset => LoopOf(dataset) is { DoesSlip: true });
    }

    public override IEnumerable<CableModel> Guesses(Hypothesis hypothesis, FreeValue[] added)
    {
        Survey survey = hypothesis.Datasets[0].Survey;
        CableModel cable = hypothesis.Estimate.FirstModel;
        Rig rig = cable.ToRig();

        // In one period of a curvature κ, damping takes πcωκ² and friction 4fκ. This moment f makes them equal.
        double curvature = CurvaturePerTravel * survey.Travel / survey.MarkedLength / cable.Length;
        double damping = rig.Joints[^1].Damping * rig.Links[^1].Length;
        double equalMoment = Math.PI * damping * (Math.Tau / survey.Period) * curvature / 4;
        CableModel Guess(double share, double slips)
        {
            CableModel model = WithDamping(hypothesis, 1 - share);
            foreach (FreeValue value in added)
            {
                double size =
                    share * equalMoment * (value.Parameter == Parameter.StickStiffness ? slips / curvature : 1);
                model = value.Write(model, value.Axis.Clamp(value.ToCoordinate(size)));
            }
            return model;
        }
        return Shares.SelectMany(share => Slips.Select(slips => Guess(share, slips)));
    }
}
