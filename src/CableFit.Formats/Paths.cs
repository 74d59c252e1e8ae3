namespace CableFit.Formats;

/// <summary>Where paths really lead.</summary>
internal static class Paths
{
    // As in Linux. More than this is a loop, which leads to no file.
    private const int MostLinks = 40;

    public static StringComparison Comparison =>
        OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;

    /// <summary>The path with every symbolic link in it followed.</summary>
    public static string Real(string path)
    {
        int links = 0;
        return Follow("", Path.GetFullPath(path), ref links);
    }

    /// <summary>The path with the symbolic links among its folders followed, but not its own.</summary>
    public static string InRealFolder(string path)
    {
        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        return Path.GetDirectoryName(full) is { } folder ? Path.Combine(Real(folder), Path.GetFileName(full)) : full;
    }

    /// <summary>From a folder, with forward slashes.</summary>
    public static string Relative(string folder, string path) =>
        Path.GetRelativePath(Real(folder), InRealFolder(path)).Replace(Path.DirectorySeparatorChar, '/');

    /// <summary>
    /// The name without its extension. A folder has none, and in "swing 0.5m" the point is a decimal one.
    /// </summary>
    public static string Stem(string path)
    {
        path = Path.TrimEndingDirectorySeparator(path);
        var (stem, extension) = (Path.GetFileNameWithoutExtension(path), Path.GetExtension(path).ToLowerInvariant());
        bool isDecimal =
            stem is [.., >= '0' and <= '9']
            && extension is ['.', >= '0' and <= '9', ..] and not (".3gp" or ".3g2" or ".264" or ".265");
        return isDecimal || Directory.Exists(path) ? Path.GetFileName(path) : stem;
    }

    /// <summary>The stem, or else the first of STEM-2, STEM-3 and so on, that is free.</summary>
    public static string FreeName(string stem, Func<string, bool> isFree) =>
        Enumerable.Range(1, int.MaxValue).Select(copy => copy == 1 ? stem : Invariant($"{stem}-{copy}")).First(isFree);

    // Part by part, because a ".." after a link leaves the link's target and not the link.
    private static string Follow(string folder, string path, ref int links)
    {
        string root = Path.GetPathRoot(path) ?? "";
        string reached = root.Length > 0 ? root : folder;
        string[] parts = path[root.Length..]
            .Split([Path.DirectorySeparatorChar, '/'], StringSplitOptions.RemoveEmptyEntries);
        foreach (string part in parts)
        {
            string next = Path.GetFullPath(Path.Combine(reached, part));
            if (links < MostLinks && LinkTarget(next) is { } target)
            {
                links++;
                next = Follow(reached, target, ref links);
            }
            reached = next;
        }
        return reached;
    }

    private static string? LinkTarget(string path)
    {
        try
        {
            return new FileInfo(path).LinkTarget;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
