using System.Runtime.InteropServices;
using System.Text;
using OpenCvSharp;

namespace CableFit.Vision.Frames;

/// <summary>The native library, and its settings for the whole process.</summary>
internal static partial class OpenCv
{
    public static void Load()
    {
        // It would write straight to the terminal.
        TellDecoder("OPENCV_FFMPEG_LOGLEVEL", "-8", overwrite: false);
        try
        {
            Cv2.SetLogLevel(LogLevel.SILENT);
        }
        catch (Exception error) when (error is TypeInitializationException or DllNotFoundException)
        {
            throw new PlatformNotSupportedException(
                $"OpenCV's native library could not be loaded, so no video can be read. "
                    + $"{Advice(RuntimeInformation.RuntimeIdentifier)}",
                error
            );
        }
    }

    /// <param name="platform">The system and the processor, such as linux-arm64.</param>
    public static string Advice(string platform)
    {
        const string Rebuild = "CableFit holds OpenCV for the kind of computer that built it, so build it on this one.";
        return platform.Split('-') switch
        {
            [_, "musl", ..] or [.., not ("x64" or "arm64")] =>
                $"There is none for {platform}. Tracks files still work: track the video on another computer.",
            ["win", ..] => $"Add Windows' Media Feature Pack, or Media Foundation on a server. {Rebuild}",
            ["osx", ..] => Rebuild,
            _ => $"{Rebuild} If you did, on Debian or Ubuntu run: sudo apt-get install libgtk-3-0 libdrm2 libatomic1",
        };
    }

    /// <summary>
    /// A full path, so that no name is ever taken for an address or a camera, in a form that reaches OpenCV.
    /// </summary>
    public static string PathFor(string path) =>
        OperatingSystem.IsWindows() && CodePagesEncodingProvider.Instance.GetEncoding(0) is { } ansi
            ? ThroughCodePage(Path.GetFullPath(path), ansi)
            : Path.GetFullPath(path);

    /// <summary>
    /// On Windows, OpenCvSharp turns a path into the bytes of the system's code page, in which most letters are lost.
    /// Its decoder takes UTF-8, or else that code page. So this is the text whose bytes there are one of the two.
    /// </summary>
    public static string ThroughCodePage(string path, Encoding ansi)
    {
        byte[] wanted = Encoding.UTF8.GetBytes(path);
        string disguised = ansi.GetString(wanted);
        if (ansi.GetBytes(disguised).AsSpan().SequenceEqual(wanted))
            return disguised;
        return ansi.GetString(ansi.GetBytes(path)) == path
            ? path
            : throw new InputException(
                $"{path} has letters that the video library cannot take on this system. "
                    + $"Rename it, and its folders, with A to Z."
            );
    }

    /// <summary>
    /// From now on opens only files that hold their own frames. A playlist, whatever it is called, would read other
    /// files.
    /// </summary>
    public static void RefusePlaylists() =>
        TellDecoder(
            "OPENCV_FFMPEG_CAPTURE_OPTIONS",
            "format_whitelist;mov,matroska,avi,mpeg,mpegts,asf,flv,ogg,mxf,gif,dv,h264,hevc,mjpeg,cine",
            overwrite: true
        );

    // The decoder reads the process's own environment, of which .NET changes only a copy, except on Windows.
    private static void TellDecoder(string name, string value, bool overwrite)
    {
        if (!OperatingSystem.IsWindows())
            _ = SetEnvironment(name, value, overwrite ? 1 : 0);
        else if (overwrite || Environment.GetEnvironmentVariable(name) is null)
            Environment.SetEnvironmentVariable(name, value);
    }

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetEnvironment(string name, string value, int overwrite);
}
