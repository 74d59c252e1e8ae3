using System.Runtime.CompilerServices;
using CableFit.Mechanisms.Kinematics;

namespace CableFit.Mechanisms.Dynamics;

/// <summary>The springs, dampers and actuators of a mechanism in one state: in its joints, and along lines.</summary>
internal sealed class Springs
{
    private readonly Mechanism mechanism;
    private readonly Frames frames;
    private readonly Linkage linkage;
    private readonly (Screw Screw, double Stiffness, double Damping, double AtRest)[] inJoints;
    private readonly (double Stiffness, double Damping, double Length)[] alongLines;
    private readonly int[] actuated;
    private readonly double[]? measures;

    public Springs(Mechanism mechanism, Frames frames)
    {
        (this.mechanism, this.frames, linkage) = (mechanism, frames, frames.Linkage);
        inJoints =
        [
            .. from screw in linkage.Screws
            let keys = MechanismParameter.Against(screw.Kind)
            let stiffness = mechanism.Value(keys.Stiffness, screw.Joint)
            let damping = mechanism.Value(keys.Damping, screw.Joint)
            where stiffness > 0 || damping > 0
            select (screw, stiffness, damping, mechanism.Value(keys.Rest, screw.Joint)),
        ];
        alongLines = Numbers.Generate(mechanism.Springs.Length, i =>
            (
                mechanism.Value(MechanismParameter.SpringStiffness, i),
                mechanism.Value(MechanismParameter.SpringDamping, i),
                mechanism.Value(MechanismParameter.SpringLength, i)
            )
        );
        actuated = [.. mechanism.Joints.Index().Where(one => one.Item.Effort is not null).Select(one => one.Index)];
        measures = mechanism.IsForced ? new double[mechanism.Measures] : null;
        Lines = Numbers.Generate(alongLines.Length, _ => new Line(linkage.Speeds));
        Actuators = new double[mechanism.Joints.Length];
    }

    /// <summary>One for each spring along a line.</summary>
    public Line[] Lines { get; }

    /// <summary>The effort of each joint's actuator.</summary>
    public double[] Actuators { get; }

    /// <summary>What the springs hold.</summary>
    public double Energy { get; private set; }

    /// <summary>What the actuators and the dampers put in.</summary>
    public double Power { get; private set; }

    /// <summary>Adds their efforts, for the frames as they are now.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Instant now, ReadOnlySpan<double> coordinates, ReadOnlySpan<double> speeds, Span<double> efforts)
    {
        (Energy, Power) = (0, 0);
        foreach (var (screw, stiffness, damping, rest) in inJoints)
        {
            Point stretch =
                screw.Kind == ScrewKind.Ball
                    ? Versor.Read(coordinates[screw.Coordinate..]).RotationVector
                    : new Point(coordinates[screw.Coordinate] - rest, 0);
            Energy += stiffness * stretch.LengthSquared / 2;
            for (int k = 0; k < screw.Speeds; k++)
            {
                double speed = speeds[screw.Speed + k];
                efforts[screw.Speed + k] -= stiffness * stretch[k] + damping * speed;
                Power -= damping * speed * speed;
            }
        }
        for (int i = 0; i < Lines.Length; i++)
            Lines[i].Update(mechanism.Springs[i], frames, speeds);
        if (measures is not null)
            now = now with { Measures = Measured(measures, coordinates, speeds) };
        foreach (int joint in actuated)
        {
            int speed = linkage.ScrewsOf(joint)[0].Speed;
            Actuators[joint] = mechanism.Joints[joint].Effort!.At(now).Value;
            efforts[speed] += Actuators[joint];
            Power += Actuators[joint] * speeds[speed];
        }
        for (int i = 0; i < Lines.Length; i++)
        {
            var (line, (stiffness, damping, length)) = (Lines[i], alongLines[i]);
            double pull = damping * line.Rate + (mechanism.Springs[i].Pull?.At(now).Value ?? 0);
            line.Tension = pull + stiffness * (line.Length - length);
            Response.AddTimes(-line.Tension, line.Levers, efforts);
            Energy += stiffness * Numbers.Square(line.Length - length) / 2;
            Power -= pull * line.Rate;
        }
    }

    /// <summary>Adds to a matrix so many times their stiffness, and so many times their damping.</summary>
    public void AddSlopes(double ofStiffness, double ofDamping, Span<double> matrix)
    {
        int size = linkage.Speeds;
        foreach (var (screw, stiffness, damping, _) in inJoints)
        {
            for (int speed = screw.Speed; speed < screw.Speed + screw.Speeds; speed++)
                matrix[speed * size + speed] += ofStiffness * stiffness + ofDamping * damping;
        }
        for (int i = 0; i < Lines.Length; i++)
        {
            double slope = ofStiffness * alongLines[i].Stiffness + ofDamping * alongLines[i].Damping;
            for (int speed = 0; speed < size; speed++)
                Response.AddTimes(slope * Lines[i].Levers[speed], Lines[i].Levers, matrix.Slice(speed * size, size));
        }
    }

    private double[] Measured(double[] values, ReadOnlySpan<double> coordinates, ReadOnlySpan<double> speeds)
    {
        int joints = mechanism.Joints.Length;
        foreach (ref readonly Screw screw in linkage.Screws.AsSpan())
        {
            values[Mechanism.MeasureOf(Measure.JointCoordinate, screw.Joint, joints)] = coordinates[screw.Coordinate];
            values[Mechanism.MeasureOf(Measure.JointRate, screw.Joint, joints)] = speeds[screw.Speed];
        }
        for (int i = 0; i < Lines.Length; i++)
        {
            values[Mechanism.MeasureOf(Measure.SpringLength, i, joints)] = Lines[i].Length;
            values[Mechanism.MeasureOf(Measure.SpringRate, i, joints)] = Lines[i].Rate;
        }
        return values;
    }

    /// <summary>The line between a spring's ends.</summary>
    internal sealed class Line(int speeds)
    {
        public double Length { get; private set; }

        public double Rate { get; private set; }

        /// <summary>From its first end to its second; zero if they meet.</summary>
        public Point Direction { get; private set; }

        /// <summary>How its length changes with each speed.</summary>
        public double[] Levers { get; } = new double[speeds];

        public double Tension { get; set; }

        public void Update(LineSpring spring, Frames frames, ReadOnlySpan<double> speeds)
        {
            var (from, to) = (frames.PlaceOf(spring.From), frames.PlaceOf(spring.To));
            Length = from.DistanceTo(to);
            Direction = Length > 0 ? (to - from) / Length : default;
            Array.Clear(Levers);
            frames.AddLoad(frames.Linkage.FrameOf(spring.To.Body), Wrench.At(to, Direction), Levers);
            frames.AddLoad(frames.Linkage.FrameOf(spring.From.Body), Wrench.At(from, -1 * Direction), Levers);
            Rate = Response.Dot(Levers, speeds);
        }
    }
}
