using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CableFit.Core.Numerics;

/// <summary>One number for each of several independent simulations. Its memory is that many doubles in a row.</summary>
/// <remarks>Operands go by reference, or the compiler copies each one and soon runs out of registers.</remarks>
internal interface ILanes<T>
    where T : unmanaged, ILanes<T>
{
    static abstract T operator +(in T a, in T b);

    static abstract T operator -(in T a, in T b);

    static abstract T operator *(in T a, in T b);

    static abstract T operator /(in T a, in T b);

    static abstract T All(double value);

    /// <summary>a·b + c, fused where the processor can.</summary>
    static abstract T MulAdd(in T a, in T b, in T c);

    /// <summary>c − a·b, fused too.</summary>
    static abstract T MulSub(in T a, in T b, in T c);

    static abstract T Abs(in T a);

    static abstract T Sqrt(in T a);

    /// <summary>The larger, with no promise about NaN.</summary>
    static abstract T Max(in T a, in T b);
}

internal readonly struct Lanes1(double value) : ILanes<Lanes1>
{
    private readonly double value = value;

    public double Value => value;

    public static implicit operator Lanes1(double value) => new(value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes1 operator +(in Lanes1 a, in Lanes1 b) => new(a.value + b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes1 operator -(in Lanes1 a, in Lanes1 b) => new(a.value - b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes1 operator *(in Lanes1 a, in Lanes1 b) => new(a.value * b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes1 operator /(in Lanes1 a, in Lanes1 b) => new(a.value / b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes1 All(double value) => new(value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes1 MulAdd(in Lanes1 a, in Lanes1 b, in Lanes1 c) =>
        new(double.MultiplyAddEstimate(a.value, b.value, c.value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes1 MulSub(in Lanes1 a, in Lanes1 b, in Lanes1 c) =>
        new(double.MultiplyAddEstimate(-a.value, b.value, c.value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes1 Abs(in Lanes1 a) => new(double.Abs(a.value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes1 Sqrt(in Lanes1 a) => new(double.Sqrt(a.value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes1 Max(in Lanes1 a, in Lanes1 b) => new(double.MaxNative(a.value, b.value));
}

internal readonly struct Lanes2(Vector128<double> value) : ILanes<Lanes2>
{
    private readonly Vector128<double> value = value;

    [MethodImpl(AggressiveInlining)]
    public static Lanes2 operator +(in Lanes2 a, in Lanes2 b) => new(a.value + b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes2 operator -(in Lanes2 a, in Lanes2 b) => new(a.value - b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes2 operator *(in Lanes2 a, in Lanes2 b) => new(a.value * b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes2 operator /(in Lanes2 a, in Lanes2 b) => new(a.value / b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes2 All(double value) => new(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes2 MulAdd(in Lanes2 a, in Lanes2 b, in Lanes2 c) =>
        new(Vector128.MultiplyAddEstimate(a.value, b.value, c.value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes2 MulSub(in Lanes2 a, in Lanes2 b, in Lanes2 c) =>
        new(Vector128.MultiplyAddEstimate(-a.value, b.value, c.value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes2 Abs(in Lanes2 a) => new(Vector128.Abs(a.value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes2 Sqrt(in Lanes2 a) => new(Vector128.Sqrt(a.value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes2 Max(in Lanes2 a, in Lanes2 b) => new(Vector128.MaxNative(a.value, b.value));
}

internal readonly struct Lanes4(Vector256<double> value) : ILanes<Lanes4>
{
    private readonly Vector256<double> value = value;

    [MethodImpl(AggressiveInlining)]
    public static Lanes4 operator +(in Lanes4 a, in Lanes4 b) => new(a.value + b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes4 operator -(in Lanes4 a, in Lanes4 b) => new(a.value - b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes4 operator *(in Lanes4 a, in Lanes4 b) => new(a.value * b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes4 operator /(in Lanes4 a, in Lanes4 b) => new(a.value / b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes4 All(double value) => new(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes4 MulAdd(in Lanes4 a, in Lanes4 b, in Lanes4 c) =>
        new(Vector256.MultiplyAddEstimate(a.value, b.value, c.value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes4 MulSub(in Lanes4 a, in Lanes4 b, in Lanes4 c) =>
        new(Vector256.MultiplyAddEstimate(-a.value, b.value, c.value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes4 Abs(in Lanes4 a) => new(Vector256.Abs(a.value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes4 Sqrt(in Lanes4 a) => new(Vector256.Sqrt(a.value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes4 Max(in Lanes4 a, in Lanes4 b) => new(Vector256.MaxNative(a.value, b.value));
}

internal readonly struct Lanes8(Vector512<double> value) : ILanes<Lanes8>
{
    private readonly Vector512<double> value = value;

    [MethodImpl(AggressiveInlining)]
    public static Lanes8 operator +(in Lanes8 a, in Lanes8 b) => new(a.value + b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes8 operator -(in Lanes8 a, in Lanes8 b) => new(a.value - b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes8 operator *(in Lanes8 a, in Lanes8 b) => new(a.value * b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes8 operator /(in Lanes8 a, in Lanes8 b) => new(a.value / b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes8 All(double value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes8 MulAdd(in Lanes8 a, in Lanes8 b, in Lanes8 c) =>
        new(Vector512.MultiplyAddEstimate(a.value, b.value, c.value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes8 MulSub(in Lanes8 a, in Lanes8 b, in Lanes8 c) =>
        new(Vector512.MultiplyAddEstimate(-a.value, b.value, c.value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes8 Abs(in Lanes8 a) => new(Vector512.Abs(a.value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes8 Sqrt(in Lanes8 a) => new(Vector512.Sqrt(a.value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes8 Max(in Lanes8 a, in Lanes8 b) => new(Vector512.MaxNative(a.value, b.value));
}
