using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;
using OpenCvSharp;

namespace CableFit.Vision.Frames;

/// <summary>Frames from an installed ffmpeg: the pictures on its output, and their times from its log.</summary>
internal sealed partial class FfmpegPipe : IDecoder
{
    // A frame's time is logged before the frame is written, so a longer wait means that ffmpeg has hung.
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(30);

    private readonly Ffmpeg ffmpeg;
    private readonly Process process;
    private readonly Mat frame;
    private readonly BlockingCollection<double> times = [];
    private readonly Task logReader;
    private string? firstError;
    private double firstTime = double.NaN;

    public FfmpegPipe(Ffmpeg ffmpeg, VideoStream stream)
    {
        this.ffmpeg = ffmpeg;
        string filters = Invariant($"settb=1/1000000,showinfo,scale={stream.Size.Width}:{stream.Size.Height}");
        string[] choice = ["-map", Invariant($"0:v:{stream.Number}"), .. Ffmpeg.EveryFrame];
        process = ffmpeg.Start([.. choice, "-vf", filters, "-f", "rawvideo", "-pix_fmt", "bgr24", "-"]);
        frame = new Mat(stream.Size, MatType.CV_8UC3);
        logReader = Task.Factory.StartNew(ReadLog, TaskCreationOptions.LongRunning);
    }

    public double Time { get; private set; }

    /// <summary>ffmpeg passes over them by itself, and they show as uneven times.</summary>
    public int LostFrames => 0;

    public unsafe bool Advance()
    {
        var bytes = new Span<byte>(frame.DataPointer, 3 * frame.Width * frame.Height);
        if (
            bytes.IsEmpty
            || process.StandardOutput.BaseStream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)
                < bytes.Length
            || !times.TryTake(out double time, LongestWait)
        )
        {
            RequireGoodEnd();
            return false;
        }
        firstTime = double.IsNaN(firstTime) ? time : firstTime;
        Time = time - firstTime;
        return true;
    }

    public bool Decode(FramePixels into)
    {
        frame.CopyTo(into.Replace());
        return true;
    }

    public bool Seek(double time) => false;

    public void Dispose()
    {
        process.Kill();
        logReader.Wait();
        process.Dispose();
        times.Dispose();
        frame.Dispose();
    }

    // A part of a clip must not pass for the whole.
    private void RequireGoodEnd()
    {
        if (!process.WaitForExit(LongestWait))
            process.Kill();
        logReader.Wait();
        process.WaitForExit();
        if (process.ExitCode != 0)
            throw ffmpeg.Failure(process.ExitCode, [firstError ?? ""]);
    }

    private void ReadLog()
    {
        while (process.StandardError.ReadLine() is { } line)
        {
            firstError ??= Ffmpeg.IsError(line) ? line : null;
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
