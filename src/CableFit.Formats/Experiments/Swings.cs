using CableFit.Core.Observation;

namespace CableFit.Formats.Experiments;

/// <summary>Puts together the [[recording]] tables that are several cameras' clips of one swing.</summary>
internal static class Swings
{
    // The only keys of the model or the markers that a later clip may have its own value of.
    private static readonly string[] OwnOfAnyClip = [Keys.MarkersColor, Keys.MarkersKind];

    /// <summary>Whether some swing was filmed by several cameras, as far as the settings alone show.</summary>
    public static bool HaveSeveralCameras(Settings settings)
    {
        bool IsSeveral(Key key, int entry) => settings[key, entry]?.Files().Length > 1;
        return Enumerable
            .Range(0, settings.Entries(Keys.Recording))
            .Any(entry =>
                IsSeveral(Keys.RecordingFile, entry)
                || IsSeveral(Keys.RecordingCalibration, entry)
                || IsShared(settings, entry)
            );
    }

    /// <summary>Whether another recording has the same name for its swing.</summary>
    public static bool IsShared(Settings settings, int entry) =>
        NameOf(settings, entry) is { } name
        && Enumerable.Range(0, settings.Entries(Keys.Recording)).Count(other => NameOf(settings, other) == name) > 1;

    public static string? NameOf(Settings settings, int entry) =>
        settings[Keys.RecordingSwing, entry]?.Typed.Trim() is [_, ..] name ? name : null;

    /// <summary>One recording for each swing, in the place of its first clip.</summary>
    /// <param name="settings">As given.</param>
    /// <param name="entries">One for each table.</param>
    public static RecordingSource[] Of(Settings settings, RecordingSource[] entries)
    {
        RecordingSource Joined(RecordingSource[] tables)
        {
            RecordingSource[] clips =
            [
                .. tables.SelectMany(table => table.Clips).Select(clip => clip with { Others = [] }),
            ];
            if (clips.Length == 1)
                return clips[0];
            Setting place = settings[tables.Length > 1 ? Keys.RecordingSwing : Keys.RecordingFile, tables[^1].Entry]!;
            if (clips.Length > Limits.Cameras)
                throw place.Refusal(
                    Invariant($"makes {clips.Length} clips one swing, past the limit of {Limits.Cameras}. Use fewer.")
                );
            if (
                clips
                    .Where(clip => clip.Supplied is null)
                    .GroupBy(clip => Paths.Real(clip.Path))
                    .FirstOrDefault(same => same.Count() > 1) is
                { } twice
            )
                throw place.Refusal(
                    $"has {Path.GetFileName(twice.Key)} twice in one swing. Name each camera's own clip."
                );
            foreach (RecordingSource later in tables[1..])
                RequireNothingOfItsOwn(settings, later, tables[0]);
            return clips[0] with { Others = clips[1..] };
        }
        return
        [
            .. entries
                .GroupBy(entry => (entry.Swing, entry.Swing is null ? entry.Entry : 0))
                .Select(tables => Joined([.. tables])),
        ];
    }

    /// <summary>A recording with its set-up, which its other clips share but for how their markers look.</summary>
    public static RecordingSource WithSetUp(Settings settings, RecordingSource recording, SetUp setUp)
    {
        RecordingSource Other(RecordingSource clip)
        {
            Setting? Own(Key key) => settings[Keys.OwnPrefix + key, clip.Entry];
            return clip with
            {
                SetUp = setUp with
                {
                    Colors = MarkerReader.Colors(Own(Keys.MarkersColor), setUp.Markers),
                    Kind = Own(Keys.MarkersKind)?.Choice<MarkerKind>(),
                },
            };
        }
        return recording with { SetUp = setUp, Others = Array.ConvertAll(recording.Others, Other) };
    }

    private static void RequireNothingOfItsOwn(Settings settings, RecordingSource later, RecordingSource first)
    {
        bool IsOfSwing(string key) =>
            key == Keys.RecordingFree
            || key == Keys.RecordingUse
            || (Keys.SharedKeyOf(key) is { } shared && !OwnOfAnyClip.Contains(shared));
        foreach (Setting own in settings.All.Where(one => one.Entry == later.Entry).Select(one => one.Setting))
        {
            if (IsOfSwing(own.Key) && settings[own.Key, first.Entry]?.Typed != own.Typed)
                throw own.Refusal(
                    $"belongs to the whole swing. Give it with its first clip, {Path.GetFileName(first.Path)}."
                );
        }
    }
}
