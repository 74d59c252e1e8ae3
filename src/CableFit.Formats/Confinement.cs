namespace CableFit.Formats;

/// <summary>A folder that reading and writing must not leave, by name or by symbolic link.</summary>
internal sealed class Confinement(string folder)
{
    public string Root { get; } = Paths.Real(folder);

    public bool Holds(string path) =>
        !path.Any(char.IsControl)
        && (Paths.Real(path) + Path.DirectorySeparatorChar).StartsWith(
            Path.EndsInDirectorySeparator(Root) ? Root : Root + Path.DirectorySeparatorChar,
            Paths.Comparison
        );

    /// <summary>The path, if it lies inside.</summary>
    public string Require(string path) =>
        Holds(path)
            ? path
            : throw new InputException(
                $"{path} leads out of the workbench's folder. Copy it in, or start the workbench in a folder that holds both."
            );

    /// <summary>The same for something to be read, which for a folder of frames means all that is in it.</summary>
    public string RequireInput(string path)
    {
        foreach (string file in Directory.Exists(Require(path)) ? Directory.EnumerateFiles(path) : [])
            Require(file);
        return path;
    }
}
