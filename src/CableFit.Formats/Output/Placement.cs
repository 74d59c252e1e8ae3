namespace CableFit.Formats.Output;

/// <summary>Decides where one command's new files go, among those that other commands have written.</summary>
/// <remarks>
/// Of two different files for one name, a fit's or a reduction's gets it, and otherwise the one that is there. The
/// other goes into a folder named for its command.
/// </remarks>
internal sealed class Placement
{
    /// <param name="others">What is there, of other commands.</param>
    /// <param name="wanted">The new files, under their usual names.</param>
    public Placement(List<ManifestEntry> others, ManifestEntry[] wanted)
    {
        bool Yields(ManifestEntry entry, ManifestEntry newcomer) =>
            newcomer.Command <= Command.Reduce && newcomer.Command < entry.Command;
        bool IsFree(string name) => !others.Concat(wanted).Any(entry => SameName(entry.Name, name));
        ManifestEntry Diverted(ManifestEntry entry)
        {
            string NameIn(string folder) => $"{folder}/{entry.Name}";
            string free = Paths.FreeName(FolderOf(entry.Command), folder => IsFree(NameIn(folder)));
            return entry with { Name = NameIn(free), UsualName = entry.UsualName ?? entry.Name };
        }

        New = Array.ConvertAll(wanted, entry =>
            others.Exists(other => Clash(entry, other) && !Yields(other, entry)) ? Diverted(entry) : entry
        );
        List<ManifestEntry> ousted = others.FindAll(other => New.Any(entry => Clash(entry, other)));

        // A reduction's files belong together, and would be taken for those of the fit.
        if (ousted.Exists(entry => entry.Command == Command.Reduce))
            ousted = [.. ousted.Union(others.Where(entry => entry is { Command: Command.Reduce, IsSetAside: false }))];
        Moved = [.. ousted.Select(entry => (entry, Diverted(entry)))];
        Others = [.. others.Except(ousted), .. Moved.Select(move => move.To)];
    }

    /// <summary>The new files, in their order.</summary>
    public ManifestEntry[] New { get; }

    /// <summary>Other commands' files that must make way.</summary>
    public (ManifestEntry From, ManifestEntry To)[] Moved { get; }

    /// <summary>All files of other commands, after that.</summary>
    public ManifestEntry[] Others { get; }

    public static string FolderOf(Command command) => Quantity.Name(command);

    public static bool SameName(string one, string other) => string.Equals(one, other, Paths.Comparison);

    private static bool Clash(ManifestEntry one, ManifestEntry other) =>
        SameName(one.Name, other.Name) && one.Digest != other.Digest;
}
