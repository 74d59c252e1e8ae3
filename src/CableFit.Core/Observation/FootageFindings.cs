namespace CableFit.Core.Observation;

/// <summary>Some frames have no time of their own, and were spaced at the rate that the file states.</summary>
internal sealed record UntimedFrames(string File, int Frames) : Finding("untimed-frames");

/// <summary>Some of the intervals between frames differ from the usual one, which is in seconds.</summary>
internal sealed record UnevenFrames(string File, int Uneven, int Intervals, double Usual) : Finding("uneven-frames");

/// <summary>A video is shorter than its header states. Both are in seconds.</summary>
internal sealed record TruncatedVideo(string File, double Duration, double Stated) : Finding("truncated-video");

/// <summary>Some frames could not be decoded, and were left out.</summary>
internal sealed record DamagedFrames(string File, int Frames) : Finding("damaged-frames");

/// <summary>Some frames show the one before again, and were left out.</summary>
internal sealed record FramesRepeat(string File, int Repeats, int Frames, Retiming Retiming)
    : Finding("repeated-frames");

/// <summary>What was done about the times of the frames between repeats.</summary>
internal abstract record Retiming
{
    public sealed record Kept : Retiming;

    public sealed record SpreadEvenly : Retiming;

    public sealed record Restored(double CameraRate) : Retiming;
}

internal sealed record Interlaced(string File) : Finding("interlaced");

/// <summary>The camera moved by some pixels, and in some frames that could not be undone.</summary>
internal sealed record CameraMoved(string File, double Pixels, int FramesLost) : Finding("camera-moved");

internal sealed record MarkersHidden(string File, RarelySeen[] Markers) : Finding("markers-hidden");

/// <summary>More than one thing swings. Each is given by a pixel near the middle of its tip's swing.</summary>
internal sealed record SeveralSwinging(string File, Point Taken, Point[] Others) : Finding("several-swinging");

/// <summary>A marker, counted from 0, and the share of the frames in which it was seen.</summary>
internal readonly record struct RarelySeen(int Marker, double Share);

/// <summary>The pictures of a chessboard do not fix a lens well.</summary>
internal abstract record WeakCalibration() : Finding("weak-calibration")
{
    public sealed record FewPoses(int Poses, int Advised) : WeakCalibration;

    public sealed record NeverTilted : WeakCalibration;

    public sealed record SmallCover(double Share) : WeakCalibration;

    public sealed record CornersOff(double Pixels) : WeakCalibration;
}

/// <summary>Footage does not show the markers that were asked for.</summary>
/// <param name="Found">How many moving markers there seem to be.</param>
/// <param name="Wanted">How many there should be.</param>
/// <param name="Colors">Of those that were found or, if none were, those that were asked for.</param>
internal sealed record MarkersNotFound(int Found, int Wanted, MarkerColor[] Colors) : Refusal;

/// <summary>Footage shows neither markers nor a bare cable that swing.</summary>
internal sealed record NothingSwings : Refusal;

/// <summary>Footage shows no bare cable that can be followed.</summary>
internal sealed record LineNotFound(LineTrouble Trouble) : Refusal;

internal enum LineTrouble
{
    NothingSwings,
    RootOutOfView,
    NeverWhole,
    NotAtPoints,
}
