using System.Runtime.CompilerServices;
using CableFit.Mechanisms.Kinematics;

namespace CableFit.Mechanisms.Dynamics;

/// <summary>
/// The joints' dry friction, as in a cable's root: whatever would stop each within a moment, up to its limit.
/// </summary>
internal sealed class DryFriction
{
    // The joints feel each other through the bodies, so they are settled in turn, until none changes by more than
    // rounding. A few sweeps are usual, and an arm with a very light link needs some hundreds.
    private const int MostSweeps = 1000;
    private const double SettledShare = 1e-13;

    // Of the inverse of the mechanism's inertia. A joint that answers an effort less is moved by the drives alone.
    private const double LeastResponse = 1e-14;

    private readonly (int Speed, double Limit)[] joints;
    private readonly double[][] responses;
    private readonly double[] frictions;
    private readonly double least;

    public DryFriction(Mechanism mechanism, Linkage linkage)
    {
        joints =
        [
            .. from screw in linkage.Screws
            let limit = mechanism.Value(MechanismParameter.Against(screw.Kind).Friction, screw.Joint)
            where limit > 0
            select (screw.Speed, limit),
        ];
        responses = Array.ConvertAll(joints, _ => new double[linkage.Speeds]);
        frictions = new double[joints.Length];
        least = LeastResponse / Math.Max(mechanism.Mass * linkage.Size * linkage.Size, 1);
    }

    public bool IsPresent => joints.Length > 0;

    /// <summary>Adds the friction to the efforts, and what it does to the accelerations.</summary>
    /// <param name="response">Of the mechanism.</param>
    /// <param name="stopping">For each speed, the acceleration that would stop it in time.</param>
    /// <param name="efforts">All the others so far.</param>
    /// <param name="accelerations">Under those.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Response response, ReadOnlySpan<double> stopping, Span<double> efforts, Span<double> accelerations)
    {
        Array.Clear(frictions);
        for (int i = 0; i < joints.Length; i++)
            response.To(joints[i].Speed, responses[i]);
        bool isSettled = false;
        for (int sweep = 0; sweep < MostSweeps && !isSettled; sweep++)
        {
            isSettled = true;
            for (int i = 0; i < joints.Length; i++)
            {
                var (speed, limit) = joints[i];
                double own = responses[i][speed];
                double friction =
                    own > least
                        ? Math.Clamp(frictions[i] + (stopping[speed] - accelerations[speed]) / own, -limit, limit)
                        : limit * stopping[speed].CompareTo(0);
                Response.AddTimes(friction - frictions[i], responses[i], accelerations);
                isSettled &= !(Math.Abs(friction - frictions[i]) > SettledShare * limit);
                frictions[i] = friction;
            }
        }
        for (int i = 0; i < joints.Length; i++)
            efforts[joints[i].Speed] += frictions[i];
    }

    /// <summary>What the friction that was last added puts in.</summary>
    public double Power(ReadOnlySpan<double> speeds)
    {
        double power = 0;
        for (int i = 0; i < joints.Length; i++)
            power += frictions[i] * speeds[joints[i].Speed];
        return power;
    }
}
