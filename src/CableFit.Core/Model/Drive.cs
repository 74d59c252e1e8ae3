namespace CableFit.Core.Model;

/// <summary>
/// Where an end is at one instant, and how it moves. The direction runs from root to tip; turning is its angular
/// velocity.
/// </summary>
internal readonly record struct EndState(
    Point Position,
    Point Velocity,
    Point Acceleration,
    Point Direction,
    Point Turning
);

/// <summary>A movement that is forced on an end.</summary>
/// <param name="End">The end itself.</param>
/// <param name="Grip">A second point on what holds it, in line with the cable, if that turns too.</param>
internal sealed record Drive(SmoothPath End, SmoothPath? Grip = null)
{
    /// <param name="tracks">The end alone, or with its grip, in their order from root to tip.</param>
    /// <param name="isRoot">Which end.</param>
    public static Drive Along(Tracks tracks, bool isRoot)
    {
        SmoothPath PathOf(int marker)
        {
            Point[] points = tracks.Path(marker);
            if (points.Count(point => point.IsSeen) < SmoothPath.FewestPoints)
                throw new RefusalException(new EndNotSeen(isRoot, SmoothPath.FewestPoints));
            return SmoothPath.Through(tracks.Times, points);
        }
        if (tracks.Markers == 1)
            return new Drive(PathOf(0));
        return isRoot ? new Drive(End: PathOf(1), Grip: PathOf(0)) : new Drive(End: PathOf(0), Grip: PathOf(1));
    }

    /// <summary>The inverse of <see cref="Along"/>.</summary>
    public Tracks ToTracks(double[] times, bool isRoot, int dimensions)
    {
        SmoothPath?[] inOrder = isRoot ? [Grip, End] : [End, Grip];
        SmoothPath[] paths = [.. inOrder.OfType<SmoothPath>()];
        Point[] points = [.. times.SelectMany(time => paths.Select(path => path.At(time).Position))];
        return new Tracks(times, paths.Length, points, dimensions);
    }

    /// <summary>With the same change to both its paths.</summary>
    public Drive Each(Func<SmoothPath, SmoothPath> change) => new(change(End), Grip is null ? null : change(Grip));

    /// <summary>With each point moved farther from where it begins, by a factor.</summary>
    public Drive Scaled(double factor) =>
        Each(path =>
        {
            Point first = path.At(path.From).Position;
            return path.Map(point => first + factor * (point - first));
        });

    /// <param name="time">On the path's clock.</param>
    /// <param name="isRoot">Which end.</param>
    /// <param name="direction">That the end keeps if it has no grip.</param>
    public EndState At(double time, bool isRoot, Point direction)
    {
        var (position, velocity, acceleration) = End.At(time);
        if (Grip?.At(time) is not var (grip, gripVelocity, _))
            return new EndState(position, velocity, acceleration, direction, default);
        Point along = isRoot ? position - grip : grip - position;
        Point growth = isRoot ? velocity - gripVelocity : gripVelocity - velocity;
        return new EndState(position, velocity, acceleration, along.Unit, along.Cross(growth) / along.LengthSquared);
    }
}
