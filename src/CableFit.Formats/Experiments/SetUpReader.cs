using System.Collections.Immutable;
using CableFit.Core.Observation;

namespace CableFit.Formats.Experiments;

/// <summary>Reads the model that the recordings share, and what each has of its own.</summary>
/// <remarks>
/// Each recording is read as an experiment in which its own keys replace the shared ones, so all the same checks hold.
/// </remarks>
internal sealed class SetUpReader(Settings settings, Purpose purpose, IReadOnlyList<Parameter> free)
{
    private bool HasSetUps =>
        settings.All.Any(one => Keys.SharedKeyOf(one.Setting.Key) is not null || one.Setting.Key == Keys.RecordingFree);

    /// <param name="recordings">Without their set-ups.</param>
    /// <param name="countMarkers">Asked for a recording's markers if the settings do not give their number.</param>
    /// <param name="countsDiffer">Whether its answers are known to differ.</param>
    /// <remarks>A command that uses no recordings takes the first one's set-up, as it takes that one's start.</remarks>
    public (CableModel Shared, RecordingSource[] Recordings) Read(
        RecordingSource[] recordings,
        Func<RecordingSource, MarkerLayout> countMarkers,
        bool countsDiffer
    )
    {
        if (!purpose.UsesRecordings())
            return (new ModelReader(settings.AsIn(0, flagsWin: true), purpose, []).Read(() => null), recordings);
        if (!HasSetUps && !countsDiffer)
            return (new ModelReader(settings, purpose, free).Read(() => countMarkers(recordings[0])), recordings);

        CableModel? first = null;
        var described = new RecordingSource[recordings.Length];
        foreach (var (index, recording) in recordings.Index())
        {
            int entry = recording.Entry;
            Settings own = settings.AsIn(entry, flagsWin: false);
            if (first is not null && own[Keys.CableLinks] is null)
                own.Set(Keys.CableLinks, (double)first.LinkCount, settings.Source);
            Parameter[] ownFree = FitReader.Listed(settings[Keys.RecordingFree, entry]);
            var reader = new ModelReader(own, purpose, [.. SharedFree(entry).Union(ownFree)]);
            CableModel model = Refusals.Within(Invariant($"recording {entry + 1}"), () =>
                reader.Read(() => countMarkers(recording))
            );
            first ??= model;
            described[index] = Swings.WithSetUp(settings, recording, SetUpOf(entry, model, ownFree));
        }
        return (new ModelReader(settings, purpose, free).ReadShared(first!), described);
    }

    private bool IsOwn(string key, int entry) => settings[Keys.OwnPrefix + key, entry] is not null;

    private IEnumerable<Parameter> SharedFree(int entry) =>
        free.Where(key => !IsOwn(key.Key, entry) && !(key.Alternative is { } other && IsOwn(other.Key, entry)));

    private SetUp SetUpOf(int entry, CableModel model, Parameter[] ownFree) =>
        new()
        {
            Values = model.Values.Where(value => IsOwn(value.Key.Key, entry)).ToImmutableDictionary(),
            Free = purpose == Purpose.Fit ? ownFree : [],
            Markers = model.Markers,
            Colors = MarkerReader.Colors(settings[Keys.OwnPrefix + Keys.MarkersColor, entry], model.Markers),
            Kind = settings[Keys.OwnPrefix + Keys.MarkersKind, entry]?.Choice<MarkerKind>(),
        };
}
