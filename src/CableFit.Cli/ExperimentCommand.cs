using System.CommandLine;
using CableFit.Workflows;

namespace CableFit.Cli;

/// <summary>
/// A command that works on an experiment: its input, --out, --set, and a flag for each key that it reads.
/// </summary>
internal class ExperimentCommand : Command
{
    private readonly Option<string> folder = FolderOption();
    private readonly Option<bool> overlay = new("--overlay")
    {
        Description = "Also write each video with its tracks drawn in",
    };
    private readonly Option<string[]> otherCameras = new("--other-camera")
    {
        Description = "Another camera's clip of the same swing. May be repeated",
        HelpName = "CLIP",
    };
    private readonly Option<string[]> overrides = new("--set")
    {
        Description = $"Override any key, as in --set {Keys.CableLinks}=24. May be repeated",
        HelpName = "KEY=VALUE",
    };
    private readonly Dictionary<Key, Option<string>> flags;
    private readonly Key[]? first;

    public ExperimentCommand(string name, string description, CommandKeys keys)
        : base(name, description)
    {
        first = keys.First;
        flags = Keys.All.Where(keys.HasFlag).ToDictionary(key => key, FlagOf);
        foreach (Key key in (first ?? []).Union(flags.Keys))
            Options.Add(flags[key]);
        if (flags.ContainsKey(Keys.CameraCalibration))
            Options.Add(overlay);

        // Each run of a batch has its own clips, as it has its own corrections.
        if (flags.ContainsKey(Keys.RecordingCorrections))
            Options.Add(otherCameras);
        Options.Add(folder);
        Options.Add(overrides);
    }

    /// <summary>Those that --help shows only on request. None if it shows all its flags at once.</summary>
    public FlagGroup[] Groups => first is null ? [] : Array.FindAll(FlagGroup.All, group => flags.Keys.Any(group.Has));

    public static Option<string> FolderOption() =>
        new("--out") { Description = "The output folder [default: NAME-results beside the input]", HelpName = "DIR" };

    /// <summary>Leaves only one group's flags in the help or, with no group, those that a first use needs.</summary>
    public void ShowOnly(FlagGroup? group)
    {
        if (first is null)
            return;
        foreach (Option option in Options)
            option.Hidden = group is not null;
        foreach (var (key, flag) in flags)
            flag.Hidden = group is null ? !first.Contains(key) : !group.Has(key);
        overlay.Hidden = otherCameras.Hidden = group != FlagGroup.Recording;
    }

    public string? FolderOf(ParseResult parsed) => parsed.GetValue(folder);

    public bool WritesOverlay(ParseResult parsed) => Options.Contains(overlay) && parsed.GetValue(overlay);

    public Override[] OverridesOf(ParseResult parsed)
    {
        var given = new List<Override>();
        foreach (var (key, flag) in flags)
        {
            if (parsed.GetValue(flag) is { } text)
                given.Add(new Override(key, text, flag.Name));
        }
        return [.. given, .. (parsed.GetValue(overrides) ?? []).Select(OverrideOf)];
    }

    public Job JobFor(string input, bool mayBeRecording, ParseResult parsed) =>
        Job.For(input, mayBeRecording, OverridesOf(parsed))
            .WithOtherCameras(
                Options.Contains(otherCameras) ? parsed.GetValue(otherCameras) ?? [] : [],
                otherCameras.Name
            ) with
        {
            Folder = FolderOf(parsed),
            WritesOverlay = WritesOverlay(parsed),
        };

    private static Option<string> FlagOf(Key key) => new(key.Flag) { Description = key.Help, HelpName = "VALUE" };

    private static Override OverrideOf(string pair)
    {
        if (pair.Split('=', 2, StringSplitOptions.TrimEntries) is not [var key, var text])
            throw new InputException(
                $"--set {pair} has no value. Write it as KEY=VALUE, for example --set {Keys.CableLinks}=24."
            );
        return new Override(key, text, "--set");
    }
}
