using System.Numerics;
using System.Runtime.CompilerServices;

namespace CableFit.Vision.Features;

/// <summary>Moves and turns a patch until it fits a frame, by Gauss-Newton steps.</summary>
internal static class Alignment
{
    private const int MostSteps = 8;

    // In cells: a step that no longer matters, and the longest for which a patch's slopes still hold.
    private const double Settled = 0.02,
        LongestStep = 1.5;

    // A round thing has no angle. So a turn counts as if it also showed this share of what a shift of the rim shows.
    private const double TurnDamping = 0.02;

    // A cell that is off by this many times the patch's mean square counts half: something else is in front of it.
    private const float StrayRatio = 0.5f;

    /// <returns>The pose, and the mismatch there.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (Pose Pose, double Mismatch) Refine(Closeup closeup, Patch patch, Pose pose)
    {
        Span<Vector4> seen = stackalloc Vector4[patch.Cells.Length],
            behind = stackalloc Vector4[patch.Cells.Length];
        for (int count = 0; ; count++)
        {
            closeup.Sample(patch, pose, seen, behind);
            var (mismatch, gain, meanSquare) = Compare(patch, seen, behind);
            if (count == MostSteps || !(gain > 0))
                return (pose, mismatch);
            Point step = Step(patch, seen, behind, gain, StrayRatio * meanSquare);
            if (!double.IsFinite(step.Length))
                return (pose, mismatch);
            Point taken = Math.Min(1, LongestStep / step.Length) * step;
            var (sin, cos) = Math.SinCos(pose.Angle);
            var shift = new Point(cos * taken.X - sin * taken.Y, sin * taken.X + cos * taken.Y);
            pose = new Pose(pose.Place + closeup.Cell * shift, pose.Angle + taken.Z / patch.Radius);
            if (step.Length < Settled)
                return (pose, mismatch);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Mismatch, float Gain, float MeanSquare) Compare(
        Patch patch,
        ReadOnlySpan<Vector4> seen,
        ReadOnlySpan<Vector4> behind
    )
    {
        Vector4 difference = default,
            own = default,
            wanted = default;
        float covered = 0;
        for (int i = 0; i < seen.Length; i++)
        {
            Vector4 expected = Pixels.ChangeTo(behind[i], patch.Cells[i]),
                off = seen[i] - expected;
            float weight = patch.Weights[i];
            difference += weight * off * off;
            own += weight * seen[i] * seen[i];
            wanted += weight * expected * expected;
            covered += weight * patch.Cells[i].W;
        }
        float gain = Vector4.Sum(own + wanted - difference) / (2 * Vector4.Sum(wanted));
        return (Pixels.Mismatch(difference, own + wanted), gain, gain * gain * Vector4.Sum(wanted) / covered);
    }

    // Along the patch's own axes, and as z the way that its rim turns, all in cells.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Point Step(
        Patch patch,
        ReadOnlySpan<Vector4> seen,
        ReadOnlySpan<Vector4> behind,
        float gain,
        float stray
    )
    {
        var (cells, side, radius) = (patch.Cells, patch.Side, patch.Radius);
        Vector4 xx = default,
            xy = default,
            yy = default,
            xt = default,
            yt = default,
            tt = default,
            xOff = default,
            yOff = default,
            tOff = default;
        for (int y = -radius; y <= radius; y++)
        {
            for (int x = -radius, i = patch.Index(x, y); x <= radius; x++, i++)
            {
                if (patch.Weights[i] == 0)
                    continue;
                Vector4 off = gain * Pixels.ChangeTo(behind[i], cells[i]) - seen[i],
                    alongX = gain / 2 * Pixels.ChangeTo(behind[i], cells[i + 1] - cells[i - 1]),
                    alongY = gain / 2 * Pixels.ChangeTo(behind[i], cells[i + side] - cells[i - side]),
                    around = (x * alongY - y * alongX) * (1f / radius);
                float weight = patch.Weights[i] * stray / (stray + off.LengthSquared());
                Vector4 byX = weight * alongX,
                    byY = weight * alongY,
                    byTurn = weight * around;
                xx += byX * alongX;
                xy += byX * alongY;
                yy += byY * alongY;
                xt += byX * around;
                yt += byY * around;
                tt += byTurn * around;
                xOff += byX * off;
                yOff += byY * off;
                tOff += byTurn * off;
            }
        }
        static Point Sums(Vector4 x, Vector4 y, Vector4 z) => new(Vector4.Sum(x), Vector4.Sum(y), Vector4.Sum(z));
        Vector4 damped = tt + (float)TurnDamping * (xx + yy);
        return Point.Mix(Sums(xx, xy, xt), Sums(xy, yy, yt), Sums(xt, yt, damped), Sums(xOff, yOff, tOff));
    }
}
