using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;
using OpenCvSharp;

namespace CableFit.Vision.Frames;

/// <summary>A video stream of a file.</summary>
/// <param name="Number">Among the file's video streams, from 0.</param>
/// <param name="Size">Of its frames.</param>
/// <param name="PixelAspect">NaN if it is not stated.</param>
/// <param name="Rate">Its frames per second; NaN if that is not stated.</param>
internal sealed record VideoStream(int Number, Size Size, double PixelAspect, double Rate);

/// <summary>An installed ffmpeg, for a file that OpenCV cannot decode.</summary>
/// <param name="path">Of the file.</param>
/// <param name="need">Why ffmpeg is needed: the rest of a sentence that begins with the path.</param>
internal sealed partial class Ffmpeg(string path, string need)
{
    // In seconds. Enough for two frames of any swing.
    private const string ProbedTime = "5";

    private const int MostQuotedLetters = 200;

    // Version 5.1 brought -fps_mode, and version 9 no longer has the -vsync that it replaces.
    private static readonly Lazy<string> RateOption = new(() =>
        Finish(Launch(["-hide_banner", "-h", "long"])).Output.Contains("-fps_mode", StringComparison.Ordinal)
            ? "-fps_mode"
            : "-vsync"
    );

    /// <summary>The options by which no frame is added or dropped.</summary>
    public static string[] EveryFrame => [RateOption.Value, "passthrough"];

    /// <summary>The largest stream that moves, and so is no thumbnail; null if none does.</summary>
    public VideoStream? MainStream()
    {
        var (listing, log, status) = Finish(
            Start(["-map", "0:v?", "-c", "copy", "-t", ProbedTime, "-f", "framecrc", "-"])
        );
        if (status != 0)
            throw Failure(status, log.Split('\n'));

        // The listing describes each stream in lines such as "#sar 0: 1/1", and then has a line for each packet.
        string[] lines = listing.Split('\n', StringSplitOptions.TrimEntries);
        string[] descriptions =
        [
            .. log.Split('\n')
                .Where(line =>
                    line.Contains("Stream #0:", StringComparison.Ordinal)
                    && line.Contains(": Video: ", StringComparison.Ordinal)
                ),
        ];
        VideoStream? Described(IGrouping<string, Match> facts)
        {
            (double First, double Second) Pair(string name) =>
                facts.FirstOrDefault(fact => fact.Groups["name"].Value == name) is { } fact
                    ? (Number(fact.Groups["first"].Value), Number(fact.Groups["second"].Value))
                    : default;
            var (number, size, aspect) = ((int)Number(facts.Key), Pair("dimensions"), Pair("sar"));
            double rate = Number(RatePattern().Match(descriptions.ElementAtOrDefault(number) ?? "").Groups[1].Value);
            bool moves = lines.Count(line => line.StartsWith(facts.Key + ",", StringComparison.Ordinal)) > 1;
            return moves ? new(number, new Size(size.First, size.Second), aspect.First / aspect.Second, rate) : null;
        }
        return lines
            .Select(line => FactPattern().Match(line))
            .Where(fact => fact.Success)
            .GroupBy(fact => fact.Groups["stream"].Value)
            .Select(Described)
            .OfType<VideoStream>()
            .MaxBy(stream => (long)stream.Size.Width * stream.Size.Height);
    }

    /// <summary>Each line of its log has its level in brackets.</summary>
    public Process Start(string[] output)
    {
        string[] quiet = ["-nostdin", "-hide_banner", "-nostats", "-loglevel", "level+info"];
        string[] input = ["-protocol_whitelist", "file", "-noautorotate", "-i", "file:" + Path.GetFullPath(path)];
        try
        {
            return Launch([.. quiet, .. input, .. output]);
        }
        catch (Win32Exception)
        {
            throw new InputException(
                $"{path} {need}. Install ffmpeg, or convert it elsewhere with: "
                    + $"ffmpeg -i INPUT -c:v libx264 -crf 14 -fps_mode passthrough converted.mp4"
            );
        }
    }

    public static bool IsError(string line) =>
        line.Contains("[error]", StringComparison.Ordinal) || line.Contains("[fatal]", StringComparison.Ordinal);

    /// <summary>With ffmpeg's own first complaint, which is the cause of any later ones.</summary>
    public InputException Failure(int status, IEnumerable<string> log)
    {
        string said = log.FirstOrDefault(IsError) is { } line ? LevelPattern().Replace(line, "").Trim() : "nothing";
        return new InputException(
            Invariant(
                $"{path} could not be decoded by ffmpeg, which ended with status {status} and said: "
                    + $"\"{said[..Math.Min(said.Length, MostQuotedLetters)]}\". "
                    + $"Check that it plays, and save it again as H.264 MP4."
            )
        );
    }

    private static double Number(string text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

    private static Process Launch(string[] arguments) =>
        Process.Start(
            new ProcessStartInfo("ffmpeg", arguments)
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                RedirectStandardInput = true,
            }
        )!;

    private static (string Output, string Log, int Status) Finish(Process started)
    {
        using Process process = started;
        Task<string> log = Task.Factory.StartNew(process.StandardError.ReadToEnd, TaskCreationOptions.LongRunning);
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (output, log.Result, process.ExitCode);
    }

    [GeneratedRegex("^#(?<name>dimensions|sar) (?<stream>[0-9]+): (?<first>[0-9]{1,9})[x/](?<second>[0-9]{1,9})$")]
    private static partial Regex FactPattern();

    [GeneratedRegex(", ([0-9.]+) (?:fps|tbr)")]
    private static partial Regex RatePattern();

    [GeneratedRegex(@"^.*?\[(?:error|fatal)\]")]
    private static partial Regex LevelPattern();
}
