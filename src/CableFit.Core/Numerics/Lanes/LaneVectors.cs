using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CableFit.Core.Numerics;

/// <summary>A vector in space for each lane.</summary>
internal struct Vec3<T>(T x, T y, T z)
    where T : unmanaged, ILanes<T>
{
    public T X = x,
        Y = y,
        Z = z;

    public readonly T Length
    {
        [MethodImpl(AggressiveInlining)]
        get => T.Sqrt(Dot(this));
    }

    public Point this[int lane]
    {
        [MethodImpl(AggressiveInlining)]
        get => new(LaneMath.Each(ref X)[lane], LaneMath.Each(ref Y)[lane], LaneMath.Each(ref Z)[lane]);
        [MethodImpl(AggressiveInlining)]
        set =>
            (LaneMath.Each(ref X)[lane], LaneMath.Each(ref Y)[lane], LaneMath.Each(ref Z)[lane]) = (
                value.X,
                value.Y,
                value.Z
            );
    }

    [MethodImpl(AggressiveInlining)]
    public static Vec3<T> operator +(in Vec3<T> a, in Vec3<T> b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(AggressiveInlining)]
    public static Vec3<T> operator -(in Vec3<T> a, in Vec3<T> b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    [MethodImpl(AggressiveInlining)]
    public static Vec3<T> operator *(in T factor, in Vec3<T> a) => new(factor * a.X, factor * a.Y, factor * a.Z);

    [MethodImpl(AggressiveInlining)]
    public static Vec3<T> All(Point point) => new(T.All(point.X), T.All(point.Y), T.All(point.Z));

    [MethodImpl(AggressiveInlining)]
    public readonly T Dot(in Vec3<T> b) => T.MulAdd(X, b.X, T.MulAdd(Y, b.Y, Z * b.Z));

    [MethodImpl(AggressiveInlining)]
    public readonly Vec3<T> Cross(in Vec3<T> b) =>
        new(T.MulSub(Z, b.Y, Y * b.Z), T.MulSub(X, b.Z, Z * b.X), T.MulSub(Y, b.X, X * b.Y));

    /// <summary>This plus factor·b.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly Vec3<T> Plus(in T factor, in Vec3<T> b) =>
        new(T.MulAdd(factor, b.X, X), T.MulAdd(factor, b.Y, Y), T.MulAdd(factor, b.Z, Z));

    /// <summary>Without its part along a unit vector.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly Vec3<T> Across(in Vec3<T> direction) => Plus(default(T) - Dot(direction), direction);

    /// <summary>As <see cref="Point.Carried"/>.</summary>
    public readonly Vec3<T> Carried(in Vec3<T> from, in Vec3<T> to) =>
        this - Dot(to) / T.Max(T.All(1) + from.Dot(to), T.All(Point.LeastOnePlusCos)) * (from + to);
}

/// <summary>
/// A 3×3 matrix for each lane, by columns. It is too large for registers, so its operations work in place.
/// </summary>
internal struct Mat3<T>
    where T : unmanaged, ILanes<T>
{
    public Vec3<T> X,
        Y,
        Z;

    [MethodImpl(AggressiveInlining)]
    public static Vec3<T> operator *(in Mat3<T> matrix, in Vec3<T> vector) =>
        (vector.X * matrix.X).Plus(vector.Y, matrix.Y).Plus(vector.Z, matrix.Z);

    /// <summary>Column by column, since the compiler would call a library to copy the whole.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Set(in Mat3<T> other)
    {
        X = other.X;
        Y = other.Y;
        Z = other.Z;
    }

    /// <summary>Becomes factor·abᵀ.</summary>
    [MethodImpl(AggressiveInlining)]
    public void SetOuter(in T factor, in Vec3<T> a, in Vec3<T> b)
    {
        X = factor * b.X * a;
        Y = factor * b.Y * a;
        Z = factor * b.Z * a;
    }

    [MethodImpl(AggressiveInlining)]
    public void AddIdentity(in T factor) => (X.X, Y.Y, Z.Z) = (X.X + factor, Y.Y + factor, Z.Z + factor);

    /// <summary>Adds factor·abᵀ.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void AddOuter(in T factor, in Vec3<T> a, in Vec3<T> b)
    {
        X = X.Plus(factor * b.X, a);
        Y = Y.Plus(factor * b.Y, a);
        Z = Z.Plus(factor * b.Z, a);
    }

    /// <summary>Adds factor·(I − eeᵀ), which acts across a unit vector e.</summary>
    [MethodImpl(AggressiveInlining)]
    public void AddAcross(T factor, in Vec3<T> direction)
    {
        AddIdentity(factor);
        AddOuter(default(T) - factor, direction, direction);
    }

    /// <summary>Adds factor times the matrix that takes v to a × v.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void AddCross(in T factor, in Vec3<T> a)
    {
        Vec3<T> scaled = factor * a;
        (Y.Z, Z.X, X.Y) = (Y.Z + scaled.X, Z.X + scaled.Y, X.Y + scaled.Z);
        (Z.Y, X.Z, Y.X) = (Z.Y - scaled.X, X.Z - scaled.Y, Y.X - scaled.Z);
    }

    /// <summary>Adds the matrix that takes v to a × (b·v).</summary>
    [MethodImpl(AggressiveOptimization)]
    public void AddCross(in Vec3<T> a, in Mat3<T> b)
    {
        X += a.Cross(b.X);
        Y += a.Cross(b.Y);
        Z += a.Cross(b.Z);
    }

    [MethodImpl(AggressiveOptimization)]
    public void Add(in T factor, in Mat3<T> b)
    {
        X = X.Plus(factor, b.X);
        Y = Y.Plus(factor, b.Y);
        Z = Z.Plus(factor, b.Z);
    }

    /// <summary>Adds factor·ab. Neither may be this matrix.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void AddProduct(in T factor, in Mat3<T> a, in Mat3<T> b)
    {
        X = X.Plus(factor, a * b.X);
        Y = Y.Plus(factor, a * b.Y);
        Z = Z.Plus(factor, a * b.Z);
    }

    /// <summary>Becomes ab. Neither may be this matrix.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void SetProduct(in Mat3<T> a, in Mat3<T> b)
    {
        X = a * b.X;
        Y = a * b.Y;
        Z = a * b.Z;
    }

    /// <summary>
    /// Becomes its own LU factors, with the pivots' inverses on the diagonal. It must be about symmetric and positive.
    /// An inverse would not do: beside a held tip, it would lose twice as many digits.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public void Factor()
    {
        X.X = T.All(1) / X.X;
        (X.Y, X.Z) = (X.Y * X.X, X.Z * X.X);
        Y.Y = T.All(1) / T.MulSub(X.Y, Y.X, Y.Y);
        (Y.Z, Z.Y) = (T.MulSub(X.Z, Y.X, Y.Z) * Y.Y, T.MulSub(X.Y, Z.X, Z.Y));
        Z.Z = T.All(1) / T.MulSub(Y.Z, Z.Y, T.MulSub(X.Z, Z.X, Z.Z));
    }

    /// <summary>After <see cref="Factor"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly Vec3<T> Solve(in Vec3<T> right)
    {
        T second = T.MulSub(X.Y, right.X, right.Y);
        T z = T.MulSub(Y.Z, second, T.MulSub(X.Z, right.X, right.Z)) * Z.Z;
        T y = T.MulSub(Z.Y, z, second) * Y.Y;
        return new(T.MulSub(Y.X, y, T.MulSub(Z.X, z, right.X)) * X.X, y, z);
    }
}
