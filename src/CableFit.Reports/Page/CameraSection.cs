using CableFit.Core.Results;
using CableFit.Reports.Charts;

namespace CableFit.Reports.Page;

/// <summary>The part of the report about the cameras of a recording that several filmed.</summary>
internal static class CameraSection
{
    /// <param name="fit">The recording.</param>
    /// <param name="prefix">Keeps its figures' names apart from other recordings'.</param>
    /// <param name="pictures">Of the clips that are footage, by name.</param>
    /// <param name="gallery">Takes the figures.</param>
    public static Html Write(
        RecordingFit fit,
        string prefix,
        IReadOnlyDictionary<string, Pictures> pictures,
        Gallery gallery
    )
    {
        if (fit.Cameras.Length == 0)
            return Html.Empty;
        string[] Row(CameraFit own) =>
            [
                .. CameraWords.Row(own.Clip, own.Camera, fit.Cameras[0].Camera, fit.Middle),
                $"{Number(own.Clip.Survey.Noise, 2)} px",
                $"{Number(own.Error.Mean, 2)} px",
            ];
        Html Frames(CameraFit own) =>
            Html.Join(
                VideoFrames.WithMarkers(own, fit, pictures.GetValueOrDefault(own.Clip.Name)),
                VideoFrames.ContactSheet(own.Clip.Recording, pictures.GetValueOrDefault(own.Clip.Name))
            );
        var figures = new CameraFigures(fit, prefix);
        return Html.Join([
            Html.Of($"<h3>Cameras</h3>"),
            Html.Paragraph(
                "Their places and clocks were found from the cable itself, and the model was fitted in each "
                    + "one's own pixels. "
                    + "Errors in millimetres are those of the points in space. One that only one camera saw "
                    + "lies on its ray, as deep as the model."
            ),
            Html.Table([.. CameraWords.Header, "Noise", "Mean error"], fit.Cameras.Select(Row), "numbers"),
            gallery.Show([figures.Plan, figures.Error]),
            .. fit.Cameras.Select(Frames),
        ]);
    }
}
