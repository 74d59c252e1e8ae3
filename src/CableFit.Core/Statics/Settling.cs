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

    public static double[] From(Rig rig, double[] angles)
    {
        rig = rig with
        {
            Gyration = 0,
            Friction = 0,
            Joints = Array.ConvertAll(rig.Joints, joint => joint with { Damping = 0 }),
            FarJoint = rig.FarJoint with { Damping = 0 },
        };
        Kernel<Lanes1> kernel = Kernel.Of<Lanes1>([new Trial(rig, ChainState.AtRest(angles))]);
        var (pose, still, move) = (new Lanes1[kernel.Size], new Lanes1[kernel.Size], new Lanes1[kernel.Size]);
        kernel.Load([ChainState.AtRest(angles)], pose, still);
        double natural = Math.Sqrt(rig.Mass * rig.Length / Math.Max(Rest.ForceScale(rig) + rig.Pluck.Force.Length, 1e-30)),
            step = 0.05 * natural;
        var last = new double[kernel.Size];
        for (int moves = 0; moves < MostMoves; moves++)
        {
            Array.Clear(move);
            kernel.Rewind();
            kernel.Improve(pose, still, move, step);
            double[] change = Array.ConvertAll(move, acceleration => step * step * acceleration.Value);
            double turn = change.Max(Math.Abs);
            if (!(turn <= LargestTurn))
            {
                step /= 2;
                continue;
            }
            for (int i = 0; i < pose.Length; i++)
                pose[i] += new Lanes1(change[i]);
            kernel.Accept(pose, still);
            if (turn < 1e-12 * Math.Min(1, Numbers.Square(step / natural)) + 1e-14)
                return kernel.StateOf(pose, still, 0).Angles;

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
            ? kernel.StateOf(pose, still, 0).Angles
            : throw new InputException(
                "the cable finds no pose at rest under its steady loads. Check them, or start from \"straight\" or \"catenary\"."
            );
    }
}
