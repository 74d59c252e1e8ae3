using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;
using OpenCvSharp;

namespace CableFit.Vision.Frames;

/// <summary>Frames from an installed ffmpeg: the pictures on its output, and their times from its log.</summary>
internal sealed partial class FfmpegPipe : IDisposable
{
    // A frame's time is logged before the frame is written, so a longer wait means that ffmpeg has hung.
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(30);

    private readonly Process process;
    private readonly BlockingCollection<double> times = [];
    private readonly Task logReader;
    private double firstTime = double.NaN;

    public FfmpegPipe(string path, Size size, string codec)
    {
        string name = codec.StartsWith("AV0", StringComparison.OrdinalIgnoreCase)
            ? "AV1"
            : string.Concat(codec.Where(char.IsLetterOrDigit));
        string[] quiet = ["-nostdin", "-hide_banner", "-nostats"];
        string[] input = ["-protocol_whitelist", "file", "-noautorotate", "-i", "file:" + Path.GetFullPath(path)];
        string filters = Invariant($"settb=1/1000000,showinfo,scale={size.Width}:{size.Height}");
        string[] output = ["-map", "0:v:0", "-vsync", "0", "-vf", filters, "-f", "rawvideo", "-pix_fmt", "bgr24", "-"];
        string[] arguments = [.. quiet, .. input, .. output];
        try
        {
            process = Process.Start(
                new ProcessStartInfo("ffmpeg", arguments)
                {
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                    RedirectStandardInput = true,
                }
            )!;
        }
        catch (Win32Exception)
        {
            throw new InputException(
                $"{path} has no frames that can be decoded here; its codec is {name}. Install ffmpeg, or convert it "
                    + $"elsewhere with: ffmpeg -i INPUT -c:v libx264 -crf 14 -vsync 0 converted.mp4"
            );
        }
        Frame = new Mat(size, MatType.CV_8UC3);
        logReader = Task.Factory.StartNew(ReadLog, TaskCreationOptions.LongRunning);
    }

    public Mat Frame { get; }

    public double Time { get; private set; }

    public unsafe bool Advance()
    {
        var bytes = new Span<byte>(Frame.DataPointer, 3 * Frame.Width * Frame.Height);
        if (
            bytes.IsEmpty
            || process.StandardOutput.BaseStream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)
                < bytes.Length
            || !times.TryTake(out double time, LongestWait)
        )
            return false;
        firstTime = double.IsNaN(firstTime) ? time : firstTime;
        Time = time - firstTime;
        return true;
    }

    public void Dispose()
    {
        process.Kill();
        logReader.Wait();
        process.Dispose();
        times.Dispose();
        Frame.Dispose();
    }

    private void ReadLog()
    {
        while (process.StandardError.ReadLine() is { } line)
        {
            if (TimePattern().Match(line) is { Success: true } match)
                times.Add(
                    double.TryParse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture, out double microseconds)
                        ? microseconds / 1e6
                        : double.NaN
                );
        }
        times.CompleteAdding();
    }

    [GeneratedRegex(@"^\[Parsed_showinfo.*\bn:\s*\d+\s+pts:\s*(\S+)")]
    private static partial Regex TimePattern();
}
