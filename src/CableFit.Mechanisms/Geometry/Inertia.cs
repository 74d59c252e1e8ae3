using System.Runtime.CompilerServices;

namespace CableFit.Mechanisms.Geometry;

/// <summary>A mass and how it is spread, in the world's axes and about its origin.</summary>
/// <param name="Mass">Of all of it.</param>
/// <param name="FirstMoment">The mass times the place of its centre.</param>
/// <param name="Moments">The tensor's entries xx, yy and zz.</param>
/// <param name="Products">Its entries xy, xz and yz.</param>
internal readonly record struct Inertia(double Mass, Point FirstMoment, Point Moments, Point Products)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Inertia operator +(in Inertia a, in Inertia b) =>
        new(a.Mass + b.Mass, a.FirstMoment + b.FirstMoment, a.Moments + b.Moments, a.Products + b.Products);

    /// <summary>The momentum at a velocity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Wrench operator *(in Inertia inertia, in Twist velocity) =>
        new(
            inertia.Tensor(velocity.Angular) + inertia.FirstMoment.Cross(velocity.Linear),
            inertia.Mass * velocity.Linear + velocity.Angular.Cross(inertia.FirstMoment)
        );

    /// <summary>The same body, whose centre was at the origin, after a turn and with its centre at a place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Inertia Placed(in Rotation turn, Point center)
    {
        var (x, y, z) = turn.Inverse;
        Point first = Mass * center;
        Point ofX = Tensor(x);
        Point ofY = Tensor(y);
        double spread = first.Dot(center);
        return new Inertia(
            Mass,
            first,
            new Point(
                x.Dot(ofX) + spread - first.X * center.X,
                y.Dot(ofY) + spread - first.Y * center.Y,
                z.Dot(Tensor(z)) + spread - first.Z * center.Z
            ),
            new Point(y.Dot(ofX) - first.X * center.Y, z.Dot(ofX) - first.X * center.Z, z.Dot(ofY) - first.Y * center.Z)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Point Tensor(Point vector) =>
        new(
            Moments.X * vector.X + Products.X * vector.Y + Products.Y * vector.Z,
            Products.X * vector.X + Moments.Y * vector.Y + Products.Z * vector.Z,
            Products.Y * vector.X + Products.Z * vector.Y + Moments.Z * vector.Z
        );
}
