using System.Runtime.CompilerServices;
using CableFit.Core.Dynamics;
using CableFit.Mechanisms.Kinematics;

namespace CableFit.Mechanisms.Dynamics;

/// <summary>The accelerations of one mechanism in any state. It is used again for each.</summary>
internal sealed class ForwardDynamics
{
    private readonly Assembly assembly;
    private readonly Response response;
    private readonly DryFriction friction;
    private readonly double stoppingTime;
    private readonly int size;
    private readonly bool isDriven;
    private readonly double[] forced,
        unbalanced,
        stopping,
        stepMass;

    /// <param name="assembly">With its values.</param>
    /// <param name="stoppingTime">As in <see cref="SimulationOptions"/>.</param>
    public ForwardDynamics(Assembly assembly, double stoppingTime = SimulationOptions.UsualStoppingTime)
    {
        var (mechanism, linkage) = (assembly.Mechanism, assembly.Linkage);
        (this.assembly, this.stoppingTime, size) = (assembly, stoppingTime, linkage.Speeds);
        Constraints = new Constraints(mechanism, linkage);
        Bodies = new RigidBodies(mechanism, Constraints.Frames);
        Springs = new Springs(mechanism, Constraints.Frames);
        Controllers = new Controllers(mechanism, linkage);
        (response, friction) = (new Response(assembly, Constraints), new DryFriction(mechanism, linkage));
        isDriven = Constraints.Driven.Count + Constraints.Guided.Count > 0;
        (Accelerations, Efforts, forced) = (new double[size], new double[size], new double[size]);
        (unbalanced, stopping, stepMass) = (new double[size], new double[size], new double[size * size]);
    }

    public Constraints Constraints { get; }

    public RigidBodies Bodies { get; }

    public Springs Springs { get; }

    public Controllers Controllers { get; }

    /// <summary>The rates of the speeds.</summary>
    public double[] Accelerations { get; }

    /// <summary>On each speed, from all but the constraints.</summary>
    public double[] Efforts { get; }

    /// <summary>What all but the springs and gravity put in.</summary>
    public double Power { get; private set; }

    public void Solve(MechanismState state) =>
        Solve(state.Clock, state.Coordinates, state.Speeds, state.Integrals ?? new double[Controllers.Count], g: 0);

    /// <summary>Finds the accelerations, or within an implicit stage improves those that are there.</summary>
    /// <param name="now">For the laws.</param>
    /// <param name="coordinates">Of the state.</param>
    /// <param name="speeds">Of the state.</param>
    /// <param name="integrals">Of each controller's error.</param>
    /// <param name="g">How the speeds follow the accelerations. The coordinates follow them by its square.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(
        in Instant now,
        ReadOnlySpan<double> coordinates,
        ReadOnlySpan<double> speeds,
        ReadOnlySpan<double> integrals,
        double g
    )
    {
        Constraints.Update(now, coordinates, speeds);
        if (Constraints.Rows > 0)
        {
            Constraints.Factor(assembly.Rank);
            Constraints.Solve(Constraints.Demands, forced);
        }
        Bodies.Update();
        Array.Clear(Efforts);
        Controllers.Measure(now, coordinates, speeds, integrals);
        if (Controllers.NeedsModel)
            Controllers.Compute(response, Unaided());
        Power = Controllers.Add(speeds, Efforts);
        Springs.Add(now, coordinates, speeds, Efforts);
        for (int i = 0; i < size; i++)
            stopping[i] = (g * Accelerations[i] - speeds[i]) / (stoppingTime + g);

        Accelerate(g);
        if (friction.IsPresent)
            friction.Add(response, stopping, Efforts, Accelerations);
        Power += Springs.Power + friction.Power(speeds);
        for (int i = 0; i < size && isDriven; i++)
            Power += speeds[i] * Unexplained(i);
    }

    /// <summary>The effort on a speed that the constraints must have supplied.</summary>
    public double Unexplained(int speed) => Bodies.EffortFor(speed, Accelerations) - Efforts[speed];

    /// <summary>About the largest eigenvalue of the motion in the state last solved, in 1/s.</summary>
    public double FastestRate()
    {
        // The trace of M⁻¹K is the sum of the eigenvalues.
        double Trace(double ofStiffness, double ofDamping)
        {
            Array.Clear(stepMass);
            AddSlopes(ofStiffness, ofDamping);
            double trace = 0;
            for (int i = 0; i < size; i++)
            {
                response.To(i, unbalanced);
                trace += Response.Dot(unbalanced, stepMass.AsSpan(i * size, size));
            }
            return trace;
        }
        return Math.Max(MethodChooser.RateOf(1, Trace(1, 0), Trace(0, 1)), friction.IsPresent ? 1 / stoppingTime : 0);
    }

    /// <inheritdoc cref="Controllers.RequireIndependent"/>
    public void RequireIndependentMotors() => Controllers.RequireIndependent(response);

    private void AddSlopes(double ofStiffness, double ofDamping)
    {
        Springs.AddSlopes(ofStiffness, ofDamping, stepMass);
        Controllers.AddSlopes(ofStiffness, ofDamping, stepMass, size);
    }

    // The accelerations of the rigid bodies alone.
    private double[] Unaided()
    {
        response.Factor(Bodies.Mass);
        for (int i = 0; i < size; i++)
            unbalanced[i] = -Bodies.EffortFor(i, forced);
        forced.CopyTo(stopping, 0);
        response.Add(unbalanced, stopping);
        return stopping;
    }

    // Over an implicit stage, springs and dampers resist a change of the accelerations as further mass does.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accelerate(double g)
    {
        double[] mass = Bodies.Mass;
        for (int i = 0; i < size; i++)
            unbalanced[i] = Efforts[i] - Bodies.Bias[i] - Response.Dot(forced, mass.AsSpan(i * size, size));
        if (g > 0)
        {
            Array.Clear(stepMass);
            AddSlopes(g * g, g);
            for (int i = 0; i < size; i++)
                Response.AddTimes(Accelerations[i] - forced[i], stepMass.AsSpan(i * size, size), unbalanced);
            Response.AddTimes(1, mass, stepMass);
        }
        if (g > 0 || !Controllers.NeedsModel)
            response.Factor(g > 0 ? stepMass : mass);
        forced.CopyTo(Accelerations, 0);
        response.Add(unbalanced, Accelerations);
    }
}
