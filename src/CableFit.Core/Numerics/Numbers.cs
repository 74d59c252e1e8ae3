using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics.Statistics;

namespace CableFit.Core.Numerics;

/// <summary>Small operations on lists of numbers.</summary>
internal static class Numbers
{
    /// <summary>
    /// Far below any physical quantity in SI units. In the place of a zero, it keeps a quotient finite.
    /// </summary>
    public const double Tiny = 1e-30;

    /// <summary>The median, leaving out NaN; NaN when nothing is left.</summary>
    public static double Median(this IEnumerable<double> values) => values.Quantile(0.5);

    /// <summary>The quantile, leaving out NaN; NaN when nothing is left.</summary>
    public static double Quantile(this IEnumerable<double> values, double share) =>
        ArrayStatistics.QuantileInplace([.. values.Where(value => !double.IsNaN(value))], share);

    public static T[] Generate<T>(int count, Func<int, T> item)
    {
        var items = new T[count];
        for (int i = 0; i < count; i++)
            items[i] = item(i);
        return items;
    }

    /// <summary>As <see cref="Generate"/>, on all cores. An exception arrives as it was thrown.</summary>
    public static T[] GenerateInParallel<T>(int count, Func<int, T> item)
    {
        if (count <= 1)
            return Generate(count, item);
        var items = new T[count];
        try
        {
            Parallel.For(0, count, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, i =>
                items[i] = item(i)
            );
        }
        catch (AggregateException errors)
        {
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }
        return items;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        // Four sums, since each must wait for its own last addition.
        ReadOnlySpan<Vector<double>> left = MemoryMarshal.Cast<double, Vector<double>>(a);
        ReadOnlySpan<Vector<double>> right = MemoryMarshal.Cast<double, Vector<double>>(b[..a.Length]);
        var (first, second, third, fourth) = (
            Vector<double>.Zero,
            Vector<double>.Zero,
            Vector<double>.Zero,
            Vector<double>.Zero
        );
        for (; left.Length >= 4 && right.Length >= 4; left = left[4..], right = right[4..])
        {
            first = Vector.MultiplyAddEstimate(left[0], right[0], first);
            second = Vector.MultiplyAddEstimate(left[1], right[1], second);
            third = Vector.MultiplyAddEstimate(left[2], right[2], third);
            fourth = Vector.MultiplyAddEstimate(left[3], right[3], fourth);
        }
        double sum = Vector.Sum(first + second + third + fourth);
        for (int i = a.Length - a.Length % (4 * Vector<double>.Count); i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    public static double Norm(ReadOnlySpan<double> vector) => Math.Sqrt(Dot(vector, vector));

    /// <summary>From each value to the next.</summary>
    public static double[] Differences(this IReadOnlyList<double> values) =>
        [.. values.Zip(values.Skip(1), (earlier, later) => later - earlier)];

    /// <summary>The sum of each value and all those before it.</summary>
    public static double[] RunningSums(IEnumerable<double> values)
    {
        double[] sums = [.. values];
        for (int i = 1; i < sums.Length; i++)
            sums[i] += sums[i - 1];
        return sums;
    }

    public static double Square(double value) => value * value;

    /// <summary>
    /// The line through the two nearest of the points, whose <paramref name="xs"/> ascend. It extends past the ends.
    /// </summary>
    public static double Interpolate(double[] xs, double[] ys, double x)
    {
        if (xs.Length == 1)
            return ys[0];
        int found = Array.BinarySearch(xs, x);
        int right = Math.Clamp(found < 0 ? ~found : found, 1, xs.Length - 1);
        return double.Lerp(ys[right - 1], ys[right], (x - xs[right - 1]) / (xs[right] - xs[right - 1]));
    }

    public static double[] Spaced(double first, double last, int count) =>
        Generate(count, i => count == 1 ? first : double.Lerp(first, last, i / (count - 1.0)));
}
