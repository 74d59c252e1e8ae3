namespace CableFit.Formats;

/// <summary>Locks between processes, which the system frees however their holder ends.</summary>
internal static class FileLocks
{
    // EWOULDBLOCK on Linux and on macOS, and a sharing violation on Windows.
    private static readonly int[] IsHeld = [11, 35, unchecked((int)0x80070020)];

    /// <summary>Null if another has it.</summary>
    public static FileStream? TryTake(string path, FileOptions options = FileOptions.None)
    {
        try
        {
            return new FileStream(
                path,
                FileMode.OpenOrCreate,
                FileAccess.Write,
                FileShare.None,
                bufferSize: 1,
                options
            );
        }
        catch (IOException error) when (IsHeld.Contains(error.HResult))
        {
            return null;
        }
    }
}
