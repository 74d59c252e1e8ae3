using System.Diagnostics;
using CableFit.Core.Assessment;

namespace CableFit.Presentation;

/// <summary>The words for a model that does not describe its recording.</summary>
internal static class MisfitWarnings
{
    /// <summary>Every symptom is told, with the remedy for the first.</summary>
    public static (string Problem, string Remedy) Of(PoorMatch match)
    {
        (string Problem, string Remedy)[] symptoms = Array.ConvertAll(match.Symptoms, Of);
        string place = match.Recording is null ? "" : $"{match.Recording}: ";
        string first = match.DoubtsTracking ? "The tracking is the likeliest cause, so check that first. " : "";
        string tried = match.Symptoms is [not LargeError, .., LargeError { Causes: [var best, ..] }]
            ? $" {CauseWords.Of(best)}"
            : "";
        return (
            place + string.Join(' ', symptoms.Select(symptom => symptom.Problem)),
            first + symptoms[0].Remedy + tried
        );
    }

    public static string Symbol(LengthUnit unit) =>
        unit switch
        {
            LengthUnit.Millimetres => "mm",
            LengthUnit.Centimetres => "cm",
            LengthUnit.Inches => "in",
            _ => "ft",
        };

    private static (string Problem, string Remedy) Of(Symptom symptom) =>
        symptom switch
        {
            HeldFarEnd => (
                "The cable looks like a span, held at both ends, but the model's far end is free.",
                $"Set {Keys.FarEndType} to \"pinned\" or \"clamped\", and leave {Keys.CableTipMass} out."
            ),
            WrongSpacing spacing => (
                $"The markers lie {Number(spacing.Ratio, 3)} times as far apart as the stated length allows.",
                Remedy(spacing)
            ),
            WrongPeriod period => (
                $"The cable swings with a period of {Number(period.Measured, 3)} s, but the model of the stated length "
                    + $"with {Number(period.Modelled, 3)} s.",
                Remedy(period)
            ),
            LargeError error => (
                $"The model misses the markers by {Millimetres(error.Error)} on average, "
                    + $"{Percent(error.Error / error.Travel)} of their movement, where tracking noise explains "
                    + $"{Millimetres(error.NoiseError)}.",
                Remedy(error)
            ),
            _ => throw new UnreachableException(),
        };

    private static string Remedy(WrongSpacing spacing) =>
        spacing switch
        {
            { TracksUnit: { } unit } =>
                $"The tracks look like {Name(unit)}: set {Keys.RecordingUnits} to \"{Symbol(unit)}\".",
            { LengthUnit: { } unit } =>
                $"{Keys.CableLength} looks like {Name(unit)}: give it in metres, or with its unit.",
            _ => $"Check {Keys.CableLength}, the markers' places and the tracks' unit ({Keys.RecordingUnits}, \"px\" "
                + $"for pixels). A swing out of the plane also shortens them.",
        };

    private static string Remedy(WrongPeriod period)
    {
        if (period.Slowdown is { } slowdown)
            return $"If this is slow motion, it is slowed about {Number(slowdown, 2)} times: give the true frame rate "
                + $"in {Keys.CameraCaptureRate}. Otherwise check {Keys.CableLength} and its unit, and that times are "
                + $"in seconds ({Keys.RecordingUnits}).";
        return $"A limp cable with that period would be about {Number(period.LimpLength, 2)} m long. "
            + $"Check {Keys.CableLength} and its unit, the masses, {Keys.RootType}, and the recording's clock.";
    }

    private static string Remedy(LargeError error)
    {
        if (error.IsOfMechanism)
            return $"Check the points' order and places, the joints' places and the values that are stated. Free the "
                + $"friction or the inertias in {Keys.FitFree}, and give first guesses for them. A recording that does "
                + $"not begin at rest must share the motors' clock.";
        if (error.Causes.Length > 0)
            return string.Join(' ', error.Causes.Select(CauseWords.Of));
        if (error.IsMostlyConstant)
            return $"Most of that is a constant offset, and the swing itself is matched. Check "
                + $"{Keys.RecordingOrigin}, and that the markers sit on the cable's centre line.";
        if (error.HasFriction)
            return "No change that was tried removes it. A few percent is usual for a cable with friction, which "
                + "the model describes only simply.";
        if (error.HasSeveralCameras)
            return $"No change that was tried removes it. Check that all the clips are of one swing, "
                + $"and look for a hand on the cable (set {Keys.RecordingFrom}).";
        string lens = error.IsPicture ? $", or lens distortion (set {Keys.CameraCalibration})" : "";
        return $"No change that was tried removes it. Look for a swing out of the plane, or a hand on the cable "
            + $"(set {Keys.RecordingFrom}){lens}.";
    }
}
