using CableFit.Core.Dynamics;

namespace CableFit.Core.Statics;

/// <summary>Brings a rig to rest under loads that have no planar energy, through its own kernel.</summary>
/// <remarks>
/// This is pseudo-transient continuation. Each move is one implicit step from rest, after which the speed is thrown
/// away. Short steps sink as the cable would in syrup, and so keep to its branch; long ones are Newton's method.
/// </remarks>
internal static class Settling
{
    // In units of the rig's own time: a first step that barely moves it, and a last that is as good as Newton's.
    private const double FirstStep = 0.05,
        LongestStep = 20;

    // The step grows while the moves are small turns, and shrinks when one undoes more than half of the last.
    private const double SmallTurn = 0.1,
        Growth = 1.4,
        UndoneShare = 0.5,
        Shrinking = 0.6;

    // In radians: a move that shows rest, what rounding alone moves, and what will do if the moves run out.
    private const double AtRest = 1e-12,
        Rounding = 1e-14,
        NearlyAtRest = 1e-8;

    // A span that snaps through takes some hundreds.
    private const int MostMoves = 3000;

    public static ChainState From(Rig given, double[] angles)
    {
        Rig rig = WithoutLosses(given);
        Kernel<Lanes1> kernel = Kernel.Of<Lanes1>([new Trial(rig, ChainState.AtRest(angles))]);
        var (pose, rates, accelerations) = (new Lanes1[kernel.Size], new Lanes1[kernel.Size], new Lanes1[kernel.Size]);
        kernel.Load([ChainState.AtRest(angles)], pose, rates);
        ChainState Reached() => kernel.StateOf(pose, rates, 0) with { Spins = null, Frictions = null };

        double ownTime = Math.Sqrt(
            rig.Mass * rig.Length / Math.Max(rig.ForceScale + rig.Pluck.Force.Length, Numbers.Tiny)
        );
        double step = FirstStep * ownTime;
        var lastMove = new double[kernel.Turns];
        for (int moves = 0; moves < MostMoves; moves++)
        {
            Array.Clear(accelerations);
            kernel.Rewind();
            if (rig.BentFrom is { } hanging)
                kernel.Load([WithFriction(kernel, rig, hanging, Reached())], pose, rates);
            kernel.Improve(pose, rates, accelerations, step);
            double[] move = Array.ConvertAll(accelerations[..kernel.Turns], acceleration =>
                step * step * acceleration.Value
            );
            double turn = move.Max(Math.Abs);
            if (!(turn <= Equilibrium.LargestTurn))
            {
                step /= 2;
                continue;
            }

            // The links move and lose their speed. The rates after theirs are what the joints remember, and those stay.
            for (int i = 0; i < move.Length; i++)
                pose[i] += move[i];
            for (int i = move.Length; i < rates.Length; i++)
                rates[i] += step * accelerations[i];
            kernel.Accept(pose, rates);
            if (turn < AtRest * Math.Min(1, Numbers.Square(step / ownTime)) + Rounding)
                return Reached();
            step = Math.Min(step * StepFactor(move, lastMove), LongestStep * ownTime);
            lastMove = move;
        }
        return lastMove.Max(Math.Abs) < NearlyAtRest ? Reached() : throw new RefusalException(new NoPoseAtRest());
    }

    private static Rig WithoutLosses(Rig rig)
    {
        Joint Elastic(Joint joint) =>
            joint with
            {
                Damping = 0,
                TwistDamping = 0,
                FrictionMoment = rig.BentFrom is null ? 0 : joint.FrictionMoment,
            };

        // Only a permanent bend twists a cable at rest. Its links then spin in the syrup as slowly as they swing.
        double gyration = rig.HasTwist && rig.HasRestBend ? Numbers.Square(rig.Length / rig.Count) : 0;
        return rig.WithJoints(Elastic) with { Gyration = gyration, RootFriction = 0 };
    }

    private static double StepFactor(double[] move, double[] lastMove)
    {
        if (Numbers.Dot(move, lastMove) < -UndoneShare * Numbers.Dot(lastMove, lastMove))
            return Shrinking;
        return move.Max(Math.Abs) < SmallTurn ? Growth : 1;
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
