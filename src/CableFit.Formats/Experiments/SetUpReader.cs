using System.Collections.Immutable;

namespace CableFit.Formats.Experiments;

/// <summary>Reads the model that the recordings share, and what each has of its own.</summary>
/// <remarks>Each recording is read as an experiment in which its own keys replace the shared ones, so all the same checks hold.</remarks>
internal sealed class SetUpReader(Settings settings, Purpose purpose, IReadOnlyList<Parameter> free)
{
    private bool HasSetUps =>
        settings.All.Any(one => Keys.SharedKeyOf(one.Setting.Key) is not null || one.Setting.Key == Keys.OwnFree);

    /// <param name="recordings">Without their set-ups.</param>
    /// <param name="countMarkers">Asked for a recording's number of markers if the settings do not give it.</param>
    /// <remarks>A command that uses no recordings takes the first one's set-up, as it takes that one's start.</remarks>
    public (CableModel Shared, RecordingSource[] Recordings) Read(
        RecordingSource[] recordings,
        Func<RecordingSource, int?> countMarkers
    )
    {
        if (!purpose.UsesRecordings())
            return (new ModelReader(settings.AsIn(0, flagsWin: true), purpose, []).Read(() => null), recordings);
        if (!HasSetUps)
            return (new ModelReader(settings, purpose, free).Read(() => countMarkers(recordings[0])), recordings);

        CableModel? first = null;
        RecordingSource[] described = Numbers.Generate(recordings.Length, entry =>
        {
            Settings own = settings.AsIn(entry, flagsWin: false);
            if (first is not null && own["cable.links"] is null)
                own.Set("cable.links", (double)first.LinkCount, settings.Source);
            Parameter[] ownFree = FitReader.Listed(settings[Keys.OwnFree, entry]);
            CableModel model = InputException.Within(Invariant($"recording {entry + 1}"), () =>
                new ModelReader(own, purpose, [.. SharedFree(entry).Union(ownFree)]).Read(() =>
                    countMarkers(recordings[entry])
                )
            );
            first ??= model;
            return recordings[entry] with { SetUp = SetUpOf(entry, model, ownFree) };
        });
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
            Colors = settings[Keys.OwnPrefix + "markers.color", entry] is { } colors
                ? ModelReader.Colors(colors, model.Markers?.Count)
                : null,
        };
}
