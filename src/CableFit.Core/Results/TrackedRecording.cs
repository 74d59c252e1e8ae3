using CableFit.Core.Estimation;
using CableFit.Core.Observation;

namespace CableFit.Core.Results;

/// <summary>
/// A recording after tracking alone. With no length to set the scale, its view takes the cable as 1 long.
/// </summary>
internal sealed record TrackedRecording(Recording Recording, Survey Survey, View View, bool HasScale)
{
    /// <summary>In metres from the root; null without a scale.</summary>
    public Tracks? World => HasScale ? Recording.Tracks.Map(View.ToWorld) : null;

    /// <summary>If there are several, as the tracks alone place them. Without a scale, the cable is 1 long.</summary>
    public IEnumerable<(CameraClip Clip, PlacedCamera Placed)> Cameras =>
        Recording.Filming?.Clips.Zip(Recording.Filming.Cameras, (clip, camera) =>
            (clip, camera with { Position = View.ToWorld(camera.Position) })
        )
        ?? [];

    /// <summary>Of markers that are not on a cable. Only a fit finds their origin and their scale.</summary>
    public static TrackedRecording AsItIs(Recording recording)
    {
        Survey survey = RefusalException.About(recording.Source.Path, () =>
            Survey.OfMotion(Surveyor.Thinned(recording.Tracks), recording.IsPicture)
        );
        return new(
            recording,
            survey,
            new View(recording.Origin ?? default, 1, 0, recording.IsPicture),
            HasScale: !recording.IsPicture
        );
    }

    public static TrackedRecording Of(Recording recording, CableModel model)
    {
        bool hasLength = model.MarkedLength > 0;
        if (MarkerSpacing.AreOnlyCounted(recording, model) && MarkerSpacing.FromRoot(recording) is { } places)
            model = model.WithMarkersAt(places);
        Survey survey = Surveyor.Of(recording, model);
        View view = ViewEstimate.From(survey, recording, model).ToView(hasLength ? model.MarkedLength : 1);
        return new TrackedRecording(recording, survey, view, HasScale: hasLength || !recording.LacksScale);
    }
}
