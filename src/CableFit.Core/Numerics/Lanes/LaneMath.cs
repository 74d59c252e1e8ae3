using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CableFit.Core.Numerics;

/// <summary>Operations that are the same at every lane width.</summary>
internal static class LaneMath
{
    [MethodImpl(AggressiveInlining)]
    public static int Width<T>()
        where T : unmanaged => Unsafe.SizeOf<T>() / sizeof(double);

    [MethodImpl(AggressiveInlining)]
    public static Span<double> Each<T>(ref T lanes)
        where T : unmanaged => MemoryMarshal.CreateSpan(ref Unsafe.As<T, double>(ref lanes), Width<T>());

    public static T Gather<T>(Func<int, double> lane)
        where T : unmanaged
    {
        T lanes = default;
        for (int i = 0; i < Width<T>(); i++)
            Each(ref lanes)[i] = lane(i);
        return lanes;
    }

    [MethodImpl(AggressiveInlining)]
    public static T Dot<T>(in T ax, in T ay, in T bx, in T by)
        where T : unmanaged, ILanes<T> => T.MulAdd(ax, bx, ay * by);

    [MethodImpl(AggressiveInlining)]
    public static T PlusDot<T>(in T sum, in T ax, in T ay, in T bx, in T by)
        where T : unmanaged, ILanes<T> => T.MulAdd(ay, by, T.MulAdd(ax, bx, sum));

    [MethodImpl(AggressiveInlining)]
    public static T Clamp<T>(T value, T low, T high)
        where T : unmanaged, ILanes<T> => default(T) - T.Max(default(T) - T.Max(value, low), default(T) - high);

    /// <summary>Less its whole turns.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Wrapped<T>(T angle)
        where T : unmanaged, ILanes<T>
    {
        // Adding and removing 1.5·2⁵² rounds to a whole number.
        T rounder = T.All(6755399441055744);
        return T.MulAdd(T.MulAdd(angle, T.All(1 / Math.Tau), rounder) - rounder, T.All(-Math.Tau), angle);
    }

    /// <summary>
    /// θ / sin θ from 1 + cos θ, good to 1e-10: three halvings by Viète's product, then a series in 1 − cos(θ/8).
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static T AngleOverSine<T>(T onePlusCos)
        where T : unmanaged, ILanes<T>
    {
        T half = T.All(0.5);
        T first = T.Sqrt(half * onePlusCos);
        T second = T.Sqrt(T.MulAdd(half, first, half));
        T third = T.Sqrt(T.MulAdd(half, second, half));
        T y = T.All(1) - third;
        T series = T.MulAdd(y, T.All(16.0 / 3003), T.All(8.0 / 693));
        series = T.MulAdd(series, y, T.All(8.0 / 315));
        series = T.MulAdd(series, y, T.All(2.0 / 35));
        series = T.MulAdd(series, y, T.All(2.0 / 15));
        series = T.MulAdd(series, y, T.All(1.0 / 3));
        return T.MulAdd(series, y, T.All(1)) / (first * second * third);
    }

    /// <summary>Good to 1e-13 with no branches: Taylor series of a quarter of the angle, doubled twice.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void SinCos<T>(T angle, out T sin, out T cos)
        where T : unmanaged, ILanes<T>
    {
        T one = T.All(1);
        T two = T.All(2);
        T x = Wrapped(angle) * T.All(0.25);
        T z = x * x;
        T s = T.MulAdd(z, T.All(1.0 / 6227020800), T.All(-1.0 / 39916800));
        s = T.MulAdd(s, z, T.All(1.0 / 362880));
        s = T.MulAdd(s, z, T.All(-1.0 / 5040));
        s = T.MulAdd(s, z, T.All(1.0 / 120));
        s = T.MulAdd(s, z, T.All(-1.0 / 6));
        s = x * T.MulAdd(s, z, one);
        T c = T.MulAdd(z, T.All(-1.0 / 87178291200), T.All(1.0 / 479001600));
        c = T.MulAdd(c, z, T.All(-1.0 / 3628800));
        c = T.MulAdd(c, z, T.All(1.0 / 40320));
        c = T.MulAdd(c, z, T.All(-1.0 / 720));
        c = T.MulAdd(c, z, T.All(1.0 / 24));
        c = T.MulAdd(c, z, T.All(-0.5));
        c = T.MulAdd(c, z, one);
        T twice = two * s;
        T halfSin = twice * c;
        T halfCos = one - twice * s;
        twice = two * halfSin;
        sin = twice * halfCos;
        cos = one - twice * halfSin;
    }
}
