namespace CableFit.Core.Dynamics;

/// <summary>Two runs agree within the tolerance only for so many seconds from the first row.</summary>
internal sealed record SensitiveMotion(double ConfirmedSeconds) : Finding("sensitive-motion");

/// <summary>Takes two runs of one trial forward side by side, and measures how far apart their markers get.</summary>
internal sealed class RunGap(IRun one, IRun other, double[] times, double tolerance)
{
    private int rows;

    public double Largest { get; private set; }

    /// <summary>Null while they agree within the tolerance.</summary>
    public SensitiveMotion? Doubt { get; private set; }

    private SensitiveMotion ConfirmedSoFar => new(times[Math.Max(0, rows - 1)] - times[0]);

    /// <inheritdoc cref="IRun.AdvanceTo"/>
    public void AdvanceTo(double share)
    {
        IRun[] runs = [one, other];
        Motion? Advanced(int i)
        {
            runs[i].AdvanceTo(share);
            return runs[i].Motions()[0];
        }
        if (Numbers.GenerateInParallel(runs.Length, Advanced) is not [{ Markers: var first }, { Markers: var second }])
        {
            Doubt ??= ConfirmedSoFar;
            return;
        }
        for (; rows < Math.Min(one.RowsDone, other.RowsDone); rows++)
        {
            for (int marker = 0; marker < first.Markers; marker++)
                Largest = Math.Max(Largest, first[rows, marker].DistanceTo(second[rows, marker]));
            if (Largest > tolerance)
                Doubt ??= ConfirmedSoFar;
        }
    }
}
