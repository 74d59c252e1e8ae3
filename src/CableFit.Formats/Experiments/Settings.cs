using System.Text.RegularExpressions;

namespace CableFit.Formats.Experiments;

/// <summary>
/// An experiment's keys as they were given, by a file, by flags or both, before their meaning is checked.
/// </summary>
/// <param name="source">The experiment file, or the recording that stands in for one.</param>
internal sealed partial class Settings(string source)
{
    private readonly Dictionary<(string Key, int Entry), Setting> settings = [];
    private readonly Dictionary<string, int> entries = [];

    public string Source { get; } = source;

    public bool IsFile { get; private init; }

    /// <summary>Whether the library, and not the command line, makes changes to them.</summary>
    public bool IsFromProgram { get; private init; }

    /// <summary>If present, every file that the settings name, and every result, must lie inside it.</summary>
    public Confinement? Confinement { get; private init; }

    /// <summary>Every setting, with the entry of its table that it belongs to, in a fixed order.</summary>
    public IEnumerable<(int Entry, Setting Setting)> All =>
        settings
            .OrderBy(pair => pair.Key.Key, StringComparer.Ordinal)
            .ThenBy(pair => pair.Key.Entry)
            .Select(pair => (pair.Key.Entry, pair.Value));

    public Setting? this[string key, int entry = 0] => settings.GetValueOrDefault((key, entry));

    /// <summary>The settings of an experiment file or, where that will do, of a recording on its own.</summary>
    public static Settings Open(string path, bool mayBeRecording = true)
    {
        if (InputFiles.IsExperiment(path))
            return Load(path);
        path = Path.TrimEndingDirectorySeparator(path);
        InputFiles.KindOf(path);
        if (!mayBeRecording)
            throw new InputException(
                $"{path} is not an experiment file, whose name ends in .toml. Write one with cablefit init."
            );
        var lone = new Settings(path);
        lone.Add(new Setting(Keys.RecordingFile, Path.GetFileName(path), path), lone.BeginEntry(Keys.Recording));
        return lone;
    }

    public static Settings Load(string path, Confinement? confinement = null) =>
        Parse(TextOf(path, confinement), path, confinement);

    /// <summary>The settings that a file would have if this were its text.</summary>
    public static Settings Parse(string text, string path, Confinement? confinement = null)
    {
        var loaded = new Settings(path) { IsFile = true, Confinement = confinement };
        TomlReader.Read(text, loaded);
        return loaded;
    }

    public static string TextOf(string path, Confinement? confinement)
    {
        using StreamReader reader = InputFiles.OpenText(confinement?.Require(path) ?? path, Limits.ExperimentBytes);
        return reader.ReadToEnd();
    }

    /// <summary>A name such as recording[2].from as its key, and its entry from 0 if it has one.</summary>
    public static (string Key, int? Entry) Split(string name) =>
        EntryPattern().Match(name) is { Success: true, Groups: var parts }
            ? (
                parts["table"].Value + parts["rest"].Value,
                int.TryParse(parts["entry"].ValueSpan, CultureInfo.InvariantCulture, out int number) ? number - 1 : -1
            )
            : (name, null);

    /// <summary>How many times a repeated table is given.</summary>
    public int Entries(string table) => entries.GetValueOrDefault(table);

    public int BeginEntry(string table)
    {
        int entry = Entries(table);
        entries[table] = entry + 1;
        return entry;
    }

    public void Add(Setting setting, int entry)
    {
        Refusals.Within(setting.Place, () => Keys.RequireKnown(setting.Key));
        if (!settings.TryAdd((setting.Key, entry), setting))
            throw setting.Refusal("is given twice. Keep one.");
    }

    /// <summary>
    /// Replaces a key from the command line. recording.from sets it for every recording, and recording[2].from for the
    /// second.
    /// </summary>
    public void Override(string name, string text, string flag) => Set(name, TomlReader.ValueOf(text), flag);

    /// <summary>These same settings, after the overrides.</summary>
    public Settings With(IEnumerable<Override> overrides)
    {
        foreach (var (key, text, flag) in overrides)
            Override(key, text, flag);
        return this;
    }

    /// <summary>As <see cref="Override"/>, with a value that needs no parsing. Null removes the key.</summary>
    public void Set(string name, object? value, string flag)
    {
        var (key, named) = Split(name);
        string table = key.Split('.')[0];
        Refusals.Within(flag, () => Keys.RequireKnown(key));
        var setting = new Setting(key, value ?? "", flag) { IsFlag = true };
        if (Keys.IsRepeated(table) && Entries(table) == 0 && value is not null)
            BeginEntry(table);
        int[] targets = [.. Enumerable.Range(0, Math.Max(1, Entries(table))).Where(entry => (named ?? entry) == entry)];
        if (targets.Length == 0)
            throw setting.Refusal($"names a [[{table}]] that the experiment does not have. They count from 1.");
        foreach (int entry in targets)
        {
            if (value is null)
                settings.Remove((key, entry));
            else
                Replace(setting, entry);
        }
    }

    /// <summary>A copy in which one recording's own keys replace the shared ones.</summary>
    /// <param name="entry">Which recording.</param>
    /// <param name="flagsWin">Whether a shared key that a flag or a program has set stays as it is.</param>
    public Settings AsIn(int entry, bool flagsWin)
    {
        Settings copy = Copy(IsFromProgram);
        foreach (Setting own in All.Where(one => one.Entry == entry).Select(one => one.Setting))
        {
            if (Keys.SharedKeyOf(own.Key) is not { } key)
                continue;
            string other = Keys.AlternativeTo(key) ?? key;
            if (flagsWin && !own.IsFlag && (this[key]?.IsFlag == true || this[other]?.IsFlag == true))
                continue;
            if (this[Keys.OwnPrefix + other, entry] is null)
                copy.settings.Remove((other, 0));
            copy.settings[(key, 0)] = own with { Key = key };
        }
        return copy;
    }

    /// <summary>A copy, to be changed on its own. It may be left without its recordings from a given one on.</summary>
    public Settings Copy(bool isFromProgram, int recordings = int.MaxValue)
    {
        var copy = new Settings(Source)
        {
            IsFile = IsFile,
            Confinement = Confinement,
            IsFromProgram = isFromProgram,
        };
        bool IsKept(string key, int entry) => entry < recordings || key.Split('.')[0] != Keys.Recording;
        foreach (var (place, setting) in settings.Where(pair => IsKept(pair.Key.Key, pair.Key.Entry)))
            copy.settings[place] = setting;
        foreach (var (table, count) in entries)
            copy.entries[table] = table == Keys.Recording ? Math.Min(count, recordings) : count;
        return copy;
    }

    /// <summary>A copy with some of the recordings, and no other.</summary>
    public Settings WithOnly(IEnumerable<int> recordings)
    {
        Settings copy = Copy(IsFromProgram, recordings: 0);
        foreach (int recording in recordings)
        {
            int kept = copy.BeginEntry(Keys.Recording);
            foreach (
                var (_, setting) in All.Where(one =>
                    one.Entry == recording && one.Setting.Key.Split('.')[0] == Keys.Recording
                )
            )
                copy.settings[(setting.Key, kept)] = setting;
        }

        return copy;
    }

    /// <summary>
    /// A file that a setting names: relative to the experiment file, or to the working folder if a flag gave it.
    /// </summary>
    public string PathOf(Setting file)
    {
        if (string.IsNullOrWhiteSpace(file.Text()) || file.Text().Any(char.IsControl))
            throw file.Refusal("is not a file name. Write a path with forward slashes, or in 'single quotes'.");
        string folder = file.IsFlag ? "" : Path.GetDirectoryName(Source) ?? "";
        string path = Path.Combine(folder, file.Text());

        // The experiment may have been written on Windows.
        if (!Path.Exists(path))
            path = Path.Combine(folder, file.Text().Replace('\\', '/'));
        path = Path.TrimEndingDirectorySeparator(path);
        return Confinement is null ? path : Refusals.Within(file.Place, () => Confinement.RequireInput(path));
    }

    /// <summary>The same for a key; null if it is not given.</summary>
    public string? PathOf(Key key, int entry = 0) => this[key, entry] is { } file ? PathOf(file) : null;

    /// <summary>The refusal for a key that is needed and absent.</summary>
    public InputException Missing(Key key, string reason = "", int? entry = null) =>
        new($"{Source}: {key} is missing ({key.Help}). {HowToGive(key)}{reason}.", key)
        {
            Fault = KeyFault.Missing,
            Entry = entry,
        };

    [GeneratedRegex(@"^(?<table>\w+)\[(?<entry>\d+)\](?<rest>\..+)?$")]
    private static partial Regex EntryPattern();

    // A flag replaces the file's alternative, but two flags that say the same are refused later.
    private void Replace(Setting setting, int entry)
    {
        settings[(setting.Key, entry)] = setting;
        if (Keys.AlternativeTo(setting.Key) is { } other && (IsFromProgram || this[other, entry]?.IsFlag == false))
            settings.Remove((other, entry));
    }

    // In the way that the settings came.
    private string HowToGive(Key key)
    {
        if (IsFromProgram)
            return key == Keys.RecordingFile ? "Give one with WithRecording" : $"Give it with With(\"{key}\", ...)";
        return IsFile ? $"Add {key.Leaf} under {Keys.HeaderOf(key.Table)}" : $"Give it with {key.Flag}";
    }
}
