using System.Text;
using CableFit.Formats;
using CableFit.Formats.Experiments;

namespace CableFit.Editing;

/// <summary>Puts what was typed into fields into an experiment file's text, unless it is refused.</summary>
/// <remarks>
/// A name such as link[2].mass says which entry of a repeated table is meant, and may name one past the last to add
/// it. link[2] by itself adds that entry, or with no value removes it.
/// </remarks>
/// <param name="path">Of the file.</param>
/// <param name="folder">That its paths must not leave.</param>
/// <param name="recording">The entry of a name that has none.</param>
internal sealed class TypedChanges(string path, Confinement folder, int recording)
{
    /// <summary>The text with the changes that were taken, and why the others were not, by their names.</summary>
    public (string Text, Dictionary<string, string> Refusals) Apply(string text, Dictionary<string, string?> changes)
    {
        if (recording < 0 || recording >= Math.Max(1, Settings.Parse(text, path).Entries(Keys.Recording)))
            throw LooseExperiment.NoSuchRecording();

        // Some keys are right only together.
        if (
            changes.Count > 1
            && changes.Aggregate(text, With) is var whole
            && NewFault(text, whole, changes.Keys) is null
        )
            return (whole, []);

        var refusals = new Dictionary<string, string>();
        foreach (KeyValuePair<string, string?> change in changes)
        {
            string edited = With(text, change);
            if (NewFault(text, edited, [change.Key]) is { } fault)
                refusals[change.Key] = Failure.Of(fault, folder).Problem;
            else
                text = edited;
        }
        return (text, refusals);
    }

    private static object? ValueOf(string key, string? typed)
    {
        static object NumberOrText(string text) =>
            Units.TryNumber(text, out double number) && double.IsFinite(number) ? number : text;
        if (string.IsNullOrWhiteSpace(typed))
            return null;
        typed = typed.Trim();
        return Keys.Named(key) switch
        {
            { Kind: KeyKind.Pixels } => PairsOf(typed),
            { Kind: KeyKind.Numbers or KeyKind.Words or KeyKind.History } when typed is ['[', ..] => TomlReader.ValueOf(
                typed
            ),
            { IsList: true } => Array.ConvertAll(new Setting(key, typed, "").Items(), item =>
                NumberOrText(item.Text())
            ),
            { Kind: KeyKind.Flag } when bool.TryParse(typed, out bool flag) => flag,
            { IsFile: true } => typed,
            _ => key == Keys.Name ? typed : NumberOrText(typed),
        };
    }

    // Text that is not pairs stays as it is, for the reader to refuse.
    private static object PairsOf(string typed)
    {
        try
        {
            string numbers = string.Concat(typed.Split('[', ']'));
            return PixelReader.Points(new Setting(Keys.RecordingPoints, numbers, ""));
        }
        catch (InputException)
        {
            return typed;
        }
    }

    private string With(string text, KeyValuePair<string, string?> change)
    {
        var (key, named) = Settings.Split(change.Key);
        object? value = ValueOf(key, change.Value);
        if (named is not { } entry)
            return ExperimentEditor.With(text, path, key, recording, value);

        string table = key.Split('.')[0];
        int entries = Settings.Parse(text, path).Entries(table);
        if (!Keys.IsRepeated(table) || entry < 0 || entry > entries)
            throw new InputException($"The experiment has no {change.Key}. Reload the page.");
        if (entry == entries && value is not null)
            text = ExperimentEditor.WithEntry(text, path, table);
        if (key != table)
            return ExperimentEditor.With(text, path, key, entry, value);
        return value is null ? ExperimentEditor.WithoutEntry(text, path, table, entry) : text;
    }

    // A fault that was there before, and is about another key, does not stand in the way.
    private InputException? NewFault(string before, string after, IEnumerable<string> names)
    {
        IEnumerable<string> keys = names
            .Select(name => Settings.Split(name).Key)
            .Select(key => Keys.SharedKeyOf(key) ?? key);
        if (FaultOf(after) is not { } fault)
            return null;
        bool isAboutThese = fault.Keys.Intersect(keys).Any();
        if (!MechanismKeys.All.Any(key => fault.Keys is [var first, ..] && key == first))
            return isAboutThese || FaultOf(before) is null ? fault : null;

        // A mechanism's parts name each other, so it cannot stay whole while one is added or renamed.
        bool isInThisEntry = names.Any(name => (Settings.Split(name).Entry ?? 0) == fault.Entry);
        return isAboutThese && fault.Fault != KeyFault.Missing && (fault.Entry is null || isInThisEntry) ? fault : null;
    }

    private InputException? FaultOf(string text)
    {
        try
        {
            if (Encoding.UTF8.GetByteCount(text) > Limits.ExperimentBytes)
                return new InputException("That would make the experiment file too large. Give fewer values.");
            LooseExperiment.Check(Settings.Parse(text, path, folder));
            return null;
        }
        catch (InputException refusal)
        {
            return refusal;
        }
    }
}
