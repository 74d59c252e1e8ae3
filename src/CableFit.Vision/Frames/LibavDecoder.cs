using OpenCvSharp;

namespace CableFit.Vision.Frames;

/// <summary>
/// What most cameras write, decoded by an installed ffmpeg's libraries: H.264 or H.265 in an MP4 or MOV file, of eight
/// bits, with one colour for four pixels. Its frames stay in the decoder's own planes.
/// </summary>
internal sealed unsafe class LibavDecoder : IDecoder
{
    // ffmpeg's numbers for such frames. The second uses the whole range of a byte, and so does this setting.
    private const int Yuv420 = 0,
        FullYuv420 = 12,
        FullRange = 2;

    private readonly Libav libav;
    private readonly nint movie;
    private readonly Libav.MovieStream stream;
    private readonly nint decoder;
    private readonly Libav.Packet* packet;

    // One frame is read ahead, which at first tells a video from a thumbnail.
    private Libav.Decoded* current,
        coming;
    private bool isComing;
    private int lostBeforeComing;
    private bool isBeforeCurrent;
    private bool isDisposed;
    private Size size;
    private ColorMatrix matrix;

    private LibavDecoder(Libav libav, nint movie, Libav.MovieStream stream, nint decoder)
    {
        (this.libav, this.movie, this.stream, this.decoder) = (libav, movie, stream, decoder);
        packet = libav.NewPacket();
        current = libav.NewFrame();
        coming = libav.NewFrame();
    }

    public double Time => TimeOf(current);

    public int LostFrames { get; private set; }

    public double StatedRate => stream.Clock.MeanRate.Value;

    public double PixelAspect => stream.PixelAspect;

    /// <summary>Null for any other file, or if the libraries are not installed.</summary>
    public static LibavDecoder? Open(string path)
    {
        if (Libav.Installed is not { } libav || libav.OpenMovie(path) is not (not 0 and var movie))
            return null;
        if (
            libav.VideoOf(movie) is not { CodecName: "h264" or "hevc", Clock.Start: not Libav.NoTime } stream
            || libav.OpenDecoder(stream) is not (not 0 and var decoder)
        )
        {
            libav.CloseMovie(movie);
            return null;
        }
        var opened = new LibavDecoder(libav, movie, stream, decoder);
        if (opened.Begin())
            return opened;
        opened.Dispose();
        return null;
    }

    public bool Advance()
    {
        if (isBeforeCurrent)
        {
            isBeforeCurrent = false;
            return true;
        }
        if (!isComing)
            return false;
        Libav.Decoded* spent = current;
        current = coming;
        coming = spent;
        LostFrames += lostBeforeComing;
        ReadAhead();
        return true;
    }

    public bool Decode(FramePixels into)
    {
        Libav.Decoded* frame = libav.Share(current);
        Plane PlaneAt(int i) => new((nint)frame->Planes[i], frame->Strides[i]);
        into.Take(new Planes(size, PlaneAt(0), PlaneAt(1), PlaneAt(2), matrix, () => libav.Free(frame)));
        return true;
    }

    public bool Seek(double time)
    {
        if (!libav.Seek(movie, stream, decoder, stream.Clock.Start + (long)(time / stream.Clock.Tick.Value)))
            return false;
        isBeforeCurrent = false;
        do ReadAhead();
        while (isComing && TimeOf(coming) < time - 0.5 / StatedRate);
        return true;
    }

    public void Dispose()
    {
        if (isDisposed)
            return;
        isDisposed = true;
        libav.Free(current);
        libav.Free(coming);
        libav.Free(packet);
        libav.CloseDecoder(decoder);
        libav.CloseMovie(movie);
        libav.ReturnMemory();
    }

    // Whether this is a moving picture of the kind that is read here.
    private bool Begin()
    {
        long format = libav.Setting(decoder, "pixel_format");
        if (format is not (Yuv420 or FullYuv420) || !(StatedRate > 0 && double.IsFinite(StatedRate)) || !Receive())
            return false;
        size = new Size(coming->Width, coming->Height);
        if (!Planes.Suit(size) || !IsUsual(coming))
            return false;
        matrix = new ColorMatrix(format == FullYuv420 || libav.Setting(decoder, "color_range") == FullRange);
        isComing = true;
        isBeforeCurrent = Advance();
        return isComing;
    }

    private double TimeOf(Libav.Decoded* frame) =>
        frame->Time == Libav.NoTime ? 0 : (frame->Time - stream.Clock.Start) * stream.Clock.Tick.Value;

    private bool IsUsual(Libav.Decoded* frame) =>
        frame->Format is Yuv420 or FullYuv420 && new Size(frame->Width, frame->Height) == size;

    // A frame of another size or kind than the first cannot be compared with the others, and counts as damaged.
    private void ReadAhead()
    {
        lostBeforeComing = 0;
        while ((isComing = Receive()) && !IsUsual(coming))
            lostBeforeComing++;
    }

    private bool Receive()
    {
        while (lostBeforeComing < IDecoder.MostLostInARow)
        {
            Libav.Status status = libav.Receive(decoder, coming);
            if (status == Libav.Status.NeedsPacket)
                status = libav.Send(decoder, NextPacket());
            else if (status == Libav.Status.Done)
                return true;
            if (status == Libav.Status.End)
                return false;
            if (status != Libav.Status.Done)
                lostBeforeComing++;
        }
        return false;
    }

    // Null at the end.
    private Libav.Packet* NextPacket()
    {
        while (libav.Read(movie, packet))
        {
            if (packet->Stream == stream.Index)
                return packet;
        }
        return null;
    }
}
