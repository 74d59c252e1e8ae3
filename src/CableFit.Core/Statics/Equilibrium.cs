using CableFit.Core.Joints;

namespace CableFit.Core.Statics;

/// <summary>Planar poses of least potential energy, by Newton steps in O(n) that only ever go downhill.</summary>
internal static class Equilibrium
{
    /// <summary>In radians. Short steps keep to the branch that a real cable would settle into.</summary>
    public const double LargestTurn = 0.3;

    // In radians: a push off a pose that is balanced or folded flat, and the sine below which a link is vertical.
    private const double Nudge = 0.01,
        VerticalSine = 1e-7;

    // A shift on the Hessian's diagonal shortens the step, as Marquardt's damping does. In units of the rig's torques:
    // the first after a Hessian that is not positive, the first after a step uphill, and one that leaves no step.
    private const double ShiftForPositive = 1e-6,
        ShiftForDownhill = 1e-4,
        LargestShift = 1e12;
    private const double ShiftRise = 4,
        ShiftFall = 8;

    // In radians: a turn so small that rounding hides the fall in energy, one that is rounding itself, and one that
    // is taken as such when it no longer halves.
    private const double CloseTurn = 1e-5,
        SettledTurn = 1e-13,
        NearlySettledTurn = 1e-9;

    // A limp chain that falls from upright takes some tens.
    private const int MostIterations = 500;

    /// <summary>The pose in which the cable hangs by itself.</summary>
    public static double[] Hanging(Rig rig)
    {
        // A joint with no spring passes on no rest angle.
        var unloaded = new double[rig.Count];
        foreach (var (i, joint) in rig.Joints.Index())
        {
            if (joint.Stiffness > 0 || rig.Gravity == 0)
                unloaded[i] = unloaded.ElementAtOrDefault(i - 1) + joint.RestAngle;
        }
        double[] pose = Relax(rig, unloaded, null);

        // An upright cable may be balanced and still fall at a touch.
        Point[] pulls = rig.Pulls();
        bool stable = pulls.All(pull => pull == default) || Stiffness(rig, pose).NonPositivePivots == 0;
        return stable ? pose : Relax(rig, Array.ConvertAll(pose, upright => upright - Nudge), null);
    }

    /// <summary>The catenary, relaxed under the joints' springs and the steady loads with the tip held.</summary>
    /// <inheritdoc cref="Rest.Held" path="/param"/>
    public static double[] Held(Rig rig, Point tip, double[]? near = null)
    {
        bool isLimp = rig.Joints.All(joint => joint.StuckStiffness == 0);
        bool isCatenary =
            LinkCatenary.IsTaut(rig, tip) || (isLimp && rig.Pluck.Force == default && rig.Fluid.Displaced == 0);
        if (!isCatenary && near is not null && TipPin.Project(rig, near, tip) is { } onPin)
            return Relax(rig, onPin, tip);

        // A cable that floats arches upwards.
        bool floats = rig.Fluid.Displaced * rig.Length > rig.Mass - rig.TipMass;
        double[] catenary = floats
            ? Array.ConvertAll(LinkCatenary.Angles(rig, tip with { Y = -tip.Y }), angle =>
                double.CopySign(Math.PI, tip.X) - angle
            )
            : LinkCatenary.Angles(rig, tip);
        if (isCatenary)
            return catenary;

        // Two strands that lie exactly on each other give the pin no direction to work in.
        bool collapsed = catenary.All(angle => Math.Abs(Math.Sin(angle)) < VerticalSine);
        return Relax(
            rig,
            collapsed ? Numbers.Generate(rig.Count, i => catenary[i] + Nudge * Math.Cos(catenary[i])) : catenary,
            tip
        );
    }

    public static double PotentialEnergy(Rig rig, double[] angles) => PotentialEnergy(rig, rig.Pulls(), angles);

    /// <summary>The factors of the springs' and the steady loads' stiffness about a pose.</summary>
    public static Tridiagonal Stiffness(Rig rig, double[] angles) =>
        new(Stiffnesses(JointsAt(rig, angles)), PullStiffness(rig.Pulls(), angles));

    /// <summary>The equilibrium downhill from a pose, with the tip free or pinned.</summary>
    public static double[] Relax(Rig rig, double[] angles, Point? tip)
    {
        angles = OnPin(angles) ?? throw new RefusalException(new TipUnreachable());
        if (tip is not null && rig.Count <= 2)
            return angles;
        Point[] pulls = rig.Pulls();
        double torqueScale =
            pulls.Max(pull => pull.Length)
            + rig.Joints.Max(joint => joint.Stiffness / rig.Count + joint.FrictionMoment);
        double shift = 0;
        double lastTurn = double.PositiveInfinity;
        double energy = PotentialEnergy(rig, pulls, angles);
        Point? force = null;
        for (
            int iteration = 0;
            iteration < MostIterations && torqueScale > 0 && shift < LargestShift * torqueScale;
            iteration++
        )
        {
            if (NewtonStep(rig, pulls, angles, tip is not null, shift, ref force) is not { } step)
            {
                shift = Math.Max(ShiftRise * shift, ShiftForPositive * torqueScale);
                continue;
            }
            double turn = step.Max(Math.Abs);
            double[]? next = OnPin(Advance(angles, step));

            bool close = turn < CloseTurn;
            double nextEnergy = next is null ? double.NaN : PotentialEnergy(rig, pulls, next);
            if (next is null || (!close && nextEnergy >= energy))
            {
                shift = Math.Max(ShiftRise * shift, ShiftForDownhill * torqueScale);
                continue;
            }
            (angles, energy, shift) = (next, nextEnergy, close ? 0 : shift / ShiftFall);
            if (turn < SettledTurn || (turn < NearlySettledTurn && turn > lastTurn / 2))
                break;
            lastTurn = turn;
        }
        return angles;

        double[]? OnPin(double[] pose) => tip is { } target ? TipPin.Project(rig, pose, target) : pose;
    }

    /// <summary>The angles after a step, which is shortened if it turns any link far.</summary>
    public static double[] Advance(double[] angles, double[] step)
    {
        double share = Math.Min(1, LargestTurn / step.Max(Math.Abs));
        return Numbers.Generate(angles.Length, i => angles[i] + share * step[i]);
    }

    // Null where the shifted Hessian is not positive on the poses that the pin allows.
    private static double[]? NewtonStep(
        Rig rig,
        Point[] pulls,
        double[] angles,
        bool pinned,
        double shift,
        ref Point? pinForce
    )
    {
        StillJoint[] joints = JointsAt(rig, angles);
        double[] torques = UnbalancedTorques(rig, joints, pulls, angles);
        double[] diagonal = PullStiffness(pulls, angles);
        if (!pinned)
        {
            var free = new Tridiagonal(Stiffnesses(joints), Array.ConvertAll(diagonal, value => value + shift));
            return free.NonPositivePivots == 0 ? free.Solve(torques) : null;
        }

        var pin = new TipPin(rig, angles);
        Point force = pinForce ?? -1 * pin.Solve(pin.ByX, pin.ByY, pin.Movement(torques));
        for (int i = 0; i < rig.Count; i++)
        {
            // The pin's force turns each link, and stiffens it by as much as it pulls along it.
            torques[i] += force.X * pin.ByX[i] + force.Y * pin.ByY[i];
            diagonal[i] += shift + force.X * pin.ByY[i] - force.Y * pin.ByX[i];
        }
        var hessian = new Tridiagonal(Stiffnesses(joints), diagonal);
        double[] step = hessian.Solve(torques);
        double[] byX = hessian.Solve(pin.ByX);
        double[] byY = hessian.Solve(pin.ByY);
        Point extra = -1 * pin.Solve(byX, byY, pin.Movement(step));
        if (hessian.NonPositivePivots != pin.NegativeDirections(byX, byY) || !double.IsFinite(extra.Length))
            return null;
        for (int i = 0; i < rig.Count; i++)
            step[i] += extra.X * byX[i] + extra.Y * byY[i];
        pinForce = shift == 0 ? force + extra : null;
        return step;
    }

    // Each joint, and then the far clamp.
    private static StillJoint[] JointsAt(Rig rig, double[] angles) =>
        Numbers.Generate(rig.Count + 1, joint =>
            StillJoint.Of(
                rig.JointAt(joint),
                joint < rig.Count ? rig.Bend(angles, joint) : rig.FarBend(angles),
                rig.BentFrom is { } hanging ? HeldFriction.Travel(hanging, angles, joint) : null
            )
        );

    private static double[] Stiffnesses(StillJoint[] joints) => Array.ConvertAll(joints, joint => joint.Stiffness);

    private static double PotentialEnergy(Rig rig, Point[] pulls, double[] angles)
    {
        double energy = JointsAt(rig, angles).Sum(joint => joint.Work) - rig.Ends.Couple.Steady.Z * angles[^1];
        for (int i = 0; i < rig.Count; i++)
            energy -= pulls[i].Dot(Point.Along(angles[i]));
        return energy;
    }

    // What resists each link's turning, apart from its joints.
    private static double[] PullStiffness(Point[] pulls, double[] angles) =>
        Numbers.Generate(angles.Length, i => pulls[i].Dot(Point.Along(angles[i])));

    private static double[] UnbalancedTorques(Rig rig, StillJoint[] joints, Point[] pulls, double[] angles)
    {
        double Moment(int joint) => joints[joint].Moment + (joint == rig.Count ? rig.Ends.Couple.Steady.Z : 0);
        return Numbers.Generate(rig.Count, i =>
            Moment(i + 1) - Moment(i) + pulls[i].Dot(Point.Along(angles[i]).Normal)
        );
    }
}
