namespace CableFit.Vision.Frames;

/// <summary>All that decides which frames some footage has, and at what times.</summary>
/// <param name="Path">A video, a TIFF stack or a folder of frames.</param>
internal sealed record Clip(string Path)
{
    // A time that was printed to six digits still selects its own frame.
    private const double Rounding = 1e-6;

    /// <summary>A video's true frame rate, if it is slow motion.</summary>
    public double? CaptureRate { get; init; }

    /// <summary>Frames per second, for footage that has no times.</summary>
    public double? Rate { get; init; }

    /// <summary>Or its frames' times, with the file that they came from.</summary>
    public double[]? Times { get; init; }

    public string? TimesPath { get; init; }

    /// <summary>The part that is used, in seconds.</summary>
    public Interval Range { get; init; } = Always;

    /// <summary>The same footage with nothing left out.</summary>
    public Clip Whole => this with { Range = Always };

    private static Interval Always => new(double.NegativeInfinity, double.PositiveInfinity);

    public bool IsBeforeRange(double time) => time < Range.Low - Rounding;

    public bool IsPastRange(double time) => time > Range.High + Rounding;

    public InputException TimesDoNotMatch(string frames) =>
        new(
            Invariant($"{TimesPath} has {Times!.Length} times, but {Path} has {frames} frames. Give one time for each.")
        );

    public InputException NoFrames() =>
        new(
            $"{Path} has no frames of video that can be decoded, or only one. "
                + $"Check that it plays, and save it again as H.264 MP4."
        );
}
