using System.Runtime.CompilerServices;

namespace CableFit.Mechanisms.Geometry;

/// <summary>A body's velocity, or the rate of that, as of the point of it that is at the origin.</summary>
internal readonly record struct Twist(Point Angular, Point Linear)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twist operator +(in Twist a, in Twist b) => new(a.Angular + b.Angular, a.Linear + b.Linear);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twist operator -(in Twist a, in Twist b) => new(a.Angular - b.Angular, a.Linear - b.Linear);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twist operator *(double factor, in Twist a) => new(factor * a.Angular, factor * a.Linear);

    /// <summary>A unit turn about a line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twist About(Point axis, Point through) => new(axis, through.Cross(axis));

    /// <summary>The velocity of the body's point at a place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point At(Point place) => Linear + Angular.Cross(place);

    /// <summary>How another twist changes as this one carries it along.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Twist Carrying(in Twist other) =>
        new(Angular.Cross(other.Angular), Angular.Cross(other.Linear) + Linear.Cross(other.Angular));

    /// <summary>The same for a momentum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Wrench Carrying(in Wrench momentum) =>
        new(Angular.Cross(momentum.Moment) + Linear.Cross(momentum.Force), Angular.Cross(momentum.Force));

    /// <summary>The power of a load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(in Wrench load) => Angular.Dot(load.Moment) + Linear.Dot(load.Force);
}

/// <summary>A force with its moment about the origin, or a momentum with its own.</summary>
internal readonly record struct Wrench(Point Moment, Point Force)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wrench operator +(in Wrench a, in Wrench b) => new(a.Moment + b.Moment, a.Force + b.Force);

    public static Wrench operator -(in Wrench a, in Wrench b) => new(a.Moment - b.Moment, a.Force - b.Force);

    public static Wrench At(Point place, Point force, Point couple = default) =>
        new(couple + place.Cross(force), force);

    public Point MomentAbout(Point place) => Moment - place.Cross(Force);
}
