namespace CableFit.Formats;

/// <summary>A folder that reading and writing must not leave, by name or by symbolic link.</summary>
internal sealed class Confinement(string folder)
{
    public string Root { get; } = Paths.Real(folder);

    public string NameOf(string path) => Paths.Relative(Root, path);

    public bool Holds(string path)
    {
        string inside = Path.EndsInDirectorySeparator(Root) ? Root : Root + Path.DirectorySeparatorChar;
        return !path.Any(char.IsControl)
            && (Paths.Real(path) + Path.DirectorySeparatorChar).StartsWith(inside, Paths.Comparison);
    }

    /// <summary>The path, if it lies inside.</summary>
    public string Require(string path)
    {
        if (!Holds(path))
            throw new InputException(
                $"{path} leads out of the workbench's folder. Copy it in, or start the workbench in "
                    + $"a folder that holds both."
            );
        return path;
    }

    /// <summary>The same for a name that counts from the folder.</summary>
    public string PathOf(string name)
    {
        if (name.Any(char.IsControl))
            throw new InputException("A file's name cannot hold control characters. Rename it.");
        return Require(Path.GetFullPath(Path.Combine(Root, name)));
    }

    /// <summary>The same for something to be read, which for a folder of frames means all that is in it.</summary>
    public string RequireInput(string path)
    {
        foreach (string file in Directory.Exists(Require(path)) ? Directory.EnumerateFiles(path) : [])
            Require(file);
        return path;
    }

    /// <summary>The same for a folder that is to be written into, at any depth.</summary>
    public string RequireWhole(string path)
    {
        IEnumerable<FileSystemInfo> entries = Directory.Exists(Require(path))
            ? new DirectoryInfo(path).EnumerateFileSystemInfos("*", new EnumerationOptions { AttributesToSkip = 0 })
            : [];
        foreach (FileSystemInfo entry in entries)
        {
            if (entry.LinkTarget is not null)
                throw new InputException($"{entry.FullName} is a link, which results cannot go through. Remove it.");
            if (entry is DirectoryInfo)
                RequireWhole(entry.FullName);
        }
        return path;
    }
}
