namespace CableFit.Core.Vibration;

/// <summary>A straight, uniform Euler-Bernoulli beam without weight, on a hub, a clamp or a pin.</summary>
/// <param name="Length">From the root to the tip.</param>
/// <param name="Mass">Without the load.</param>
/// <param name="Stiffness">EI.</param>
/// <param name="Damping">Against the rate of its curvature.</param>
internal sealed record Beam(double Length, double Mass, double Stiffness, double Damping)
{
    /// <summary>Whether its root cannot turn at all.</summary>
    public bool IsClamped { get; init; }

    /// <summary>The spring and damper that hold the rotor, or a root that has none.</summary>
    public Joint Bearing { get; init; }

    public double RotorInertia { get; init; }

    /// <summary>Between the rotor and the beam; null if they turn as one.</summary>
    public Joint? Coupling { get; init; }

    public double TipMass { get; init; }

    /// <inheritdoc cref="Rig.LoadOffset"/>
    public double LoadOffset { get; init; }

    /// <summary>The load's inertia about its own centre.</summary>
    public double LoadInertia { get; init; }

    public bool TurnsFreely => !IsClamped && Bearing.Stiffness == 0;

    /// <summary>Whether the load bends the very tip.</summary>
    public bool HasTipMoment => LoadInertia > 0 || TipMass * LoadOffset > 0;

    /// <summary>About the root, as one rigid body with its rotor and its load.</summary>
    public double Inertia =>
        RotorInertia + Mass * Length * Length / 3 + TipMass * Numbers.Square(Length + LoadOffset) + LoadInertia;

    /// <summary>The ω of a wave of βL = 1, in rad/s.</summary>
    public double UnitRate => Math.Sqrt(Stiffness / (Mass * Math.Pow(Length, 3)));

    /// <summary>Null unless the model is such a beam, with nothing else on it.</summary>
    public static Beam? Of(CableModel model)
    {
        Rig rig = model.ToRig();
        double stiffness = model.Value(Parameter.BendingStiffness);
        bool isBeam =
            model is { RigidLinks: null, Dimensions: 2, Root: not RootType.Joint, Ends.IsHeld: false }
            && !model.Has(Parameter.JointStiffness)
            && !model.Has(Parameter.RestCurvature)
            && (rig.Gravity, rig.Fluid, rig.Ends.Force.Steady, rig.Ends.Couple.Steady)
                == (0, Fluid.None, default, default);
        if (!isBeam || stiffness == 0 || model.CableMass == 0)
            return null;
        var coupling = new Joint(model.Value(Parameter.CouplingStiffness), model.Value(Parameter.CouplingDamping));
        return new Beam(model.Length, model.CableMass, stiffness, model.Value(Parameter.BendingDamping))
        {
            IsClamped = model.Root == RootType.Clamped && !model.Has(Parameter.RootStiffness),
            Bearing = new Joint(model.Value(Parameter.RootStiffness), model.Geared(Parameter.RootDamping)),
            RotorInertia = model.Geared(Parameter.RootInertia),
            Coupling = model.Has(Parameter.CouplingStiffness) ? coupling : null,
            TipMass = rig.TipMass,
            LoadOffset = rig.LoadOffset,
            LoadInertia = rig.LoadInertia,
        };
    }
}
