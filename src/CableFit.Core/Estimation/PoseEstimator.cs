using CableFit.Core.Statics;
using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Core.Estimation;

/// <summary>The links' angles and rates from a few noisy markers: the smoothest chain through them.</summary>
/// <param name="rig">With its ends still.</param>
/// <param name="noise">The standard deviation of a marker's coordinate, in metres.</param>
internal sealed class PoseEstimator(Rig rig, double noise)
{
    // The error, as a share of the length, that is worth one radian of bend along the whole cable.
    private const double Smoothing = 0.002;

    // A joint with no spring may well be bent, and a root with none may point anywhere.
    private const double LimpJointWeight = 0.1;

    // Each step turns a link by 0.3 rad at most, so these reach half a turn and then settle.
    private const int Iterations = 12;

    // Keeps Gauss-Newton's steps short along directions that no marker sees.
    private const double StepDamping = 1e-4;

    // Keeps the normal equations solvable when nothing else does.
    private const double Ridge = 1e-10;

    /// <param name="markers">From the root; unseen where they are not known.</param>
    public double[] Angles(Point[] markers)
    {
        double[] angles = ChordAngles(markers);
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            Point[] errors = [.. markers.Zip(rig.MarkerPositions(angles), (seen, modelled) => seen - modelled)];
            angles = Equilibrium.Advance(angles, Solve(angles, errors, Bends(angles), StepDamping));
        }
        return angles;
    }

    public double[] Rates(double[] angles, Point[] velocities) =>
        Solve(angles, velocities, bends: new double[rig.AngleCount], damping: 0);

    private static Lean RestOf(Joint joint) => Lean.Towards(joint.RestAngle, joint.Azimuth);

    private double[] Bends(double[] angles)
    {
        Lean Bend(int joint)
        {
            Lean own = rig.LeanOf(angles, joint);
            Lean before = joint > 0 ? rig.LeanOf(angles, joint - 1) : default;
            Lean rest = RestOf(rig.Joints[joint]);
            return new Lean(own.X - before.X - rest.X, own.Z - before.Z - rest.Z);
        }
        return rig.AnglesOf(Numbers.Generate(rig.Count, Bend));
    }

    // Each link along the chord between the seen markers either side of it, never turned by more than half a turn from
    // the last.
    private double[] ChordAngles(Point[] markers)
    {
        (double Distance, Point Position)[] knots =
        [
            (0, default),
            .. rig.Markers.Zip(markers).Where(knot => knot.First > 0 && knot.Second.IsSeen),
        ];
        var leans = new List<Lean>();
        Lean lean = RestOf(rig.Joints[0]);
        foreach (double middle in rig.Middles())
        {
            int beyond = Array.FindIndex(knots, knot => knot.Distance > middle);
            int next = beyond < 0 ? knots.Length - 1 : beyond;
            if (next > 0)
                lean = Lean.Of(knots[next].Position - knots[next - 1].Position, near: lean);
            leans.Add(lean);
        }
        return rig.AnglesOf(leans);
    }

    // The change of the angles that best gives the markers these movements while it undoes the joints' bends.
    private double[] Solve(double[] angles, Point[] movements, double[] bends, double damping)
    {
        (double[] Row, double Wanted)[] equations = [.. MarkerEquations(angles, movements), .. BendEquations(bends)];
        var system = CreateMatrix.DenseOfRowArrays(equations.Select(equation => equation.Row));
        var wanted = CreateVector.DenseOfEnumerable(equations.Select(equation => equation.Wanted));
        var ridge = (damping / rig.Count + Ridge) * CreateMatrix.DenseIdentity<double>(rig.AngleCount);
        var normal = system.TransposeThisAndMultiply(system) + ridge;
        return normal.Cholesky().Solve(system.TransposeThisAndMultiply(wanted)).ToArray();
    }

    private IEnumerable<(double[] Row, double Wanted)> MarkerEquations(double[] angles, Point[] movements)
    {
        double length = rig.Length;
        Point[] slopes = rig.Slopes(angles);
        foreach (var (place, movement) in rig.MarkerPlaces().Zip(movements).Where(marker => marker.Second.IsSeen))
        {
            double Lever(int link) =>
                link > place.Link ? 0 : (link < place.Link ? 1 : place.Share) * rig.Links[link].Length / length;
            foreach (int axis in Enumerable.Range(0, rig.Dimensions))
                yield return (
                    Numbers.Generate(rig.AngleCount, i => Lever(i % rig.Count) * slopes[i][axis]),
                    movement[axis] / length
                );
        }
    }

    private IEnumerable<(double[] Row, double Wanted)> BendEquations(double[] bends)
    {
        double smoothing = Math.Max(Smoothing, 2 * noise / rig.Length) * Math.Sqrt(rig.Count);
        for (int angle = 0; angle < rig.AngleCount; angle++)
        {
            int joint = angle % rig.Count;
            double limpWeight = joint == 0 ? 0 : LimpJointWeight;
            double weight = smoothing * (rig.Joints[joint].Stiffness > 0 ? 1 : limpWeight);
            var row = new double[rig.AngleCount];
            row[angle] = weight;
            if (joint > 0)
                row[angle - 1] = -weight;
            yield return (row, -weight * bends[angle]);
        }
    }
}
