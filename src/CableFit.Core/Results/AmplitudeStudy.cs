using CableFit.Core.Vibration;

namespace CableFit.Core.Results;

/// <summary>How a recording's swing changes as it dies down, as measured and in the model.</summary>
/// <param name="Marker">The one that moves most.</param>
/// <param name="Measured">Its cycles.</param>
/// <param name="Model">The model's, found in the same way.</param>
internal sealed record AmplitudeStudy(int Marker, Cycle[] Measured, Cycle[] Model)
{
    // One cycle shows no trend.
    private const int FewestCycles = 2;

    // Of the widest swing: from that down to where friction mostly sticks.
    private static readonly double[] EquivalentShares = [1, 0.5, 0.2, 0.05];

    /// <summary>Null if the cable is driven, or swings too few times.</summary>
    public static AmplitudeStudy? Of(RecordingFit recording)
    {
        Tracks measured = recording.Inliers.From(recording.Trial.StartTime);
        if (recording.Cable.IsDriven || recording.Cable.Ends.IsLoaded || measured.Rows == 0)
            return null;
        int marker = Enumerable
            .Range(0, measured.Markers)
            .MaxBy(marker => Width(measured, marker) * measured.ShareSeen(marker));
        Cycle[] Cycles(Tracks tracks) =>
            Decay.Of(tracks.Times, tracks.Path(marker), recording.Dataset.Survey.Period, recording.Noise);
        Cycle[] cycles = Cycles(measured);
        return cycles.Length < FewestCycles
            ? null
            : new AmplitudeStudy(marker, cycles, Cycles(recording.Model.From(recording.Trial.StartTime)));
    }

    /// <summary>
    /// At round amplitudes, from about the recording's widest swing down. None without friction, or without modes.
    /// </summary>
    public static LinearEquivalent[] Equivalents(RecordingFit recording)
    {
        Rig rig = recording.Trial.Rig.FrozenAt(recording.Trial.Clock);
        if (!rig.HasFriction)
            return [];
        Tracks moving = recording.Model.From(recording.Trial.StartTime);
        double widest = Enumerable.Range(0, moving.Markers).Max(marker => Width(moving, marker));
        try
        {
            Modes modes = Modes.Of(rig);
            if (widest == 0 || !modes.All.Any(mode => mode.Frequency > 0))
                return [];
            return Array.ConvertAll(EquivalentShares, share =>
                LinearEquivalent.Of(modes, recording.Cable, ToOneDigit(share * widest))
            );
        }
        catch (RefusalException)
        {
            return [];
        }
    }

    // 0 for a marker that was never seen.
    private static double Width(Tracks tracks, int marker) => double.MaxNumber(tracks.Travel(marker), 0);

    private static double ToOneDigit(double value) =>
        double.Parse(Invariant($"{value:G1}"), CultureInfo.InvariantCulture);
}
