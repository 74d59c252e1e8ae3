using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CableFit.Vision.Lines;

/// <summary>Numbered places, each with a loss, from which to take the best that lie apart.</summary>
/// <remarks>Few are taken, so finding the best again each time is several times quicker than sorting them.</remarks>
/// <param name="capacity">At most 512. Their numbers are below it.</param>
internal sealed class Shortlist(int capacity)
{
    // A rank has the bits of a loss, which are ordered as the loss is. The place's number stands in for the last few,
    // so the lowest rank also says whose it is.
    private const int NumberBits = 511,
        Dropped = int.MaxValue;

    private readonly float[] xs = new float[capacity + Vector<float>.Count],
        ys = new float[capacity + Vector<float>.Count];
    private readonly int[] ranks = new int[capacity + Vector<int>.Count];
    private int count;

    public void Clear() => count = 0;

    /// <summary>Lists a place if its loss, which is not negative, is below a margin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(int number, float x, float y, float loss, float margin)
    {
        (xs[count], ys[count], ranks[count]) = (x, y, (BitConverter.SingleToInt32Bits(loss) & ~NumberBits) | number);
        count += loss < margin ? 1 : 0;
    }

    /// <summary>Ends the offers, and gives the number with the least loss; −1 if none is listed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Best()
    {
        new Vector<int>(Dropped).CopyTo(ranks, count);
        return BestApartFrom(0, 0, float.NegativeInfinity);
    }

    /// <summary>The same, after dropping all that are within a distance of a place, summed along the axes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int BestApartFrom(float x, float y, float distance)
    {
        Vector<int> dropped = new(Dropped);
        Vector<int> lowest = dropped;
        Span<Vector<float>> allX = MemoryMarshal.Cast<float, Vector<float>>(xs.AsSpan()),
            allY = MemoryMarshal.Cast<float, Vector<float>>(ys.AsSpan());
        Span<Vector<int>> allRanks = MemoryMarshal.Cast<int, Vector<int>>(
            ranks.AsSpan(0, count + Vector<int>.Count - 1)
        );
        for (int i = 0; i < allRanks.Length; i++)
        {
            Vector<float> apart =
                Vector.Abs(allX[i] - new Vector<float>(x)) + Vector.Abs(allY[i] - new Vector<float>(y));
            Vector<int> isApart = Vector.GreaterThan(apart, new Vector<float>(distance));
            lowest = Vector.Min(lowest, allRanks[i] = Vector.ConditionalSelect(isApart, allRanks[i], dropped));
        }
        int rank = Least(lowest);
        return rank == Dropped ? -1 : rank & NumberBits;
    }

    // Without branches, which could not be predicted.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Least(Vector<int> lanes)
    {
        Vector128<int> least = lanes.AsVector128();
        for (int part = 1; part < Vector<int>.Count / Vector128<int>.Count; part++)
            least = Vector128.Min(least, Unsafe.Add(ref Unsafe.As<Vector<int>, Vector128<int>>(ref lanes), part));
        least = Vector128.Min(least, Vector128.Shuffle(least, Vector128.Create(2, 3, 0, 1)));
        return Vector128.Min(least, Vector128.Shuffle(least, Vector128.Create(1, 0, 3, 2))).ToScalar();
    }
}
