using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Results;

namespace CableFit.Reports.Page;

/// <summary>The part of the report that says what it was made from.</summary>
internal static class Sources
{
    public static Html Write(ModelFit result) =>
        Html.Join(Html.Of($"<h2>Made from</h2>"), Html.Table([], Rows(result), "facts"));

    private static IEnumerable<string[]> Rows(ModelFit result)
    {
        if (result is FitResult cable)
        {
            yield return ["Model", Model(cable.Model)];
            foreach (RecordingFit recording in cable.HasSetUps ? cable.Recordings : cable.Recordings[..1])
                yield return [cable.HasSetUps ? $"Given for {recording.Name}" : "Given", Given(recording, cable)];
        }
        foreach (RecordingMatch recording in result.Matches)
            yield return [recording.Name, string.Join(' ', Sentences(recording, result))];
        yield return ["Fit", Fit(result)];
        foreach (InputFile input in result.Provenance.Inputs)
            yield return [input.Name, $"SHA-256 {input.Sha256}"];
        yield return ["Program", $"CableFit {Provenance.Version}"];
    }

    private static string Model(CableModel model)
    {
        Rig rig = model.ToRig();
        string kind = model.RigidLinks is null ? "equal" : "given";
        return Invariant(
            $"{model.LinkCount} {kind} links, {ModelWords.Mounting(model)}, {rig.Markers.Length} markers, gravity "
                + $"{rig.Gravity:G6} m/s²"
        );
    }

    private static string Given(RecordingFit recording, FitResult result)
    {
        FitSettings fit = result.Experiment.Fit;
        SetUp setUp = recording.Dataset.SetUp;
        return ModelWords.Given(
            result.AsStated(recording),
            [.. fit.Free.Where(key => !setUp.Replaces(key)), .. setUp.Free]
        );
    }

    private static string Fit(ModelFit result)
    {
        FitSettings fit = result.Experiment.Fit;
        return Invariant(
            $"method {Name(fit.Method)}, objective {Name(fit.Objective)}, {Name(result.Status)} after "
                + $"{result.Evaluations} simulations at a tolerance of {result.Experiment.Tolerance:G3} m"
        );
    }

    private static IEnumerable<string> Sentences(RecordingMatch fit, ModelFit result)
    {
        var (tracks, recording) = (fit.Measured, fit.Recording);
        string rows = recording.Clips.First().Footage is null ? "rows" : "frames";
        yield return Invariant(
            $"{tracks.Rows} {rows} at {1 / tracks.Interval:0.##} per second, from {tracks.Times[0]:F2} to "
                + $"{tracks.Times[^1]:F2} s."
        );
        foreach (Recording clip in recording.Clips)
        {
            string name = recording.Filming is null ? "" : $"{clip.Source.Name}: ";
            if (clip.Footage is { } video)
            {
                string slowed = video.SlowedBy == 1 ? "" : $", stored {Number(video.SlowedBy, 3)} times slowed";
                yield return Invariant(
                    $"{name}{video.Width} × {video.Height} pixels, {video.Counted(tracks.Markers)}{slowed}."
                );
            }

            if (clip.Corrected.Count > 0)
                yield return Invariant($"{name}Points corrected by the user: {clip.Corrected.Count}.");
        }

        if (fit is RecordingFit flat && ((FitResult)result).DepthOf(flat) is { } depth)
            yield return $"By its changing length, it leaves its plane by about {Millimetres(Rounded(depth, 1))}.";
        if (recording.OutOfPlane is { } off)
            yield return $"Projected onto the best vertical plane, which the markers left by {Millimetres(off.Rms)} "
                + $"RMS and {Millimetres(off.Max)} at most.";
        if (fit is RecordingFit cable && (recording.Places is not null || cable.Dataset.Places.Shifted.Length > 0))
            yield return $"Markers found at "
                + $"{string.Join(", ", cable.Trial.Rig.Markers.Select(place => Invariant($"{place:F3}")))} m.";
        yield return View(fit);
        yield return fit is RecordingFit begun ? Start(begun) : Invariant($"Started at {fit.StartTime:F3} s.");
    }

    private static string View(RecordingMatch fit)
    {
        if (fit.Recording.Filming is { } filming)
            return "In metres from the root, with y up and x "
                + (filming.HasOwnHeading ? "as the rig has it." : "to the first camera's right.");
        Point root = fit.Recording.ToFrame(0, fit.View.Origin);
        string origin = fit is RecordingFit ? "root" : "origin";
        if (!fit.View.IsPicture)
            return $"In metres, {origin} at {Place(root, fit.Measured.Dimensions)}.";
        double roll = double.RadiansToDegrees(fit.View.Roll);
        return Invariant(
            $"Scale {Number(fit.View.Scale)} pixels per metre, roll {roll:F2}°, {Tilt(fit)}, {origin} at pixel "
                + $"({root.X:F1}, {root.Y:F1})."
        );
    }

    private static string Tilt(RecordingMatch fit)
    {
        if (fit is RecordingFit { Dataset.View.HasTilt: false })
            return "taken as facing the swing";
        if (fit.Recording.Lens is { Distortion: not null } lens)
            return Invariant($"tilt {double.RadiansToDegrees(fit.View.AngleToPlane(lens)):F1}°");
        return Invariant($"perspective {100 * fit.View.Tilt.Depth.Length:F1}% per metre");
    }

    private static string Start(RecordingFit fit)
    {
        var (start, time) = (fit.Start, Invariant($"{fit.Trial.StartTime:F3} s"));
        if (start.Shape == StartShape.Angles)
            return $"Started from the pose and speed at {time}.";
        if (start.Shape == StartShape.Plucked)
            return Invariant($"Plucked {start.Pluck.At:F3} m from the root, released at {time}.");
        if (start.IsHeld && !fit.Trial.Rig.Ends.IsHeld)
            return $"Held at {Place(start.Tip, fit.Measured.Dimensions)} m in the {Name(start.Shape)} "
                + $"shape, released at {time}.";
        return $"At rest until {time}.";
    }

    private static string Place(Point point, int dimensions) =>
        $"({string.Join(", ", point.Coordinates(dimensions).Select(value => Invariant($"{value:F4}")))})";
}
