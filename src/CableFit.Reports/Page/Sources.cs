namespace CableFit.Reports.Page;

/// <summary>The part of the report that says what it was made from.</summary>
internal static class Sources
{
    public static Html Write(FitResult result)
    {
        CableModel model = result.Model;
        Rig rig = model.ToRig();
        string GivenFor(RecordingFit recording) =>
            Given(
                recording.Cable,
                [
                    .. result.Experiment.Fit.Free.Where(key => !recording.Swing.SetUp.Replaces(key)),
                    .. recording.Swing.SetUp.Free,
                ]
            );
        string[][] rows =
        [
            [
                "Model",
                Invariant(
                    $"{model.LinkCount} {(model.RigidLinks is null ? "equal" : "given")} links, {Mounting(model)}, {rig.Markers.Length} markers, gravity {rig.Gravity:G6} m/s²"
                ),
            ],
            .. result.HasSetUps
                ? result.Recordings.Select(recording => new[] { $"Given for {recording.Name}", GivenFor(recording) })
                :
                [
                    ["Given", GivenFor(result.Recordings[0])],
                ],
            .. result.Recordings.Select(recording => new[] { recording.Name, Describe(recording) }),
            [
                "Fit",
                Invariant(
                    $"method {Name(result.Experiment.Fit.Method)}, objective {Name(result.Experiment.Fit.Objective)}, {Name(result.Status)} after {result.Evaluations} simulations at a tolerance of {result.Experiment.Tolerance:G3} m"
                ),
            ],
            .. result.Provenance.Inputs.Select(input => new[] { input.Name, $"SHA-256 {input.Sha256}" }),
            ["Program", $"CableFit {Provenance.Version}"],
        ];
        return Html.Join(Html.Of($"<h2>Made from</h2>"), Html.Table([], rows, "facts"));
    }

    private static string Place(Point point, int dimensions) =>
        $"({string.Join(", ", point.Coordinates(dimensions).Select(value => Invariant($"{value:F4}")))})";

    private static string Describe(RecordingFit fit)
    {
        Tracks tracks = fit.Measured;
        string rows = Invariant(
            $"{tracks.Rows} {(fit.Recording.Footage is null ? "rows" : "frames")} at {1 / tracks.Interval:0.##} a second, from {tracks.Times[0]:F2} to {tracks.Times[^1]:F2} s. "
        );
        string footage = fit.Recording.Footage is not { } video
            ? ""
            : Invariant(
                $"{video.Width} × {video.Height} pixels, {video.ColorNames} markers{(video.SlowedBy == 1 ? "" : $", stored {Number(video.SlowedBy, 3)} times slowed")}. "
            );
        Point root = fit.Recording.ToFrame(0, fit.View.Origin);
        string tilt =
            !fit.Swing.View.HasTilt ? "taken as square to the swing"
            : fit.Recording.Lens is { Distortion.Length: > 0 } lens
                ? Invariant($"tilt {double.RadiansToDegrees(fit.View.AngleToPlane(lens)):F1}°")
            : Invariant($"perspective {100 * fit.View.Tilt.Depth.Length:F1}% a metre");
        string view = fit.View.IsPicture
            ? Invariant(
                $"Scale {Number(fit.View.Scale)} pixels a metre, roll {double.RadiansToDegrees(fit.View.Roll):F2}°, {tilt}, root at pixel ({root.X:F1}, {root.Y:F1}). "
            )
            : $"In metres, root at {Place(root, tracks.Dimensions)}. ";
        string start = fit.Start switch
        {
            { Shape: StartShape.Angles } => Invariant(
                $"Started from the pose and speed at {fit.Trial.StartTime:F3} s."
            ),
            { Shape: StartShape.Plucked, Pluck.At: var at } => Invariant(
                $"Plucked {at:F3} m from the root, released at {fit.Trial.StartTime:F3} s."
            ),
            { IsHeld: true } held when !fit.Trial.Rig.Ends.IsHeld => Invariant(
                $"Held at {Place(held.Tip, tracks.Dimensions)} m in the {Name(held.Shape)} shape, released at {fit.Trial.StartTime:F3} s."
            ),
            _ => Invariant($"At rest until {fit.Trial.StartTime:F3} s."),
        };
        string plane = fit.Recording.OutOfPlane is { } off
            ? $"Projected onto the best vertical plane, which the markers left by {Millimetres(off.Rms)} RMS and {Millimetres(off.Max)} at most. "
            : "";
        string corrected =
            fit.Recording.Corrected.Count > 0
                ? Invariant($"Points corrected by the user: {fit.Recording.Corrected.Count}. ")
                : "";
        return rows + footage + corrected + plane + view + start;
    }
}
