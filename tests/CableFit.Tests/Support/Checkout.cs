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
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(degrees));
        TagMatrix(from, to, cos, -sin, sin, cos);
    }

    /// <summary>The same with any display matrix, which shows a stored (x, y) at (a x + c y, b x + d y).</summary>
    public static void TagMatrix(string from, string to, double a, double b, double c, double d)
    {
        byte[] bytes = File.ReadAllBytes(from);
        int matrix = bytes.AsSpan().LastIndexOf("tkhd"u8) + 44;
        foreach (var (index, value) in new[] { (0, a), (1, b), (3, c), (4, d) })
            System.Buffers.Binary.BinaryPrimitives.WriteInt32BigEndian(
                bytes.AsSpan(matrix + 4 * index),
                (int)Math.Round(value) << 16
            );
        File.WriteAllBytes(to, bytes);
    }

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "CableFit.sln")) ? folder.FullName : FindRoot(folder.Parent!);
}
