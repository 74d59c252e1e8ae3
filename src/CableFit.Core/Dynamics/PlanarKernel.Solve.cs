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
        links.Span[0].OwnTorque -= Ends.Torque;
        ref PlanarJoint<T> clamp = ref joints.Span[Count];
        return Eliminate(tip, default(T) - clamp.Torque - Ends.Couple.Z, clamp.Impedance, step);
    }

    // Returns the first link's compliance: its turn under a unit torque.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Eliminate(in TipLoad<T> tip, T torqueBias, T torquePerTurn, double step)
    {
        Span<LinkData> chain = links.Span;
        Span<PlanarJoint<T>> all = joints.Span;
        bool isImmersed = IsImmersed;
        T g2 = T.All(step * step);
        T massXX = tip.Mass;
        T massXY = default;
        T massYX = default;
        T massYY = tip.Mass;
        T forcePerTurnX = default;
        T forcePerTurnY = default;
        T torquePerShiftX = default;
        T torquePerShiftY = default;
        T compliance = default;
        T forceX = tip.Force.X;
        T forceY = tip.Force.Y;
        T forceBiasX = tip.Correction.X;
        T forceBiasY = tip.Correction.Y;
        for (int i = chain.Length - 1; i >= 0; i--)
        {
            ref LinkData link = ref chain[i];
            T leverX = link.Length * link.Cos;
            T leverY = link.Length * link.Sin;
            T swingX = link.Length * link.Wx;
            T swingY = link.Length * link.Wy;
            T residual =
                link.OwnTorque
                + all[i].Torque
                + torqueBias
                + Dot(leverX, leverY, forceX + forceBiasX, forceY + forceBiasY);
            T tension = link.OwnPull + leverX * forceY - leverY * forceX;
            T impedance = all[i].Impedance;

            // mass·swing + forcePerTurn: the force beyond, for a turn that also shifts the next joint.
            T totalForcePerTurnX = T.MulAdd(massXX, swingX, T.MulAdd(massXY, swingY, forcePerTurnX));
            T totalForcePerTurnY = T.MulAdd(massYX, swingX, T.MulAdd(massYY, swingY, forcePerTurnY));

            // massᵀ·lever + m·c·n + torquePerShift.
            T totalTorquePerShiftX = T.MulAdd(link.Moment, link.Cos, torquePerShiftX);
            totalTorquePerShiftX = T.MulAdd(massXX, leverX, T.MulAdd(massYX, leverY, totalTorquePerShiftX));
            T totalTorquePerShiftY = T.MulAdd(link.Moment, link.Sin, torquePerShiftY);
            totalTorquePerShiftY = T.MulAdd(massXY, leverX, T.MulAdd(massYY, leverY, totalTorquePerShiftY));

            // The link's own inertia and that beyond it. Over the step, tension resists a turn as a spring does.
            T inertia =
                T.MulAdd(g2, tension, link.Inertia)
                + torquePerTurn
                + Dot(torquePerShiftX, torquePerShiftY, swingX, swingY);
            inertia = T.MulAdd(leverX, totalForcePerTurnX, T.MulAdd(leverY, totalForcePerTurnY, inertia));

            // The link's own mass moves with a turn too, by m·c·w.
            totalForcePerTurnX = T.MulAdd(link.Moment, link.Wx, totalForcePerTurnX);
            totalForcePerTurnY = T.MulAdd(link.Moment, link.Wy, totalForcePerTurnY);
            if (isImmersed)
            {
                // The fluid is a mass at the link's middle that acts only along its normal.
                T fluid = Immersions.Span[i].StepMass;
                T fluidX = fluid * link.Cos;
                T fluidY = fluid * link.Sin;
                T half = link.Length * T.All(0.5);
                inertia = T.MulAdd(fluid * half, half, inertia);
                totalForcePerTurnX = T.MulAdd(fluidX, half, totalForcePerTurnX);
                totalForcePerTurnY = T.MulAdd(fluidY, half, totalForcePerTurnY);
                totalTorquePerShiftX = T.MulAdd(fluidX, half, totalTorquePerShiftX);
                totalTorquePerShiftY = T.MulAdd(fluidY, half, totalTorquePerShiftY);
                massXX = T.MulAdd(fluidX, link.Cos, massXX);
                massXY = T.MulAdd(fluidX, link.Sin, massXY);
                massYX = T.MulAdd(fluidX, link.Sin, massYX);
                massYY = T.MulAdd(fluidY, link.Sin, massYY);
            }

            // The link's equation, solved for its turn.
            compliance = T.All(1) / (inertia + impedance);
            T turnPerShiftX = totalTorquePerShiftX * compliance;
            T turnPerShiftY = totalTorquePerShiftY * compliance;
            T turnPerTurn = impedance * compliance;
            T turnBias = residual * compliance;
            link.TurnPerShiftX = turnPerShiftX;
            link.TurnPerShiftY = turnPerShiftY;
            link.TurnPerTurn = turnPerTurn;
            link.TurnBias = turnBias;

            // The force on this link's joint: (mass + m)·shift + totalForcePerTurn·turn.
            massXX = massXX + link.Mass - totalForcePerTurnX * turnPerShiftX;
            massXY -= totalForcePerTurnX * turnPerShiftY;
            massYX -= totalForcePerTurnY * turnPerShiftX;
            massYY = massYY + link.Mass - totalForcePerTurnY * turnPerShiftY;
            forcePerTurnX = totalForcePerTurnX * turnPerTurn;
            forcePerTurnY = totalForcePerTurnY * turnPerTurn;
            forceBiasX -= totalForcePerTurnX * turnBias;
            forceBiasY -= totalForcePerTurnY * turnBias;
            forceX += link.ForceX;
            forceY += link.ForceY;

            // The torque on the link before: −τ − Z·(turn − previousTurn).
            torquePerShiftX = totalTorquePerShiftX * turnPerTurn;
            torquePerShiftY = totalTorquePerShiftY * turnPerTurn;
            torquePerTurn = inertia * turnPerTurn;
            torqueBias = impedance * turnBias - all[i].Torque;
        }
        return compliance;
    }

    // Dry friction is whatever torque would stop the first link within a moment, up to its limit. So it truly sticks.
    private void ApplyRootFriction(T rate, T alpha, T compliance, double g)
    {
        ref T turnBias = ref links.Span[0].TurnBias;
        T stopping = (rate - Ends.Root.Turning.Z) * T.All(1 / (MethodChooser.StoppingTime + g)) + alpha - turnBias;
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
            turn =
                link.TurnPerTurn * turn - link.TurnBias - Dot(link.TurnPerShiftX, link.TurnPerShiftY, shiftX, shiftY);
            link.Turn = turn;
            accelerations[i] += turn;
            shiftX = T.MulAdd(link.Length * link.Wx, turn, shiftX);
            shiftY = T.MulAdd(link.Length * link.Wy, turn, shiftY);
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
