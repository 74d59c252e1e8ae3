using CableFit.Core.Spectra;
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

    // Of the widest swing.
    private static readonly double[] EquivalentShares = [1, 0.5, 0.2, 0.05];

    /// <summary>Null if the cable is driven, or swings too few times.</summary>
    public static AmplitudeStudy? Of(RecordingFit recording)
    {
        if (recording.Cable.IsDriven || recording.Cable.Ends.IsLoaded)
            return null;
        Tracks measured = recording.Tame.From(recording.Trial.StartTime),
            model = recording.Model.From(recording.Trial.StartTime);
        int marker = Enumerable
            .Range(0, measured.Markers)
            .MaxBy(marker => Width(measured, marker) * measured.ShareSeen(marker));
        Cycle[] Cycles(Tracks tracks) =>
            Decay.Of(tracks.Times, tracks.Path(marker), recording.Swing.Survey.Period, recording.Noise);
        return measured.Rows > 0 && Cycles(measured) is { Length: >= FewestCycles } cycles
            ? new AmplitudeStudy(marker, cycles, Cycles(model))
            : null;
    }

    /// <summary>At round amplitudes, from about the recording's widest swing down. None without friction, or without modes.</summary>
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
            return widest > 0 && modes.All.Any(mode => mode.Frequency > 0)
                ? Array.ConvertAll(EquivalentShares, share =>
                    LinearEquivalent.Of(modes, recording.Cable, Round(share * widest))
                )
                : [];
        }
        catch (InputException)
        {
            return [];
        }
    }

    // Nearly the largest excursion, but not a wild point's.
    private static double Width(Tracks tracks, int marker) =>
        tracks.Excursions(marker).Quantile(0.9) is > 0 and var width ? width : 0;

    // To one digit.
    private static double Round(double value) => double.Parse(Invariant($"{value:G1}"), CultureInfo.InvariantCulture);
}
