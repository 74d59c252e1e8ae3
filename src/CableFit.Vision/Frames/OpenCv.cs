using System.Runtime.InteropServices;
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
                "OpenCV's native library could not be loaded, so no video can be read. On Debian or Ubuntu, run: "
                    + "sudo apt-get install libgtk-3-0 libdrm2 libatomic1",
                error
            );
        }
    }

    /// <summary>
    /// From now on opens only files that hold their own frames. A playlist, whatever it is called, would read other
    /// files.
    /// </summary>
    public static void RefusePlaylists() =>
        TellDecoder(
            "OPENCV_FFMPEG_CAPTURE_OPTIONS",
            "format_whitelist;mov,matroska,avi,mpeg,mpegts,asf,flv,ogg,mxf,gif,dv,h264,hevc",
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
