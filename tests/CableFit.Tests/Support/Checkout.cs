using System.Diagnostics;

namespace CableFit.Tests.Support;

/// <summary>Files of the checkout, and programs outside it.</summary>
internal static class Checkout
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string DemoVideo => Path.Combine(Root, "datasets", "demo", "rope.mp4");

    /// <summary>Runs ffmpeg quietly, with an optional writer of its standard input.</summary>
    public static void Ffmpeg(IEnumerable<string> arguments, Action<Stream>? feed = null)
    {
        using Process process = Process.Start(
            new ProcessStartInfo("ffmpeg", ["-v", "error", "-y", .. arguments])
            {
                RedirectStandardInput = true,
                RedirectStandardError = true,
            }
        )!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        feed?.Invoke(process.StandardInput.BaseStream);
        process.StandardInput.Close();
        process.WaitForExit();
        if (process.ExitCode != 0)
            throw new InvalidOperationException(errors.Result);
    }

    /// <summary>
    /// Copies an MP4 with a rotation tag, which counts anticlockwise. ffmpeg's option for that differs between
    /// versions.
    /// </summary>
    public static void TagRotation(string from, string to, int degrees)
    {
        byte[] bytes = File.ReadAllBytes(from);
        int matrix = bytes.AsSpan().LastIndexOf("tkhd"u8) + 44;
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(degrees));
        foreach (var (index, value) in new[] { (0, cos), (1, -sin), (3, sin), (4, cos) })
            System.Buffers.Binary.BinaryPrimitives.WriteInt32BigEndian(
                bytes.AsSpan(matrix + 4 * index),
                (int)Math.Round(value) << 16
            );
        File.WriteAllBytes(to, bytes);
    }

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "CableFit.sln")) ? folder.FullName : FindRoot(folder.Parent!);
}
