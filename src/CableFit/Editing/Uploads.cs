using System.Text;
using CableFit.Formats;

namespace CableFit.Editing;

/// <summary>Brings files into a folder, never over another.</summary>
internal static class Uploads
{
    // A name may have 255 bytes, and results add to it. A longer ending is no extension.
    private const int MostStemBytes = 150;
    private const int LongestExtension = 10;

    /// <summary>Held from finding a free name until it is taken.</summary>
    public static Lock Naming { get; } = new();

    /// <summary>Streams a file to disk and uses it. If that fails, the file is removed again.</summary>
    public static async Task<T> Receive<T>(string folder, Upload upload, Func<string, T> use)
    {
        string path = Path.Combine(folder, $".upload-{Path.GetRandomFileName()}.tmp");
        try
        {
            await using (var file = new FileStream(path, FileMode.CreateNew))
                await upload.Body.CopyToAsync(file, upload.Aborted);
            lock (Naming)
            {
                var (stem, extension) = SafeName(upload.Name);
                string named = FreePath(folder, stem, extension);
                File.Move(path, named, overwrite: false);
                path = named;
            }
            return use(path);
        }
        catch when (File.Exists(path))
        {
            File.Delete(path);
            throw;
        }
    }

    public static bool IsFree(string path) => !Path.Exists(path) && new FileInfo(path).LinkTarget is null;

    public static string FreePath(string folder, string wanted, string extension)
    {
        string PathOf(string stem) => Path.Combine(folder, stem + extension);
        return PathOf(Paths.FreeName(wanted, stem => IsFree(PathOf(stem))));
    }

    private static (string Stem, string Extension) SafeName(string given)
    {
        static char Safe(char letter) =>
            char.IsControl(letter) || Path.GetInvalidFileNameChars().Contains(letter) ? '_' : letter;
        string name = string.Concat(given.Split('/', '\\')[^1].Select(Safe));
        var (stem, extension) = (Path.GetFileNameWithoutExtension(name).Trim('.', ' '), Path.GetExtension(name));
        while (Encoding.UTF8.GetByteCount(stem) > MostStemBytes || (stem.Length > 0 && char.IsHighSurrogate(stem[^1])))
            stem = stem[..^1];
        return (stem.Length > 0 ? stem : "recording", extension.Length <= LongestExtension ? extension : "");
    }
}

/// <summary>A file on its way, under the name that its sender gives it.</summary>
internal sealed record Upload(string Name, Stream Body, CancellationToken Aborted);
