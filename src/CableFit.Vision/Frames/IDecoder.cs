using OpenCvSharp;

namespace CableFit.Vision.Frames;

/// <summary>Gives a video's frames as they are stored, with the times that its file gives them.</summary>
internal interface IDecoder : IDisposable
{
    /// <summary>Of the last frame reached, in seconds.</summary>
    double Time { get; }

    /// <summary>How many frames could not be decoded so far.</summary>
    int LostFrames { get; }

    bool Advance();

    /// <summary>As bytes of blue, green and red.</summary>
    bool Decode(Mat into);

    bool Seek(double time);
}
