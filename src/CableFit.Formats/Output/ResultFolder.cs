namespace CableFit.Formats.Output;

/// <summary>
/// A results folder, held by one run of one command. That command's last files are replaced as a whole. No other
/// command's are lost, and nothing is removed that CableFit did not write.
/// </summary>
internal sealed class ResultFolder : IDisposable
{
    private const string LockName = ".cablefit-lock";
    private const string PartialName = ".cablefit-partial";

    private readonly OutputFolder whole;
    private readonly Command command;
    private readonly string partial;

    // The outermost folder that this run has made, which it removes again if it writes nothing.
    private string? made;
    private FileStream? held;
    private bool hasBegunWriting;

    private ResultFolder(OutputFolder whole, Command command, string? staging) =>
        (this.whole, this.command, partial, Files) = (
            whole,
            command,
            staging ?? Path.Combine(whole.Location, PartialName),
            whole
        );

    /// <summary>Takes the new files.</summary>
    public OutputFolder Files { get; private set; }

    private string Location => whole.Location;

    /// <summary>Refuses at once a folder that another run is using.</summary>
    /// <param name="folder">It need not exist yet.</param>
    /// <param name="command">Whose results these are.</param>
    /// <param name="staging">
    /// A place on the same file system that only this run uses. If given, a new folder appears with all its files at
    /// once.
    /// </param>
    public static ResultFolder Take(OutputFolder folder, Command command, string? staging = null)
    {
        var taken = new ResultFolder(folder, command, staging);
        if (staging is null || Path.Exists(folder.Location))
            folder.Guarded(taken.Hold);
        return taken;
    }

    /// <summary>
    /// Does a run's work. If that is refused, the command's last results are moved out of the way, so that nobody takes
    /// them for this run's.
    /// </summary>
    public T Attempt<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException refusal) when (!hasBegunWriting)
        {
            if (SetAside() is not { } place)
                throw;
            throw new InputException(
                $"{refusal.Message.TrimEnd('.')}. The last results are now in {place}",
                [.. refusal.Keys]
            )
            {
                Fault = refusal.Fault,
            };
        }
    }

    /// <summary>Writes the new files in a hidden folder, and only then puts them in place of the last ones.</summary>
    public void Commit()
    {
        hasBegunWriting = true;
        whole.Guarded(() => Publish(Staged()));
    }

    /// <summary>Writes files that show why this run fails. They stay until the next that does not.</summary>
    public void CommitEvidence() =>
        whole.Guarded(() =>
        {
            ManifestEntry[] evidence = Array.ConvertAll(Staged(), entry => entry with { IsOfFailure = true });
            Lock();
            List<ManifestEntry> entries = Manifest.Read(Location);
            entries.RemoveAll(entry =>
                entry.IsOfFailure && evidence.Any(fresh => Placement.SameName(fresh.Name, entry.Name))
            );
            Record([.. entries, .. evidence]);
            foreach (ManifestEntry entry in evidence)
                Place(Path.Combine(partial, entry.Name), entry);
        });

    public void Dispose()
    {
        try
        {
            RemovePartial();
            held?.Dispose();
            if (made is not null)
                RemoveIfEmpty(Location, Path.GetDirectoryName(made)!);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The next run tidies up, and this one has nothing more to lose.
            held?.Dispose();
        }
    }

    private static void RemoveIfEmpty(string folder, string keep)
    {
        static string Full(string path) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        for (folder = Full(folder); folder != Full(keep); folder = Path.GetDirectoryName(folder)!)
        {
            if (
                !Directory.Exists(folder)
                || new DirectoryInfo(folder).LinkTarget is not null
                || Directory.EnumerateFileSystemEntries(folder).Any()
            )
                return;
            Directory.Delete(folder);
        }
    }

    private void Hold()
    {
        Lock();
        RemovePartial();

        // Its experiment file names other files from its own place, so that place must be known beforehand.
        if (
            command == Command.Reduce
            && Manifest.Read(Location).Exists(entry => entry is { Command: Command.Fit, Name: ResultNames.Fit })
        )
            Files = whole.Within(Placement.FolderOf(command));
    }

    private void Lock()
    {
        for (
            string path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(Location));
            !Path.Exists(path);
            path = Path.GetDirectoryName(path)!
        )
            made = path;
        Directory.CreateDirectory(Location);
        held ??= FileLocks.TryTake(Path.Combine(Location, LockName), FileOptions.DeleteOnClose)
            ?? throw new InputException(
                $"another run is writing into {Location}. Wait until it has ended, or name another folder with --out."
            );
    }

    private void RemovePartial()
    {
        if (Directory.Exists(partial))
            Directory.Delete(partial, recursive: true);
    }

    private string PathOf(ManifestEntry entry) => Path.Combine(Location, entry.Name);

    private ManifestEntry[] Staged()
    {
        ManifestEntry Stage((string Path, Action<string> Write) file)
        {
            string name = Path.GetRelativePath(Location, file.Path).Replace(Path.DirectorySeparatorChar, '/');
            string path = Path.Combine(partial, name);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            file.Write(path);
            string usual = Path.GetRelativePath(Files.Location, file.Path).Replace(Path.DirectorySeparatorChar, '/');
            return new ManifestEntry(command, name, Manifest.DigestOf(path))
            {
                UsualName = usual == name ? null : usual,
            };
        }
        return [.. whole.Files.Select(Stage)];
    }

    // Answers with where they are now; null if there were none to move.
    private string? SetAside()
    {
        List<ManifestEntry> entries = held is null ? [] : Manifest.Read(Location);
        ManifestEntry[] last =
        [
            .. entries.Where(entry => entry.Command == command && !entry.IsSetAside && !entry.IsOfFailure),
        ];
        if (last.Length == 0 || last.Any(entry => whole.IsInput(PathOf(entry))))
            return null;
        string folder = Paths.FreeName(ResultNames.Earlier, name =>
            !last.Any(entry => Path.Exists(Path.Combine(Location, name, entry.Name)))
        );
        ManifestEntry[] moved = Array.ConvertAll(last, entry =>
            entry with
            {
                Name = $"{folder}/{entry.Name}",
                IsSetAside = true,
            }
        );
        whole.Guarded(() =>
        {
            ManifestEntry[] others = [.. entries.Except(last)];
            Record([.. entries, .. moved]);
            foreach (var (from, to) in last.Zip(moved).Reverse())
                Move(from, to, others);
            Record([.. others, .. moved]);
        });
        return Path.Combine(Location, folder);
    }

    private void Publish(ManifestEntry[] staged)
    {
        if (held is null && !Path.Exists(Location))
        {
            Manifest.Write(Path.Combine(partial, Manifest.FileName), staged);
            Directory.Move(partial, Location);
            return;
        }
        Lock();
        List<ManifestEntry> entries = Manifest.Read(Location);
        var placement = new Placement(entries.FindAll(entry => entry.Command != command), staged);
        ManifestEntry[] after = [.. placement.Others, .. placement.New];
        foreach (ManifestEntry entry in placement.New.Concat(placement.Moved.Select(move => move.To)))
            whole.Reserve(entry.Name);

        // Until the end it lists the old and the new, so that a run that is killed leaves nothing unlisted.
        Record([.. entries, .. after]);
        foreach (var (from, to) in placement.Moved)
            Move(
                from,
                to,
                [
                    .. placement.Moved.Select(move => move.From).SkipWhile(other => other != from).Skip(1),
                    .. placement.Others,
                ]
            );

        // The last file stands for the whole result, so it is absent while old and new files are mixed.
        if (staged.Length > 1 && File.Exists(PathOf(placement.New[^1])))
            File.Delete(PathOf(placement.New[^1]));
        foreach (ManifestEntry stale in entries.Where(entry => entry.Command == command && !IsAmong(entry, after)))
            Remove(stale);
        foreach (var (file, entry) in staged.Zip(placement.New))
            Place(Path.Combine(partial, file.Name), entry);
        Record(after);
    }

    private static bool IsAmong(ManifestEntry entry, ManifestEntry[] others) =>
        others.Any(other => Placement.SameName(other.Name, entry.Name));

    private void Record(ManifestEntry[] entries)
    {
        string fresh = Path.Combine(Directory.CreateDirectory(partial).FullName, Manifest.FileName);
        Manifest.Write(fresh, entries);
        File.Move(fresh, Path.Combine(Location, Manifest.FileName), overwrite: true);
    }

    private void Place(string file, ManifestEntry entry)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(entry))!);
        File.Move(file, PathOf(entry), overwrite: true);
    }

    // Two commands may share a file, and the other keeps it.
    private void Move(ManifestEntry from, ManifestEntry to, ManifestEntry[] staying)
    {
        if (!File.Exists(PathOf(from)))
            return;
        string target = whole.Reserve(to.Name);
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        if (IsAmong(from, staying) || whole.IsInput(PathOf(from)))
            File.Copy(PathOf(from), target, overwrite: true);
        else
            File.Move(PathOf(from), target, overwrite: true);
        RemoveIfEmpty(Path.GetDirectoryName(PathOf(from))!, Location);
    }

    private void Remove(ManifestEntry entry)
    {
        string path = PathOf(entry);
        if (!File.Exists(path) || whole.IsInput(path) || Manifest.DigestOf(path) != entry.Digest)
            return;
        File.Delete(path);
        RemoveIfEmpty(Path.GetDirectoryName(path)!, Location);
    }
}
