using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Mechanisms.Kinematics;

/// <summary>What a mechanism's loops, drives and paths ask of its speeds in one state.</summary>
/// <remarks>
/// A loop has six rows, a drive one, and a path one for each axis, in that order. Lengths count as shares of the
/// linkage's size, in the rows and in the speeds, so that all entries are of order one.
/// </remarks>
internal sealed class Constraints
{
    public const int RowsOfLoop = 6;

    /// <summary>
    /// As a share of the size, or in radians. A wider gap is more than the rounding of typed numbers.
    /// </summary>
    public const double WidestGap = 1e-3;

    // Newton's method doubles its digits at each step, and ends at rounding.
    private const int MostClosingSteps = 8;
    private const double ClosedStep = 1e-14;

    private readonly Mechanism mechanism;
    private readonly Linkage linkage;
    private readonly Loop[] loops;
    private readonly int[] driven,
        guided;
    private readonly double[] entries,
        step;

    public Constraints(Mechanism mechanism, Linkage linkage)
    {
        (this.mechanism, this.linkage, Frames, loops) = (
            mechanism,
            linkage,
            new Frames(mechanism, linkage),
            [.. linkage.Loops]
        );
        driven = [.. mechanism.Joints.Index().Where(one => one.Item.Drive is not null).Select(one => one.Index)];
        guided = [.. mechanism.Points.Index().Where(one => one.Item.Path.Length > 0).Select(one => one.Index)];
        Rows = RowsOfLoop * loops.Length + driven.Length + guided.Sum(point => mechanism.Points[point].Path.Length);
        (entries, step) = (new double[Rows * linkage.Speeds], new double[linkage.Speeds]);
        (Gaps, Slips, Demands) = (new double[Rows], new double[Rows], new double[Rows]);
        Elimination = new Elimination(Rows, linkage.Speeds);
    }

    public Frames Frames { get; }

    public int Rows { get; }

    /// <summary>The joints that have a drive.</summary>
    public IReadOnlyList<int> Driven => driven;

    /// <summary>The points that have a path.</summary>
    public IReadOnlyList<int> Guided => guided;

    /// <summary>How far each row is from being met.</summary>
    public double[] Gaps { get; }

    /// <summary>The rates of those.</summary>
    public double[] Slips { get; }

    /// <summary>What each row times the speeds' rates must be.</summary>
    public double[] Demands { get; }

    public Elimination Elimination { get; }

    /// <summary>A copy of the rows.</summary>
    public Matrix<double> Matrix =>
        CreateMatrix.Dense(Rows, linkage.Speeds, (row, speed) => entries[row * linkage.Speeds + speed]);

    /// <summary>Finds the frames and the rows of a state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(in Instant now, ReadOnlySpan<double> coordinates, ReadOnlySpan<double> speeds)
    {
        Frames.Place(coordinates);
        Frames.Move(speeds);
        Array.Clear(entries);
        int row = 0;
        for (int loop = 0; loop < loops.Length; loop++, row += RowsOfLoop)
            AddLoop(loops[loop], row);
        foreach (int joint in driven)
        {
            var (screw, wanted) = (linkage.ScrewsOf(joint)[0], mechanism.Joints[joint].Drive!.At(now));
            entries[row * linkage.Speeds + screw.Speed] = 1;
            Set(
                row++,
                new Jet(coordinates[screw.Coordinate], speeds[screw.Speed]) - wanted,
                linkage.Units[screw.Speed]
            );
        }
        foreach (int point in guided)
        {
            AddPath(mechanism.Points[point], now, row);
            row += mechanism.Points[point].Path.Length;
        }
    }

    /// <inheritdoc cref="Elimination.Factor" path="/param[@name='rank']"/>
    public void Factor(int? rank) => Elimination.Factor(entries, rank);

    /// <summary>Some speeds, or their rates or steps, that give each row a wanted value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(ReadOnlySpan<double> wanted, Span<double> speeds)
    {
        Elimination.Solve(wanted, speeds);
        InOwnUnits(speeds);
    }

    /// <summary>One of the movements that leave every row as it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FreeMovement(int freedom, Span<double> speeds)
    {
        Elimination.NullVector(freedom, speeds);
        InOwnUnits(speeds);
    }

    /// <summary>One Newton step towards the constraints, for a state at or very near the one last factored.</summary>
    /// <returns>Its length.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Correct(Span<double> coordinates, Span<double> speeds)
    {
        Solve(Slips, step);
        for (int i = 0; i < step.Length; i++)
            speeds[i] -= step[i];
        Solve(Gaps, step);
        double length = 0;
        for (int i = 0; i < step.Length; i++)
            (step[i], length) = (-step[i], length + Math.Abs(step[i]) / linkage.Units[i]);
        linkage.Move(coordinates, step);
        return length;
    }

    /// <summary>Puts a state that is near the constraints onto them, and leaves it as the one last factored.</summary>
    /// <returns>Whether that worked.</returns>
    public bool Close(in Instant now, Span<double> coordinates, Span<double> speeds, int? rank)
    {
        double moved = double.PositiveInfinity;
        for (int round = 0; ; round++)
        {
            Update(now, coordinates, speeds);
            Factor(rank);
            if (round == MostClosingSteps || moved < ClosedStep || Rows == 0)
                return Gaps.All(gap => Math.Abs(gap) < WidestGap);
            moved = Correct(coordinates, speeds);
        }
    }

    /// <summary>The joint or the point whose row has the largest of some values, or one that is no number.</summary>
    public Culprit WorstOf(double[] values)
    {
        int row = Enumerable
            .Range(0, Rows)
            .MaxBy(i => double.IsNaN(values[i]) ? double.PositiveInfinity : Math.Abs(values[i]));
        Culprit[] ofRows =
        [
            .. loops.SelectMany(loop => Enumerable.Repeat(Culprit.Joint(mechanism, loop.Joint), RowsOfLoop)),
            .. driven.Select(joint => Culprit.Joint(mechanism, joint)),
            .. guided.SelectMany(point => mechanism.Points[point].Path.Select(_ => Culprit.Point(mechanism, point))),
        ];
        return ofRows[row];
    }

    /// <summary>The joint whose speed has the pivot of some step.</summary>
    public Culprit AtPivot(int pivot) =>
        Culprit.Joint(mechanism, linkage.Screws[linkage.ScrewOf[Elimination.ColumnAt(pivot)]].Joint);

    private void InOwnUnits(Span<double> speeds)
    {
        for (int i = 0; i < speeds.Length; i++)
            speeds[i] *= linkage.Units[i];
    }

    // The gap's acceleration is that which it has while no speed changes.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Set(int row, Jet gap, double unit) =>
        (Gaps[row], Slips[row], Demands[row]) = (gap.Value / unit, gap.Rate / unit, -gap.Acceleration / unit);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddLoop(Loop loop, int row)
    {
        Pair joint = mechanism.Joints[loop.Joint];
        int body = linkage.FrameOf(joint.Second);
        Point place = Frames.Poses[body] * joint.At;
        Point apart = Frames.Poses[loop.Frame] * joint.At - place;
        Rotation turn = Frames.Poses[loop.Frame].Turn * Frames.Poses[body].Turn.Inverse;

        // Twice the tangent of half the angle, which unlike its sine is not zero again at half a turn.
        Point turned = 2 / (1 + turn.Cosine) * turn.Sine;
        Twist velocity = Frames.Velocities[loop.Frame] - Frames.Velocities[body];
        Twist drift = Frames.Drifts[loop.Frame] - Frames.Drifts[body];
        var (sliding, drifting) = (velocity.At(place), drift.At(place));
        for (int axis = 0; axis < 3; axis++)
        {
            Set(row + axis, new Jet(apart[axis], sliding[axis], drifting[axis]), linkage.Size);
            Set(row + 3 + axis, new Jet(turned[axis], velocity.Angular[axis], drift.Angular[axis]), 1);
        }
        AddLevers(loop.Frame, place, row, RowsOfLoop, sign: 1);
        AddLevers(body, place, row, RowsOfLoop, sign: -1);
    }

    private void AddPath(BodyPoint point, in Instant now, int row)
    {
        int frame = linkage.FrameOf(point.Body);
        var (place, velocity) = (Frames.PlaceOf(point), Frames.VelocityOf(point));
        Point drift = Frames.Drifts[frame].At(place) + Frames.Velocities[frame].Angular.Cross(velocity);
        for (int axis = 0; axis < point.Path.Length; axis++)
            Set(row + axis, new Jet(place[axis], velocity[axis], drift[axis]) - point.Path[axis].At(now), linkage.Size);
        AddLevers(frame, place, row, point.Path.Length, sign: 1);
    }

    // To the first few of the six rows for a frame's movement at a place, and its turning.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddLevers(int frame, Point place, int row, int rows, int sign)
    {
        for (int speed = linkage.LastSpeedOf(frame); speed >= 0; speed = linkage.Before[speed])
        {
            Twist axis = sign * linkage.Units[speed] * Frames.Axes[speed];
            Point lever = 1 / linkage.Size * axis.At(place);
            ReadOnlySpan<double> six = [lever.X, lever.Y, lever.Z, axis.Angular.X, axis.Angular.Y, axis.Angular.Z];
            for (int i = 0; i < rows; i++)
                entries[(row + i) * linkage.Speeds + speed] += six[i];
        }
    }
}
