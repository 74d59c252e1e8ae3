using System.CommandLine;
using CableFit.Formats.Experiments;

namespace CableFit.Cli;

/// <summary>A command that works on an experiment: its input, --out, --set, and a flag for each key that it reads.</summary>
internal class ExperimentCommand : Command
{
    private readonly Option<string> folder = FolderOption();
    private readonly Option<bool> overlay = new("--overlay")
    {
        Description = "Also write each video with its tracks drawn in",
    };
    private readonly Option<string[]> overrides = new("--set")
    {
        Description = "Override any key, as in --set cable.links=24. May be repeated",
        HelpName = "KEY=VALUE",
    };
    private readonly Dictionary<Key, Option<string>> flags;

    public ExperimentCommand(string name, string description, Func<Key, bool> hasFlag)
        : base(name, description)
    {
        flags = Keys
            .All.Where(hasFlag)
            .ToDictionary(
                key => key,
                key => new Option<string>(key.Flag) { Description = key.Help, HelpName = "VALUE" }
            );
        foreach (Option option in (Option[])[folder, overrides, .. flags.Values])
            Options.Add(option);
        if (flags.Keys.Any(key => key.Table == "camera"))
            Options.Add(overlay);
    }

    public static Option<string> FolderOption() =>
        new("--out") { Description = "The output folder [default: NAME-results beside the input]", HelpName = "DIR" };

    public string? FolderOf(ParseResult parsed) => parsed.GetValue(folder);

    public bool WritesOverlay(ParseResult parsed) => Options.Contains(overlay) && parsed.GetValue(overlay);

    public Override[] OverridesOf(ParseResult parsed) =>
        [
            .. flags
                .Where(flag => parsed.GetValue(flag.Value) is not null)
                .Select(flag => new Override(flag.Key.Name, parsed.GetValue(flag.Value)!, flag.Value.Name)),
            .. (parsed.GetValue(overrides) ?? []).Select(pair =>
                pair.Split('=', 2, StringSplitOptions.TrimEntries) is [var key, var text]
                    ? new Override(key, text, "--set")
                    : throw new InputException(
                        $"--set {pair} has no value. Write it as KEY=VALUE, for example --set cable.links=24."
                    )
            ),
        ];

    public Job JobFor(Settings settings, ParseResult parsed, string? defaultFolder = null) =>
        new(settings.With(OverridesOf(parsed)), FolderOf(parsed) ?? defaultFolder)
        {
            WritesOverlay = WritesOverlay(parsed),
        };
}
