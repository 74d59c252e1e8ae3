using CableFit.Core.Dynamics;

namespace CableFit.Core.Statics;

/// <summary>Brings a rig to rest under loads that have no planar energy, through its own kernel.</summary>
/// <remarks>
/// Each move is one implicit step from rest, after which the speed is thrown away. Short steps sink as the cable would
/// in syrup, and so keep to its branch; long ones are Newton's method.
/// </remarks>
internal static class Settling
{
    private const double LargestTurn = 0.3;

    private const int MostMoves = 3000;

    public static ChainState From(Rig rig, double[] angles)
    {
        // Only a permanent bend twists a cable at rest. Its links then spin in the syrup as slowly as they swing.
        bool twists = rig.HasTwist && rig.IsCurled;
        rig = rig.WithJoints(joint =>
            joint with
            {
                Damping = 0,
                TwistDamping = 0,
                FrictionMoment = rig.BentFrom is null ? 0 : joint.FrictionMoment,
            }
        ) with
        {
            Gyration = twists ? Numbers.Square(rig.Length / rig.Count) : 0,
            RootFriction = 0,
        };
        Kernel<Lanes1> kernel = Kernel.Of<Lanes1>([new Trial(rig, ChainState.AtRest(angles))]);
        var (pose, still, move) = (new Lanes1[kernel.Size], new Lanes1[kernel.Size], new Lanes1[kernel.Size]);
        kernel.Load([ChainState.AtRest(angles)], pose, still);
        double natural = Math.Sqrt(
                rig.Mass * rig.Length / Math.Max(Rest.ForceScale(rig) + rig.Pluck.Force.Length, 1e-30)
            ),
            step = 0.05 * natural;
        var last = new double[kernel.Turns];
        ChainState Reached() => kernel.StateOf(pose, still, 0) with { Spins = null, Frictions = null };
        for (int moves = 0; moves < MostMoves; moves++)
        {
            Array.Clear(move);
            kernel.Rewind();
            if (rig.BentFrom is { } hanging)
                kernel.Load([WithFriction(kernel, rig, hanging, Reached())], pose, still);
            kernel.Improve(pose, still, move, step);
            double[] change = Array.ConvertAll(move[..kernel.Turns], acceleration => step * step * acceleration.Value);
            double turn = change.Max(Math.Abs);
            if (!(turn <= LargestTurn))
            {
                step /= 2;
                continue;
            }
            for (int i = 0; i < change.Length; i++)
                pose[i] += change[i];
            for (int i = change.Length; i < still.Length; i++)
                still[i] += step * move[i];
            kernel.Accept(pose, still);
            if (turn < 1e-12 * Math.Min(1, Numbers.Square(step / natural)) + 1e-14)
                return Reached();

            // A move that undoes most of the last has overshot.
            bool overshoots = Numbers.Dot(change, last) < -0.5 * Numbers.Dot(last, last);
            (step, last) = (
                Math.Min(
                    step
                        * (
                            overshoots ? 0.6
                            : turn < 0.1 ? 1.4
                            : 1
                        ),
                    20 * natural
                ),
                change
            );
        }
        return last.Max(Math.Abs) < 1e-8
            ? Reached()
            : throw new InputException(
                "the cable finds no pose at rest under its steady loads. Check them, or start from \"straight\" or \"catenary\"."
            );
    }

    // Over one move, each joint's friction is a spring through the moment that its bend so far has left.
    private static ChainState WithFriction(Kernel<Lanes1> kernel, Rig rig, double[] hanging, ChainState state)
    {
        Point[] frictions = HeldFriction.Of(rig, hanging, state.Angles);
        foreach (var (i, travel) in HeldFriction.Travels(rig, hanging, state.Angles).Index())
        {
            Joint joint = rig.JointAt(i);
            double secant = travel == default ? joint.StickStiffness : frictions[i].Length / travel.Length;
            kernel.SetJoint(i, 0, joint with { StickStiffness = secant, FrictionMoment = double.PositiveInfinity });
        }
        return state with { Frictions = frictions };
    }
}
