using CableFit.Core.Fitting;
using CableFit.Core.Views;
using static CableFit.Core.Results.Quantity;

namespace CableFit.Core.Results;

/// <summary>Notices a model that does not describe its recording, and names the likely causes.</summary>
internal static class Misfit
{
    /// <summary>The mean miss that noise alone gives, in its standard deviations.</summary>
    public const double NoiseMiss = 1.25;

    /// <summary>A residual is poor when it is this many times the noise's, and also a noticeable share of the swing.</summary>
    public const double FarAboveNoise = 4;

    private const double Noticeable = 0.015,
        NoticeableInPrediction = 0.05;

    private const double Hopeless = 0.25,
        SpacingTolerance = 0.04,
        PeriodTolerance = 0.05;

    private static readonly (double Ratio, string Unit, string Symbol)[] OtherUnits =
    [
        (1000, "millimetres", "mm"),
        (100, "centimetres", "cm"),
        (39.37, "inches", "in"),
        (3.281, "feet", "ft"),
    ];

    /// <summary>Whether the model is not a rough description of the swing but a wrong one, so that its values mean nothing.</summary>
    public static bool IsHopeless(RecordingFit recording) =>
        recording.TameError > Math.Max(Hopeless * recording.Travel, 2 * NoiseMiss * recording.Noise)
        || (recording.Swing.Start is not KnownStart && Spacing(recording).Length + Period(recording).Length > 0);

    public static Warning? Of(RecordingFit recording, FitResult result)
    {
        if (recording.Swing.Start is KnownStart)
            return null;
        (string Problem, string Remedy)[] findings =
        [
            .. Spacing(recording),
            .. Period(recording),
            .. Residual(recording, result),
        ];
        if (findings.Length == 0)
            return null;
        string place = result.Recordings.Length > 1 ? $"{recording.Name}: " : "";
        return new Warning(
            recording.IsCheck ? Diagnosis.PoorPrediction : Diagnosis.PoorFit,
            place + string.Join(' ', findings.Select(finding => finding.Problem)),
            findings[0].Remedy
        );
    }

    // Chords of a bent cable are shorter than its arcs, so the measured chords are compared with the model's, not with the length.
    private static (string, string)[] Spacing(RecordingFit recording)
    {
        if (recording.Recording.IsPicture)
            return [];
        double Chord(Tracks tracks, int marker) =>
            Enumerable
                .Range(0, tracks.Rows)
                .Select(row => tracks[row, marker].DistanceTo(marker == 0 ? default : tracks[row, marker - 1]))
                .Quantile(0.75);
        double ratio = Enumerable
            .Range(0, recording.Measured.Markers)
            .Where(marker => recording.Trial.Rig.Markers[marker] > 0)
            .Select(marker => Chord(recording.Measured, marker) / Chord(recording.Model, marker))
            .Median();
        if (
            !(
                Math.Abs(ratio - 1)
                > SpacingTolerance + recording.Noise * recording.Measured.Markers / recording.Trial.Rig.Length
            )
        )
            return [];
        bool Matches(double factor) => Math.Abs(factor - 1) < 0.1;
        string remedy = OtherUnits
            .Where(other => Matches(ratio / other.Ratio))
            .Select(other => $"The tracks look like {other.Unit}: set recording.units to \"{other.Symbol}\".")
            .Concat(
                OtherUnits
                    .Where(other => Matches(ratio * other.Ratio))
                    .Select(other => $"cable.length looks like {other.Unit}: give it in metres, or with its unit.")
            )
            .FirstOrDefault(
                "Check cable.length, the markers' places and the tracks' unit (recording.units, \"px\" for pixels). A swing out of the plane also shortens them."
            );
        return [($"The markers lie {Number(ratio, 3)} times as far apart as the stated length allows.", remedy)];
    }

    private static (string, string)[] Period(RecordingFit recording)
    {
        CableModel model = recording.Cable;
        Tracks modelled = FirstGuess.Thinned(recording.Model.From(recording.Trial.StartTime));
        double measured = recording.Swing.Survey.Period;
        if (!model.SwingsFreely || modelled.Duration < measured || recording.TameError < 0.1 * recording.Travel)
            return [];

        // A model that cannot keep time often ends up overdamped, so its undamped period is the one to compare.
        double frequency = Vibration.Modes.LowestFrequency(recording.Trial.Rig),
            ratio = measured * frequency;
        if (
            frequency == 0
            || Math.Abs(ratio - 1) < PeriodTolerance
            || Math.Abs(measured / Survey.MainPeriod(modelled) - 1) < PeriodTolerance / 5
        )
            return [];
        string remedy =
            ratio > 1.8
                ? $"If this is slow motion, it is slowed about {Number(ratio, 2)} times: give the true frame rate in camera.capture_rate. Otherwise check cable.length and its unit, and that times are in seconds (recording.units)."
                : $"A limp cable with that period would be about {Number(model.Length * ratio * ratio, 2)} m long. Check cable.length and its unit, the masses, root.type, and the recording's clock.";
        return
        [
            (
                $"The cable swings with a period of {Number(measured, 3)} s, but the model of the stated length with {Number(1 / frequency, 3)} s.",
                remedy
            ),
        ];
    }

    private static (string, string)[] Residual(RecordingFit recording, FitResult result)
    {
        double error = recording.TameError,
            noise = NoiseMiss * recording.Noise,
            travel = recording.Travel;
        if (
            error < (error > Hopeless * travel ? 2 : FarAboveNoise) * noise
            || error < (recording.IsCheck ? NoticeableInPrediction : Noticeable) * travel
        )
            return [];
        return
        [
            (
                $"The model misses the markers by {Millimetres(error)} on average, {Percent(error / travel)} of their movement, where tracking noise explains {Millimetres(noise)}.",
                Causes(recording, result)
            ),
        ];
    }

    private static string Causes(RecordingFit recording, FitResult result)
    {
        var (cable, fit) = (recording.Cable, result.Experiment.Fit);
        string?[] causes =
        [
            fit.ChoosesRoot
                ? "a wrong length, mass or marker count"
                : "a wrong length, mass, marker count or root.type",
            cable.Value(Parameter.TipMass) > 0 && !cable.Has(Parameter.LoadOffset)
                ? "a load.offset that is missing"
                : null,
            cable.Dimensions == 2 ? "a swing out of the plane" : null,
            cable.Ends is { IsHeld: true, FarDrive: null }
            && !cable.FollowsFarEnd
            && !fit.Free.Contains(Parameter.FarPlace)
                ? "a far_end.at that is slightly off (free it)"
                : null,
            recording.Recording.IsPicture
                ? "lens distortion (set camera.calibration), a rolling shutter (free camera.readout_time) or unnoticed slow motion"
                : null,
            "a hand still on the cable (set recording.from)",
        ];
        return $"Likely causes: {string.Join("; ", causes.OfType<string>())}."
            + (
                recording.Trial.Rig.HasFriction
                    ? " A few percent is usual for a cable with friction, which the model describes only simply."
                : fit.ChoosesTerms ? ""
                : " Or the model lacks something, such as friction: set fit.free to \"auto\"."
            );
    }
}
