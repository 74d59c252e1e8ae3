using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CableFit.Core.Dynamics;

/// <summary>Operations that are the same at every lane width.</summary>
internal static class LaneMath
{
    public static int Width<T>()
        where T : unmanaged => Unsafe.SizeOf<T>() / sizeof(double);

    [MethodImpl(AggressiveInlining)]
    public static Span<double> Each<T>(ref T lanes)
        where T : unmanaged => MemoryMarshal.Cast<T, double>(new Span<T>(ref lanes));

    public static T Gather<T>(Func<int, double> lane)
        where T : unmanaged
    {
        T lanes = default;
        for (int i = 0; i < Width<T>(); i++)
            Each(ref lanes)[i] = lane(i);
        return lanes;
    }

    [MethodImpl(AggressiveInlining)]
    public static T Dot<T>(T ax, T ay, T bx, T by)
        where T : unmanaged, ILanes<T> => T.MulAdd(ax, bx, ay * by);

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

    /// <summary>θ / sin θ from 1 + cos θ, good to 1e-10: three halvings by Viète's product, then a series in 1 − cos(θ/8).</summary>
    [MethodImpl(AggressiveInlining)]
    public static T AngleOverSine<T>(T onePlusCos)
        where T : unmanaged, ILanes<T>
    {
        T half = T.All(0.5),
            first = T.Sqrt(half * onePlusCos),
            second = T.Sqrt(T.MulAdd(half, first, half)),
            third = T.Sqrt(T.MulAdd(half, second, half)),
            y = T.All(1) - third;
        T series = T.MulAdd(
            T.MulAdd(T.MulAdd(y, T.All(16.0 / 3003), T.All(8.0 / 693)), y, T.All(8.0 / 315)),
            y,
            T.All(2.0 / 35)
        );
        return T.MulAdd(T.MulAdd(T.MulAdd(series, y, T.All(2.0 / 15)), y, T.All(1.0 / 3)), y, T.All(1))
            / (first * second * third);
    }

    /// <summary>Good to 1e-13 with no branches: Taylor series of a quarter of the angle, doubled twice.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void SinCos<T>(T angle, out T sin, out T cos)
        where T : unmanaged, ILanes<T>
    {
        T one = T.All(1),
            two = T.All(2);
        T x = Wrapped(angle) * T.All(0.25),
            z = x * x;
        T s = T.MulAdd(
            T.MulAdd(T.MulAdd(z, T.All(1.0 / 6227020800), T.All(-1.0 / 39916800)), z, T.All(1.0 / 362880)),
            z,
            T.All(-1.0 / 5040)
        );
        s = x * T.MulAdd(T.MulAdd(T.MulAdd(s, z, T.All(1.0 / 120)), z, T.All(-1.0 / 6)), z, one);
        T c = T.MulAdd(
            T.MulAdd(T.MulAdd(z, T.All(-1.0 / 87178291200), T.All(1.0 / 479001600)), z, T.All(-1.0 / 3628800)),
            z,
            T.All(1.0 / 40320)
        );
        c = T.MulAdd(T.MulAdd(T.MulAdd(T.MulAdd(c, z, T.All(-1.0 / 720)), z, T.All(1.0 / 24)), z, T.All(-0.5)), z, one);
        T twice = two * s,
            halfSin = twice * c,
            halfCos = one - twice * s;
        twice = two * halfSin;
        sin = twice * halfCos;
        cos = one - twice * halfSin;
    }
}

/// <summary>An array that starts on a cache line, so that no wide load straddles two. If the collector moves it, only speed is lost.</summary>
internal readonly struct AlignedArray<T>
    where T : unmanaged
{
    private const int CacheLine = 64;
    private readonly byte[] bytes;
    private readonly int offset;
    private readonly int length;

    public AlignedArray(int length)
    {
        this.length = length;
        bytes = new byte[length * Unsafe.SizeOf<T>() + CacheLine];
        offset = (int)(-Unsafe.ByteOffset(ref Unsafe.NullRef<byte>(), ref bytes[0]) & (CacheLine - 1));
    }

    public Span<T> Span
    {
        [MethodImpl(AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.As<byte, T>(ref bytes[offset]), length);
    }
}
