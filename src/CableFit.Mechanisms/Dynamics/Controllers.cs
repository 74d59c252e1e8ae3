using CableFit.Mechanisms.Kinematics;

namespace CableFit.Mechanisms.Dynamics;

/// <summary>The motors that steer a mechanism's joints, in one state.</summary>
/// <remarks>
/// Computed torque asks the rigid bodies alone for the efforts that give its joints the wanted accelerations. For a
/// serial arm that is τ = M(p″ + feedback) + h. It also holds with loops, and with joints that have no motor. Springs,
/// dampers and friction are not in its model, and disturb it.
/// </remarks>
internal sealed class Controllers
{
    // Of a motor's own effect. With less left beside the others', it steers nothing of its own.
    private const double LeastOwnShare = 1e-9;

    private readonly Mechanism mechanism;
    private readonly (int Joint, Screw Screw, Control Control)[] motors;
    private readonly int[] computing;
    private readonly double[] wanted;
    private readonly double[][] responses;

    public Controllers(Mechanism mechanism, Linkage linkage)
    {
        this.mechanism = mechanism;
        motors =
        [
            .. from joint in Enumerable.Range(0, mechanism.Joints.Length)
            let control = mechanism.Joints[joint].Control
            where control is not null
            select (joint, linkage.ScrewsOf(joint)[0], control),
        ];
        computing = [.. Enumerable.Range(0, Count).Where(i => motors[i].Control.Type == ControlType.ComputedTorque)];
        (Errors, Efforts, wanted) = (new double[Count], new double[Count], new double[Count]);
        responses = Array.ConvertAll(computing, _ => new double[linkage.Speeds]);
    }

    public int Count => motors.Length;

    /// <summary>Whether some motor uses the model of the rigid bodies.</summary>
    public bool NeedsModel => computing.Length > 0;

    public IEnumerable<int> Joints => motors.Select(motor => motor.Joint);

    /// <summary>Each target less its joint's coordinate.</summary>
    public double[] Errors { get; }

    public double[] Efforts { get; }

    /// <summary>Finds the errors, and what each motor wants for them.</summary>
    public void Measure(
        in Instant now,
        ReadOnlySpan<double> coordinates,
        ReadOnlySpan<double> speeds,
        ReadOnlySpan<double> integrals
    )
    {
        for (int i = 0; i < motors.Length; i++)
        {
            var (_, screw, control) = motors[i];
            Jet error = control.Target!.At(now) - new Jet(coordinates[screw.Coordinate], speeds[screw.Speed]);
            Errors[i] = error.Value;
            Efforts[i] = control.Gains.Dot(new Point(error.Value, integrals[i], error.Rate));
            wanted[i] = error.Acceleration + Efforts[i];
        }
    }

    /// <summary>Finds the efforts of computed torque.</summary>
    /// <param name="rigid">Of the rigid bodies alone.</param>
    /// <param name="unaided">Their accelerations with no effort at all.</param>
    public void Compute(Response rigid, double[] unaided)
    {
        double[] missing = Array.ConvertAll(computing, i => wanted[i] - unaided[motors[i].Screw.Speed]);
        foreach (var (i, effort) in computing.Zip(Coupling(rigid).Solve(missing)))
            Efforts[i] = effort;
    }

    /// <summary>Adds the efforts, each within its limit.</summary>
    /// <returns>Their power.</returns>
    public double Add(ReadOnlySpan<double> speeds, Span<double> efforts)
    {
        double power = 0;
        for (int i = 0; i < motors.Length; i++)
        {
            var (_, screw, control) = motors[i];
            Efforts[i] = Math.Clamp(Efforts[i], -control.Limit, control.Limit);
            efforts[screw.Speed] += Efforts[i];
            power += Efforts[i] * speeds[screw.Speed];
        }
        return power;
    }

    /// <summary>As <see cref="Springs.AddSlopes"/>. A PID motor within its limit is a spring and a damper.</summary>
    public void AddSlopes(double ofStiffness, double ofDamping, Span<double> matrix, int size)
    {
        for (int i = 0; i < motors.Length; i++)
        {
            var (_, screw, control) = motors[i];
            if (control.Type == ControlType.Pid && Math.Abs(Efforts[i]) < control.Limit)
                matrix[screw.Speed * (size + 1)] += ofStiffness * control.Gains.X + ofDamping * control.Gains.Z;
        }
    }

    /// <summary>Refuses motors with computed torque that cannot each be given an acceleration of their own.</summary>
    public void RequireIndependent(Response rigid)
    {
        Cholesky coupling = Coupling(rigid);
        foreach (var (i, motor) in computing.Index())
        {
            if (!(Numbers.Square(coupling[i, i]) > LeastOwnShare * responses[i].Max(Math.Abs)))
                throw new RefusalException(new Overdriven(Culprit.Joint(mechanism, motors[motor].Joint)));
        }
    }

    // Each one's acceleration for a unit effort of each.
    private Cholesky Coupling(Response rigid)
    {
        for (int i = 0; i < computing.Length; i++)
            rigid.To(motors[computing[i]].Screw.Speed, responses[i]);
        return new Cholesky(computing.Length, (i, j) => responses[i][motors[computing[j]].Screw.Speed]);
    }
}
