using CableFit.Core.Observation;
using CableFit.Core.Results;
using CableFit.Formats.Experiments;
using CableFit.Formats.Output;

namespace CableFit.Workflows;

/// <summary>From recordings to their markers' tracks, with no fit.</summary>
internal static class TrackWorkflow
{
    public static TrackedRecording[] Run(Job job) => Workspace.Run(job, Purpose.Track, Run);

    private static TrackedRecording[] Run(Workspace work)
    {
        TrackedRecording Surveyed(Recording recording) =>
            work.Experiment.IsOfMechanism
                ? TrackedRecording.AsItIs(recording)
                : TrackedRecording.Of(recording, work.Experiment.For(recording.Source).Model);
        RecordingLoader loader = work.OpenRecordings();
        Recording[] recordings = work.Load(loader);
        Dictionary<string, Pictures> pictures = loader.PicturesOf(recordings);
        TrackedRecording[] tracked = Array.ConvertAll(recordings, Surveyed);
        work.Write(output =>
        {
            output.AddContactSheets(pictures);
            foreach (TrackedRecording one in tracked)
                output.AddTracks(one.Recording, one.World);
            output.Add("track.json", FootageJson.Of(tracked));
        });
        return tracked;
    }
}
