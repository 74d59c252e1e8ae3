using System.CommandLine;
using CableFit.Formats.Experiments;

namespace CableFit.Cli;

/// <summary>A command that works on an experiment: its input, --out, --set, and a flag for each key that it reads.</summary>
internal sealed class ExperimentCommand : Command
{
    private readonly Option<string> folder = FolderOption();
    private readonly Option<bool> overlay = new("--overlay") { Description = "Also write each video with its tracks drawn in" };
    private readonly Option<string[]> overrides = new("--set")
    {
        Description = "Override any key, as in --set cable.links=24. May be repeated",
        HelpName = "KEY=VALUE",
    };
    private readonly Dictionary<Key, Option<string>> flags;

    public ExperimentCommand(string name, string description, Func<Key, bool> hasFlag)
        : base(name, description)
    {
        flags = Keys.All.Where(hasFlag).ToDictionary(key => key, key => new Option<string>(key.Flag) { Description = key.Help, HelpName = "VALUE" });
        foreach (Option option in (Option[])[folder, overrides, .. flags.Values])
            Options.Add(option);
        if (flags.Keys.Any(key => key.Table == "camera"))
            Options.Add(overlay);
    }

    public static Option<string> FolderOption() =>
        new("--out") { Description = "The output folder [default: NAME-results beside the input]", HelpName = "DIR" };

    public Job JobFor(Settings settings, ParseResult parsed, string? defaultFolder = null)
    {
        foreach (var (key, flag) in flags)
        {
            if (parsed.GetValue(flag) is { } text)
                settings.Override(key.Name, text, flag.Name);
        }
        foreach (string pair in parsed.GetValue(overrides) ?? [])
        {
            if (pair.Split('=', 2, StringSplitOptions.TrimEntries) is not [var key, var text])
                throw new InputException($"--set {pair} has no value. Write it as KEY=VALUE, for example --set cable.links=24.");
            settings.Override(key, text, "--set");
        }
        return new Job(settings, parsed.GetValue(folder) ?? defaultFolder) { WritesOverlay = Options.Contains(overlay) && parsed.GetValue(overlay) };
    }
}
