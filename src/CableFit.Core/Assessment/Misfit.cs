using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Results;
using CableFit.Core.Vibration;

namespace CableFit.Core.Assessment;

/// <summary>
/// Notices a model that does not describe its recording, and names the causes that were found by trying.
/// </summary>
internal static class Misfit
{
    // As shares of the markers' movement: the error that shows in a plot, the same with the drift that any prediction
    // has, the error at which the timing may be the cause, and the error of a model that is plainly another swing.
    private const double Noticeable = 0.015,
        NoticeableInPrediction = 0.05,
        OutOfTime = 0.1,
        Gross = 0.25;

    // Of the movement, for an error that is far above the noise. A cable with friction that is fitted without it still
    // has less.
    private const double GrossIfClear = 0.15;

    // Tape is rarely placed worse than this, and a wide swing rarely slows by more.
    private const double SpacingTolerance = 0.04,
        PeriodTolerance = 0.05;

    // A simulated swing that is this near to the measured period has kept its time, whatever its small swings do.
    private const double KeptTimeTolerance = PeriodTolerance / 5;

    // Slow motion is at least twice as slow.
    private const double LeastSlowdown = 1.8;

    // A ratio within a tenth of a unit's is taken for that unit.
    private const double UnitTolerance = 0.1;

    // Of the error beyond the noise. A change that leaves less has removed the misfit.
    private const double MostExcessLeft = 0.5;

    // Of the error. If less of it varies in time, the swing is matched and only misplaced.
    private const double MostVaryingShare = 0.5;

    /// <summary>
    /// Whether the model is not a rough description of a fitted swing but a wrong one, so that its values mean nothing.
    /// </summary>
    public static bool IsWrongModel(IEnumerable<RecordingFit> recordings) =>
        recordings.Any(recording => !recording.IsCheck && IsWrongModel(recording));

    public static PoorMatch? Of(RecordingFit recording, FitResult result)
    {
        if (recording.Dataset.Start is KnownStart)
            return null;
        Symptom?[] checks = [Spacing(recording), Period(recording), Error(recording, result)];
        Symptom[] symptoms = [.. checks.OfType<Symptom>()];
        if (symptoms.Length > 0 && SpanSigns.AreIn(recording.Recording, recording.Cable))
            symptoms = [new HeldFarEnd(), .. symptoms.OfType<LargeError>().Select(error => error with { Causes = [] })];
        string? name = result.Recordings.Length > 1 ? recording.Name : null;
        return symptoms.Length == 0
            ? null
            : new PoorMatch(name, recording.IsCheck, symptoms) { DoubtsTracking = recording.Recording.IsInDoubt };
    }

    /// <summary>Whether the model's swing is plainly another one, by the size of its error alone.</summary>
    public static bool IsGross(RecordingMatch recording, bool hasNoise = true)
    {
        var (error, noiseError) = (recording.SwingError, TrackNoise.MeanDistance * recording.Noise);
        return error > Math.Max(Gross * recording.Travel, TrackNoise.ClearlyAbove * noiseError)
            || (hasNoise && error > Math.Max(GrossIfClear * recording.Travel, TrackNoise.FarAbove * noiseError));
    }

    /// <summary>Null unless the errors are far above the noise, and show in a plot.</summary>
    /// <param name="recording">Beside its model.</param>
    /// <param name="isRemovable">
    /// Whether some change of the model is known to remove them, so that less will do.
    /// </param>
    public static LargeError? LargeErrorOf(RecordingMatch recording, bool isRemovable = false)
    {
        var (error, travel) = (recording.InlierError, recording.Travel);
        double noiseError = TrackNoise.MeanDistance * recording.Noise;
        double timesNoise = error > Gross * travel || isRemovable ? TrackNoise.ClearlyAbove : TrackNoise.FarAbove;
        double noticeable = recording.IsCheck ? NoticeableInPrediction : Noticeable;
        if (error < timesNoise * noiseError || (error < noticeable * travel && !isRemovable))
            return null;
        return new LargeError(error, travel, noiseError)
        {
            IsMostlyConstant = recording.SwingError < MostVaryingShare * error,
            IsPicture = recording.Recording.IsPicture,
            HasSeveralCameras = recording.Recording.Filming is not null,
        };
    }

    private static bool IsWrongModel(RecordingFit recording)
    {
        bool isMeasured = recording.Dataset.Start is not KnownStart;
        return IsGross(recording, isMeasured)
            || (isMeasured && (Spacing(recording) is not null || Period(recording) is not null));
    }

    // Chords of a bent cable are shorter than its arcs, so the measured chords are compared with the model's, not with
    // the length.
    private static WrongSpacing? Spacing(RecordingFit recording)
    {
        if (recording.Recording.IsPicture)
            return null;
        static double Chord(Tracks tracks, int marker) =>
            Survey.StraightGap(tracks.Path(marker), marker == 0 ? new Point[tracks.Rows] : tracks.Path(marker - 1));
        var (measured, rig) = (recording.Measured, recording.Trial.Rig);
        double ratio = Enumerable
            .Range(0, measured.Markers)
            .Where(marker => rig.Markers[marker] > 0)
            .Select(marker => Chord(measured, marker) / Chord(recording.Model, marker))
            .Median();
        double noiseShare = recording.Noise * measured.Markers / rig.Length;
        if (!(Math.Abs(ratio - 1) > SpacingTolerance + noiseShare))
            return null;
        return new WrongSpacing(
            ratio,
            UnitThatExplains(inMetre => ratio / inMetre),
            UnitThatExplains(inMetre => ratio * inMetre)
        );
    }

    private static LengthUnit? UnitThatExplains(Func<double, double> correctedRatio) =>
        LengthUnits.First(inMetre => Math.Abs(correctedRatio(inMetre) - 1) < UnitTolerance)?.Unit;

    private static WrongPeriod? Period(RecordingFit recording)
    {
        Tracks modelled = Surveyor.Thinned(recording.Model.From(recording.Trial.StartTime));
        double measured = recording.Dataset.Survey.Period;
        if (
            !recording.Cable.SwingsFreely
            || modelled.Duration < measured
            || recording.SwingError < OutOfTime * recording.Travel
        )
            return null;

        // A model that cannot keep time often ends up overdamped, so its undamped period is the one to compare.
        double frequency = Modes.LowestFrequency(recording.Trial.Rig);
        double ratio = measured * frequency;
        if (frequency == 0 || Math.Abs(ratio - 1) < PeriodTolerance)
            return null;
        if (Math.Abs(measured / Survey.MainPeriod(modelled) - 1) < KeptTimeTolerance)
            return null;
        return new WrongPeriod(
            measured,
            1 / frequency,
            recording.Cable.Length * ratio * ratio,
            ratio > LeastSlowdown ? ratio : null
        );
    }

    private static LargeError? Error(RecordingFit recording, FitResult result)
    {
        double noiseError = TrackNoise.MeanDistance * recording.Noise;
        Cause[] causes = recording.IsCheck ? [] : Cause.BestOf(result);
        bool isRemovable =
            causes is [var best, ..] && best.Error - noiseError < MostExcessLeft * (result.Error.Mean - noiseError);
        return LargeErrorOf(recording, isRemovable) is { } error
            ? error with
            {
                Causes = causes,
                HasFriction = recording.Trial.Rig.HasFriction,
            }
            : null;
    }
}
