using System.Runtime.CompilerServices;
using CableFit.Core.Joints;
using static CableFit.Core.Numerics.LaneMath;

namespace CableFit.Core.Dynamics;

// The Newton step itself: an articulated-body sweep on the exact Jacobian, from the tip in and then from the root out.
//
// A "turn" is a change of a link's angular acceleration, and a "shift" is a change of a joint's acceleration. A turn of
// link i shifts the next joint by swing·turn more than its own, where swing = l·w.
//
// Suppose that the chain beyond link i has been solved. Its force and torque on that link then depend only on the
// link's turn and the next joint's shift:
//
//   force  = mass·nextShift + forcePerTurn·turn + forceBias               (added to the force that it needs now)
//   torque = torquePerShift·nextShift + torquePerTurn·turn + torqueBias
//
// At the tip, that is the load. Put these into the link's own equation R = 0, with lever = l·n, and with Z for its
// joint's impedance:
//
//   residual + totalTorquePerShift·shift + (inertia + Z)·turn − Z·previousTurn = 0
//
// So turn = TurnPerTurn·previousTurn − TurnPerShift·shift − TurnBias. With that turn, the link and all beyond it have
// a force and a torque of the same form as above, one joint nearer to the root.
internal sealed partial class PlanarKernel<T>
{
    private T EliminateWithEnds(in TipLoad<T> tip, double step)
    {
        links.Span[0].Residual -= Ends.Torque;
        ref PlanarJoint<T> clamp = ref joints.Span[Count];
        return Eliminate(tip, default(T) - clamp.Torque - Ends.Couple.Z, clamp.Impedance, step);
    }

    // Returns the first link's compliance: its turn under a unit torque.
    private T Eliminate(in TipLoad<T> tip, T torqueBias, T torquePerTurn, double step)
    {
        AddForcesBeyond(tip.Force, step);
        return EliminateTurns(tip, torqueBias, torquePerTurn);
    }

    // Completes each link's residual and inertia with the force that the chain beyond it needs now.
    // It is apart from the sweep below, which has no register to spare.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddForcesBeyond(in Vec3<T> tipForce, double step)
    {
        Span<LinkData> chain = links.Span;
        Span<PlanarJoint<T>> all = joints.Span;
        T g2 = T.All(step * step);
        T forceX = tipForce.X;
        T forceY = tipForce.Y;
        for (int i = chain.Length - 1; i >= 0; i--)
        {
            ref LinkData link = ref chain[i];
            link.Residual += all[i].Torque + Dot(link.LeverX, link.LeverY, forceX, forceY);

            // Over the step, tension resists a turn as a spring does.
            T tension = T.MulSub(link.LeverY, forceX, T.MulAdd(link.LeverX, forceY, link.OwnPull));
            link.StepInertia = T.MulAdd(g2, tension, link.StepInertia);
            forceX += link.ForceX;
            forceY += link.ForceY;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T EliminateTurns(in TipLoad<T> tip, T lastTorqueBias, T lastTorquePerTurn)
    {
        Span<LinkData> chain = links.Span;
        Span<PlanarJoint<T>> all = joints.Span;
        T massXX = tip.Mass;
        T massXY = default;
        T massYX = default;
        T massYY = tip.Mass;
        T forcePerTurnX = default;
        T forcePerTurnY = default;
        T torquePerShiftX = default;
        T torquePerShiftY = default;
        T torquePerTurn = lastTorquePerTurn;
        T forceBiasX = tip.Correction.X;
        T forceBiasY = tip.Correction.Y;
        T torqueBias = lastTorqueBias;
        for (int i = chain.Length - 1; i >= 0; i--)
        {
            ref LinkData link = ref chain[i];
            ref PlanarJoint<T> joint = ref all[i];

            // Each of these becomes its total for the link: first with the chain beyond, which the turn also shifts.
            torqueBias = PlusDot(torqueBias + link.Residual, link.LeverX, link.LeverY, forceBiasX, forceBiasY);
            forcePerTurnX = PlusDot(forcePerTurnX, massXX, massXY, link.SwingX, link.SwingY);
            forcePerTurnY = PlusDot(forcePerTurnY, massYX, massYY, link.SwingX, link.SwingY);
            torquePerTurn += link.StepInertia;
            torquePerTurn = PlusDot(torquePerTurn, torquePerShiftX, torquePerShiftY, link.SwingX, link.SwingY);
            torquePerTurn = PlusDot(torquePerTurn, forcePerTurnX, forcePerTurnY, link.LeverX, link.LeverY);
            T compliance = T.All(1) / (torquePerTurn + joint.Impedance);
            torquePerShiftX = PlusDot(torquePerShiftX, massXX, massYX, link.LeverX, link.LeverY);
            torquePerShiftY = PlusDot(torquePerShiftY, massXY, massYY, link.LeverX, link.LeverY);

            // Then with the link's own mass.
            forcePerTurnX += link.ForcePerTurnX;
            forcePerTurnY += link.ForcePerTurnY;
            torquePerShiftX += link.TorquePerShiftX;
            torquePerShiftY += link.TorquePerShiftY;

            // The link's equation, solved for its turn, gives the force on its joint.
            link.Compliance = compliance;
            T turnPerShift = torquePerShiftX * compliance;
            link.TurnPerShiftX = turnPerShift;
            massXX = T.MulSub(forcePerTurnX, turnPerShift, massXX + link.MassXX);
            massYX = T.MulSub(forcePerTurnY, turnPerShift, massYX + link.MassXY);
            torquePerShiftX = turnPerShift * joint.Impedance;
            turnPerShift = torquePerShiftY * compliance;
            link.TurnPerShiftY = turnPerShift;
            massXY = T.MulSub(forcePerTurnX, turnPerShift, massXY + link.MassXY);
            massYY = T.MulSub(forcePerTurnY, turnPerShift, massYY + link.MassYY);
            torquePerShiftY = turnPerShift * joint.Impedance;
            T turnBias = torqueBias * compliance;
            link.TurnBias = turnBias;
            forceBiasX = T.MulSub(forcePerTurnX, turnBias, forceBiasX);
            forceBiasY = T.MulSub(forcePerTurnY, turnBias, forceBiasY);

            // The torque on the link before is −τ − Z·(turn − previousTurn).
            torqueBias = joint.Impedance * turnBias - joint.Torque;
            T turnPerTurn = joint.Impedance * compliance;
            link.TurnPerTurn = turnPerTurn;
            forcePerTurnX *= turnPerTurn;
            forcePerTurnY *= turnPerTurn;
            torquePerTurn *= turnPerTurn;
        }
        return chain[0].Compliance;
    }

    // Dry friction is whatever torque would stop the first link within a moment, up to its limit. So it truly sticks.
    private void ApplyRootFriction(T rate, T alpha, T compliance, double g)
    {
        ref T turnBias = ref links.Span[0].TurnBias;
        T stopping = (rate - Ends.Root.Turning.Z) * T.All(1 / (stoppingTime + g)) + alpha - turnBias;
        T limit = rootFriction * compliance;
        turnBias += Clamp(stopping, default(T) - limit, limit);
    }

    // From the root out, where there is no shift and no previous turn. Returns the square of the largest shift.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Substitute(Span<T> accelerations)
    {
        Span<LinkData> chain = links.Span;
        T shiftX = default;
        T shiftY = default;
        T turn = default;
        T largest = default;
        for (int i = 0; i < chain.Length; i++)
        {
            ref LinkData link = ref chain[i];
            turn = link.TurnPerTurn * turn - link.TurnBias;
            turn = T.MulSub(link.TurnPerShiftY, shiftY, T.MulSub(link.TurnPerShiftX, shiftX, turn));
            link.Turn = turn;
            accelerations[i] += turn;
            shiftX = T.MulAdd(link.SwingX, turn, shiftX);
            shiftY = T.MulAdd(link.SwingY, turn, shiftY);
            largest = T.Max(largest, Dot(shiftX, shiftY, shiftX, shiftY));
        }
        if (Ends.IsHeld)
            Ends.UpdatePin(new(shiftX, shiftY, default));
        return WithNaNOf(shiftX, largest);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetFrictionRates(ReadOnlySpan<T> frictions, Span<T> rates, double step)
    {
        Span<PlanarJoint<T>> all = joints.Span;
        Span<LinkData> chain = links.Span;
        T g = T.All(step);
        T previousTurn = default;
        for (int i = 0; i < all.Length; i++)
        {
            T turn = i < chain.Length ? chain[i].Turn : default;
            rates[i] = all[i].FrictionRateAfter(frictions[i], g * (turn - previousTurn), g);
            previousTurn = turn;
        }
    }
}
