namespace CableFit.Core.Dynamics;

/// <summary>The energy, in joules, that a swing loses to the root's damper, the other joints' dampers and drag.</summary>
internal readonly record struct EnergyLoss(double Root, double Joints, double Drag)
{
    private const int Samples = 4001;

    public double Total => Root + Joints + Drag;

    /// <summary>From the trial's start to the given time; null if the trial is rejected.</summary>
    public static EnergyLoss? Of(Trial trial, double end, SimulationOptions options)
    {
        double[] times = Numbers.Spaced(trial.StartTime, end, Samples);
        if (
            Simulator.Run([trial with { Rig = trial.Rig with { Markers = [] } }], times, options with { KeepStates = true })[0]
            is not { States: { } states }
        )
            return null;
        EnergyLoss[] powers = Array.ConvertAll(states, state => Power(trial.Rig, state));
        double Integral(Func<EnergyLoss, double> part) => (times[1] - times[0]) * (powers.Sum(part) - (part(powers[0]) + part(powers[^1])) / 2);
        return new EnergyLoss(Integral(power => power.Root), Integral(power => power.Joints), Integral(power => power.Drag));
    }

    private static EnergyLoss Power(Rig rig, ChainState state)
    {
        double joints = 0,
            drag = 0;
        Point velocity = default;
        for (int i = 0; i < rig.Count; i++)
        {
            joints += i == 0 ? 0 : rig.Joints[i].Damping * Numbers.Square(Rig.Across(state.Rates, i));
            Point normal = Point.Along(state.Angles[i]).Normal;
            double length = rig.Links[i].Length,
                speed = Math.Abs(velocity.Dot(normal) + length * state.Rates[i] / 2);
            drag += rig.Drag * length * speed * speed * speed;
            velocity += length * state.Rates[i] * normal;
        }
        return new EnergyLoss(rig.Joints[0].Damping * Numbers.Square(state.Rates[0]), joints, drag);
    }
}
