namespace CableFit.Vision.Frames;

/// <summary>Gives a video's frames as they are stored, with the times that its file gives them.</summary>
internal interface IDecoder : IDisposable
{
    /// <summary>After this many failures in a row, nothing more is expected of a file.</summary>
    const int MostLostInARow = 100;

    /// <summary>Of the last frame reached, in seconds.</summary>
    double Time { get; }

    /// <summary>How many frames could not be decoded so far.</summary>
    int LostFrames { get; }

    bool Advance();

    bool Decode(FramePixels into);

    bool Seek(double time);
}
