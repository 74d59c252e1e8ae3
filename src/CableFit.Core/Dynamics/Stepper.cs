using System.Runtime.CompilerServices;
using static CableFit.Core.Numerics.LaneMath;

namespace CableFit.Core.Dynamics;

/// <summary>
/// Single Runge-Kutta steps of all lanes together, with their error and the motion within them. A step allocates
/// nothing.
/// </summary>
/// <remarks>"Angles" here are the equations' coordinates, whatever those are.</remarks>
internal sealed class Stepper<T>
    where T : unmanaged, ILanes<T>
{
    // A stage that needs more is cheaper as two shorter steps.
    private const int MostNewtonSteps = 6;

    // Newton's leftover is invisible to the error estimate and adds up, so it gets a small part of the allowance.
    private const double NewtonShare = 0.05;

    // A rate's error counts for the distance that it covers in this many steps.
    private const double RateHorizon = 3;

    private readonly IEquations<T> equations;
    private readonly int count;
    private readonly AlignedArray<T> angles,
        rates,
        nextAngles,
        nextRates,
        angleErrors,
        rateErrors,
        stages;
    private readonly bool[] live;
    private Tableau method = Tableau.Explicit;
    private double step;

    /// <param name="equations">With their start.</param>
    /// <param name="live">The lanes whose error counts. The caller may turn them off between steps.</param>
    public Stepper(IEquations<T> equations, bool[] live)
    {
        (this.equations, this.live, count) = (equations, live, equations.Size);
        (angles, rates, nextAngles, nextRates, angleErrors, rateErrors) = (
            new(count),
            new(count),
            new(count),
            new(count),
            new(count),
            new(count)
        );
        stages = new(count * Tableau.Explicit.Stages);
        equations.Begin(angles.Span, rates.Span);
        equations.AccelerateAfresh(angles.Span, rates.Span, Stage(0));
    }

    /// <summary>Since the start.</summary>
    public double Now { get; private set; }

    /// <summary>The live lane that had the largest error in the last attempt.</summary>
    public int WorstLane { get; private set; }

    /// <summary>Tries a step without taking it.</summary>
    /// <returns>The error over the allowance: 1 or less is good, and infinity is a failure.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Attempt(Tableau tableau, double size, double tolerance)
    {
        (method, step) = (tableau, size);
        double allowance = tolerance * Tableau.ErrorShare;
        double g = method.Diagonal * step;
        double contraction = 1;
        equations.Rewind();
        for (int stage = 1; stage < method.Stages; stage++)
        {
            Predict(stage);
            equations.MoveTo(Now + method.Nodes[stage] * step);
            if (g == 0)
                equations.Accelerate(nextAngles.Span, nextRates.Span, Stage(stage));
            else if (!SolveStage(stage, g, NewtonShare * allowance / (RateHorizon * step * g), ref contraction))
                return double.PositiveInfinity;
        }

        Span<T> all = stages.Span;
        Span<T> last = Stage(method.Stages - 1);
        Span<T> newAngles = nextAngles.Span;
        Span<T> newRates = nextRates.Span;
        Span<T> ofAngles = angleErrors.Span[..equations.Turns];
        Span<T> ofRates = rateErrors.Span;
        ReadOnlySpan<StageWeight> weights = method.ErrorWeights;
        for (int i = 0; i < last.Length; i++)
        {
            newAngles[i] = T.MulAdd(T.All(g * g), last[i], newAngles[i]);
            newRates[i] = T.MulAdd(T.All(g), last[i], newRates[i]);
        }
        for (int i = 0; i < ofAngles.Length; i++)
        {
            Combine(all, i, last.Length, weights, out T angle, out T rate);
            ofAngles[i] = angle;
            ofRates[i] = rate;
        }
        T errorSquared = T.MulAdd(
            T.All(RateHorizon * RateHorizon),
            equations.Movement(ofRates),
            equations.Movement(ofAngles)
        );
        return step * step * LargestRoot(errorSquared) / allowance;
    }

    /// <summary>Takes the step last attempted, which ends at this time.</summary>
    public void Accept(double end)
    {
        equations.Accept(nextAngles.Span, nextRates.Span);
        nextAngles.Span.CopyTo(angles.Span);
        nextRates.Span.CopyTo(rates.Span);
        Stage(method.Stages - 1).CopyTo(Stage(0));
        Now = end;
    }

    /// <summary>Goes on under the loads that act at a time before their next change.</summary>
    public void ChangeLoads(double elapsed)
    {
        equations.HoldLoads(elapsed);
        equations.AccelerateAfresh(angles.Span, rates.Span, Stage(0));
    }

    /// <summary>
    /// The angles at a share of the attempted step, from the quintic through both ends' θ, θ′ and θ″.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AnglesWithin(T share, Span<T> result)
    {
        T h = T.All(step);
        T s = share;
        T r = T.All(1) - s;
        T s3 = s * s * s;
        T r3 = r * r * r;
        T halfH2 = T.All(step * step / 2);
        T three = T.All(3);
        Blend(
            T.All(1),
            s3 * T.MulAdd(s, T.MulAdd(s, T.All(6), T.All(-15)), T.All(10)),
            h * s * r3 * T.MulAdd(three, s, T.All(1)),
            h * s3 * r * T.MulAdd(three, s, T.All(-4)),
            halfH2 * s * s * r3,
            halfH2 * s3 * r * r,
            result
        );
    }

    /// <summary>The derivative of <see cref="AnglesWithin"/>.</summary>
    public void RatesWithin(T share, Span<T> result)
    {
        T s = share;
        T r = T.All(1) - s;
        T halfH = T.All(step / 2);
        T one = T.All(1);
        T two = T.All(2);
        T three = T.All(3);
        T five = T.All(5);
        Blend(
            default,
            T.All(30 / step) * s * s * r * r,
            r * r * (one + five * s) * (one - three * s),
            s * s * (one + five * r) * (one - three * r),
            halfH * s * r * r * (two - five * s),
            halfH * s * s * r * (three - five * s),
            result
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<T> Stage(int stage) => stages.Span.Slice(stage * count, count);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Blend(T oldAngle, T turn, T oldRate, T newRate, T oldAcceleration, T newAcceleration, Span<T> result)
    {
        Span<T> from = angles.Span;
        Span<T> to = nextAngles.Span;
        Span<T> fromRates = rates.Span;
        Span<T> toRates = nextRates.Span;
        Span<T> first = Stage(0);
        Span<T> last = Stage(method.Stages - 1);
        for (int i = 0; i < result.Length; i++)
            result[i] =
                Dot(oldAngle, turn, from[i], to[i] - from[i])
                + Dot(oldRate, newRate, fromRates[i], toRates[i])
                + Dot(oldAcceleration, newAcceleration, first[i], last[i]);
    }

    // A link's weighted sums of the first few stages' accelerations.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Combine(
        ReadOnlySpan<T> accelerations,
        int link,
        int count,
        ReadOnlySpan<StageWeight> weights,
        out T angle,
        out T rate
    )
    {
        angle = rate = default;
        foreach (ref readonly StageWeight weight in weights)
        {
            T acceleration = accelerations[link];
            angle = T.MulAdd(T.All(weight.Angle), acceleration, angle);
            rate = T.MulAdd(T.All(weight.Rate), acceleration, rate);
            link += count;
        }
    }

    // The stage's state without its own accelerations, and a guess at those along the line through two earlier stages.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Predict(int stage)
    {
        int earlier = method.FarthestBefore[stage];
        T h = T.All(step);
        T extrapolation = T.All(earlier == 0 ? 0 : method.Nodes[stage] / method.Nodes[earlier]);
        T node = T.All(method.Nodes[stage]);
        ReadOnlySpan<StageWeight> weights = method.EarlierWeights[stage];
        Span<T> all = stages.Span;
        Span<T> guess = Stage(stage);
        Span<T> later = Stage(earlier);
        Span<T> oldAngles = angles.Span;
        Span<T> oldRates = rates.Span;
        Span<T> newAngles = nextAngles.Span;
        Span<T> newRates = nextRates.Span;
        for (int i = 0; i < guess.Length; i++)
        {
            Combine(all, i, guess.Length, weights, out T angle, out T rate);
            newAngles[i] = T.MulAdd(h, Dot(node, h, oldRates[i], angle), oldAngles[i]);
            newRates[i] = T.MulAdd(h, rate, oldRates[i]);
            guess[i] = T.MulAdd(extrapolation, later[i] - all[i], all[i]);
        }
    }

    // The first stage has the worst guess and measures how fast Newton contracts; later stages then mostly need one
    // step.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool SolveStage(int stage, double g, double allowedChange, ref double contraction)
    {
        double lastChange = 0;
        for (int iteration = 0; iteration < MostNewtonSteps; iteration++)
        {
            double change = LargestRoot(equations.Improve(nextAngles.Span, nextRates.Span, Stage(stage), g));
            if (double.IsInfinity(change))
                return false;
            if (iteration == 1)
                contraction = Math.Min(1, change / lastChange);
            if (change * contraction <= allowedChange)
                return true;
            if (iteration > 1 && change > lastChange)
                return false;
            lastChange = change;
        }
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LargestRoot(T squares)
    {
        Span<double> lanes = Each(ref squares);
        double largest = -1;
        for (int lane = 0; lane < lanes.Length; lane++)
        {
            double square = double.IsNaN(lanes[lane]) ? double.PositiveInfinity : lanes[lane];
            if (live[lane] && square > largest)
                (largest, WorstLane) = (square, lane);
        }
        return Math.Sqrt(largest);
    }
}
