using System.Runtime.CompilerServices;

namespace CableFit.Mechanisms.Kinematics;

/// <summary>Where each frame of a linkage is in one state, and how it moves. It is used again for each state.</summary>
internal sealed class Frames(Mechanism mechanism, Linkage linkage)
{
    private readonly Point[] pivots = Array.ConvertAll(linkage.Screws, screw => mechanism.Joints[screw.Joint].At);

    public Linkage Linkage => linkage;

    /// <summary>From the given pose.</summary>
    public Pose[] Poses { get; } = [Pose.None, .. new Pose[linkage.Screws.Length]];

    public Twist[] Velocities { get; } = new Twist[linkage.Screws.Length + 1];

    /// <summary>Their rates while no speed changes.</summary>
    public Twist[] Drifts { get; } = new Twist[linkage.Screws.Length + 1];

    /// <summary>For each speed, the velocity that a unit of it adds to the frames that it carries.</summary>
    public Twist[] Axes { get; } = new Twist[linkage.Speeds];

    /// <summary>Finds the poses and the axes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Place(ReadOnlySpan<double> coordinates)
    {
        Screw[] screws = linkage.Screws;
        for (int i = 0; i < screws.Length; i++)
        {
            ref readonly Screw screw = ref screws[i];
            ref readonly Pose parent = ref Poses[screw.Parent];
            Point axis = parent.Turn * screw.Axis;
            if (screw.Kind == ScrewKind.Slide)
            {
                Axes[screw.Speed] = new Twist(default, axis);
                Poses[i + 1] = new Pose(parent.Turn, parent.Shift + coordinates[screw.Coordinate] * axis);
                continue;
            }
            Point pivot = parent * pivots[i];
            bool isBall = screw.Kind == ScrewKind.Ball;
            for (int k = 0; k < screw.Speeds; k++)
                Axes[screw.Speed + k] = Twist.About(isBall ? parent.Turn[k] : axis, pivot);
            Rotation own = isBall
                ? Versor.Read(coordinates[screw.Coordinate..]).Rotation
                : Rotation.About(screw.Axis, coordinates[screw.Coordinate]);
            Rotation turn = parent.Turn * own;
            Poses[i + 1] = new Pose(turn, pivot - turn * pivots[i]);
        }
    }

    /// <summary>Finds the velocities and the drifts, in the pose last placed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(ReadOnlySpan<double> speeds)
    {
        Screw[] screws = linkage.Screws;
        for (int i = 0; i < screws.Length; i++)
        {
            ref readonly Screw screw = ref screws[i];
            Twist own = speeds[screw.Speed] * Axes[screw.Speed];
            for (int k = 1; k < screw.Speeds; k++)
                own += speeds[screw.Speed + k] * Axes[screw.Speed + k];
            Velocities[i + 1] = Velocities[screw.Parent] + own;
            Drifts[i + 1] = Drifts[screw.Parent] + Velocities[screw.Parent].Carrying(own);
        }
    }

    public Point PlaceOf(BodyPoint point) => Poses[linkage.FrameOf(point.Body)] * point.At;

    public Point VelocityOf(BodyPoint point) => Velocities[linkage.FrameOf(point.Body)].At(PlaceOf(point));

    /// <summary>A frame's acceleration when the speeds change at some rates.</summary>
    public Twist AccelerationOf(int frame, ReadOnlySpan<double> accelerations)
    {
        Twist sum = Drifts[frame];
        for (int speed = linkage.LastSpeedOf(frame); speed >= 0; speed = linkage.Before[speed])
            sum += accelerations[speed] * Axes[speed];
        return sum;
    }

    /// <summary>Adds what a load on a frame does to each speed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddLoad(int frame, in Wrench load, Span<double> efforts)
    {
        for (int speed = linkage.LastSpeedOf(frame); speed >= 0; speed = linkage.Before[speed])
            efforts[speed] += Axes[speed].Dot(load);
    }

    /// <summary>How a point moves with each speed.</summary>
    public Point[] Levers(BodyPoint point)
    {
        var (levers, place) = (new Point[linkage.Speeds], PlaceOf(point));
        for (int speed = linkage.LastSpeedOf(linkage.FrameOf(point.Body)); speed >= 0; speed = linkage.Before[speed])
            levers[speed] = Axes[speed].At(place);
        return levers;
    }
}
