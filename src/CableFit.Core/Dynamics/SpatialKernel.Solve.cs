using System.Runtime.CompilerServices;
using CableFit.Core.Joints;

namespace CableFit.Core.Dynamics;

// The Newton step itself. It is the planar kernel's sweep, which is derived in PlanarKernel.Solve.cs, with the same
// names and with 3×3 blocks. A turn is now a vector, which changes d″ by Steer·turn, and a force acts on the link
// through lever × force. Terms of the order of a bend squared are left out of the Jacobian.
internal sealed partial class SpatialKernel<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(in TipLoad<T> tip, double step)
    {
        Span<LinkData> chain = links.Span;
        T g2 = T.All(step * step);
        T minusOne = T.All(-1);
        ref SpatialJoint<T> clamp = ref joints.All[Count];
        Mat3<T> mass = default;
        Mat3<T> forcePerTurn = default;
        Mat3<T> torquePerShift = default;
        Mat3<T> torquePerTurn = clamp.Impedance;
        mass.AddIdentity(tip.Mass);
        Vec3<T> force = tip.Force;
        Vec3<T> forceBias = tip.Correction;
        Vec3<T> torqueBias = default(Vec3<T>) - (clamp.Torque + Ends.Couple).Plus(Ends.Twist, chain[^1].Direction);
        for (int i = chain.Length - 1; i >= 0; i--)
        {
            ref LinkData link = ref chain[i];
            ref SpatialJoint<T> joint = ref joints.All[i];
            Vec3<T> lever = link.Length * link.Direction;
            Vec3<T> forceMoment = link.ForceMoment.Plus(link.Length, force);
            Vec3<T> residual =
                link.Direction.Cross(forceMoment.Plus(link.Length, forceBias))
                + link.SpinTorque
                + joint.Torque
                + torqueBias;

            // The blocks are too large to copy, so each becomes its total in place. First come the parts beyond the
            // link.
            forcePerTurn.AddProduct(link.Length, mass, link.Steer);
            torquePerTurn.AddProduct(link.Length, torquePerShift, link.Steer);
            torquePerTurn.AddCross(lever, forcePerTurn);
            torquePerShift.AddCross(lever, mass);

            // Then the link's own, with its tension and the fluid about it.
            forcePerTurn.Add(link.Moment, link.Steer);
            T inertiaAcross = link.Inertia - g2 * link.Direction.Dot(forceMoment);
            T moment = link.Moment;
            if (IsImmersed)
            {
                T fluid = Immersions.Span[i].StepMass;
                T half = link.Length * T.All(0.5);
                inertiaAcross = T.MulAdd(fluid * half, half, inertiaAcross);
                moment = T.MulAdd(fluid, half, moment);
                forcePerTurn.AddCross(minusOne * fluid * half, link.Direction);
                mass.AddAcross(fluid, link.Direction);
            }
            torquePerShift.AddCross(moment, link.Direction);
            torquePerTurn.AddIdentity(inertiaAcross);
            torquePerTurn.AddOuter(link.SpinInertia - inertiaAcross, link.Direction, link.Direction);
            torquePerTurn.Add(T.All(1), joint.Impedance);

            link.SolveForTurn(ref torquePerTurn, torquePerShift, joint.Impedance, residual, hasTwist);

            // The force on this link's joint. A product cannot be made in place, so the spent block holds its factor.
            mass.AddIdentity(link.Mass);
            mass.AddProduct(minusOne, forcePerTurn, link.TurnPerShift);
            forceBias -= forcePerTurn * link.TurnBias;
            torquePerTurn.Set(forcePerTurn);
            forcePerTurn.SetProduct(torquePerTurn, link.TurnPerTurn);
            force += link.Force;

            // The torque on the link before: −τ − Z·(turn − previousTurn).
            torquePerShift.SetProduct(joint.Impedance, link.TurnPerShift);
            torquePerTurn.Set(joint.Impedance);
            torquePerTurn.AddProduct(minusOne, joint.Impedance, link.TurnPerTurn);
            torqueBias = joint.Impedance * link.TurnBias - joint.Torque;
        }
    }

    // From the root out. Returns the square of the largest shift, with what keeping the links' lengths has added to it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Substitute(ReadOnlySpan<Vec3<T>> frictions, Span<T> accelerations, double step)
    {
        Span<LinkData> chain = links.Span;
        T g = T.All(step);
        T largest = default;
        Vec3<T> shift = default;
        Vec3<T> wholeShift = default;
        Vec3<T> previousTurn = default;
        for (int i = 0; i < chain.Length; i++)
        {
            ref LinkData link = ref chain[i];
            Vec3<T> turn = link.TurnPerTurn * previousTurn - link.TurnPerShift * shift - link.TurnBias;
            Vec3<T> change = link.Steer * turn;
            Vectors(accelerations)[i] += change;
            if (hasTwist)
                accelerations[FirstSpin + i] += turn.Dot(link.Direction);
            if (Size > FirstSpin)
                SetJointRates(i, g * (turn - previousTurn), frictions, accelerations, g);
            shift = shift.Plus(link.Length, change);
            wholeShift = wholeShift.Plus(link.Length, change.Plus(link.Shortening, link.Direction));
            previousTurn = turn;
            largest = T.Max(largest, wholeShift.Dot(wholeShift));
        }
        SetJointRates(Count, default(Vec3<T>) - g * previousTurn, frictions, accelerations, g);
        if (Ends.IsHeld)
            Ends.UpdatePin(shift);
        return WithNaNOf(wholeShift.X, largest);
    }

    // The rates of what a joint remembers, after its links' relative turning has changed.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetJointRates(
        int index,
        in Vec3<T> change,
        ReadOnlySpan<Vec3<T>> frictions,
        Span<T> accelerations,
        in T g
    )
    {
        ref SpatialJoint<T> joint = ref joints.All[index];
        if (hasTwist)
            accelerations[FirstTwist + index] = joint.TwistRateAfter(change);
        if (!frictions.IsEmpty)
            Frictions(accelerations)[index] = joint.FrictionRateAfter(frictions[index], change, g);
    }

    // A link's constants, then its scratch for one Newton step.
    private struct LinkData
    {
        /// <summary>l, m, m·c, J about its joint, and I about its own axis.</summary>
        public T Length,
            Mass,
            Moment,
            Inertia,
            SpinInertia;

        /// <summary>d and d′.</summary>
        public Vec3<T> Direction,
            DirectionRate;

        /// <summary>
        /// The force that its own motion needs, and the sum of that force's parts times their distances from the joint.
        /// </summary>
        public Vec3<T> Force,
            ForceMoment;

        /// <summary>I(Ω′d + Ωd′).</summary>
        public Vec3<T> SpinTorque;

        /// <summary>What was added to d″, along d, to keep the link's length.</summary>
        public T Shortening;

        /// <summary>The change of d″ for a turn, which keeps the link's length.</summary>
        public Mat3<T> Steer;

        /// <summary>turn = TurnPerTurn·previousTurn − TurnPerShift·shift − TurnBias.</summary>
        public Mat3<T> TurnPerShift,
            TurnPerTurn;
        public Vec3<T> TurnBias;

        // Without twist, a torque about the link's axis takes out whatever part of the turn lies along it.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void SolveForTurn(
            ref Mat3<T> inertia,
            in Mat3<T> torquePerShift,
            in Mat3<T> impedance,
            in Vec3<T> residual,
            bool hasTwist
        )
        {
            inertia.Factor();
            Vec3<T> underAxialTorque = inertia.Solve(Direction);
            Vec3<T> unspin = (hasTwist ? default : T.All(-1) / underAxialTorque.Dot(Direction)) * underAxialTorque;
            SolveEach(inertia, torquePerShift, unspin, out TurnPerShift);
            SolveEach(inertia, impedance, unspin, out TurnPerTurn);
            TurnBias = SolveOne(inertia, residual, unspin);
        }

        // Takes the link's state, after a Newton step along d on its constraint, d·d″ + d′·d′ = 0.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Place(in Vec3<T> direction, in Vec3<T> rate, ref Vec3<T> acceleration, in T g)
        {
            T g2 = g * g;
            Vec3<T> d = direction.Plus(g2, acceleration);
            Vec3<T> dRate = rate.Plus(g, acceleration);
            Vec3<T> constraintSlope = d.Plus(g2, acceleration).Plus(g + g, dRate);
            T inverse = T.All(-1) / constraintSlope.Dot(d);
            Shortening = (d.Dot(acceleration) + dRate.Dot(dRate)) * inverse;
            acceleration = acceleration.Plus(Shortening, d);
            DirectionRate = dRate.Plus(g * Shortening, d);
            Direction = T.All(1) / T.Sqrt(d.Dot(d)) * d;
            Steer.SetOuter(inverse, d, Direction.Cross(constraintSlope));
            Steer.AddCross(T.All(-1), Direction);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private readonly void SolveEach(in Mat3<T> factors, in Mat3<T> right, in Vec3<T> unspin, out Mat3<T> result)
        {
            result.X = SolveOne(factors, right.X, unspin);
            result.Y = SolveOne(factors, right.Y, unspin);
            result.Z = SolveOne(factors, right.Z, unspin);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly Vec3<T> SolveOne(in Mat3<T> factors, in Vec3<T> right, in Vec3<T> unspin)
        {
            Vec3<T> free = factors.Solve(right);
            return free.Plus(free.Dot(Direction), unspin);
        }
    }
}
