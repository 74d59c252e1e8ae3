using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CableFit.Core.Numerics;

/// <summary>
/// An array that starts on a cache line, so that no wide load straddles two. If the collector moves it, only speed is
/// lost.
/// </summary>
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
