using System.Runtime.InteropServices;

namespace CableFit.Vision.Frames;

/// <summary>
/// The libraries of an installed ffmpeg. They decode three times as fast as the copy in OpenCV for Linux, which is
/// built without vector instructions.
/// </summary>
/// <remarks>
/// Ready-made bindings suit one version only. This one reads so few fields that it suits ffmpeg 4 to 9, each checked
/// against its headers.
/// </remarks>
internal sealed unsafe class Libav
{
    /// <summary>With the value "opencv", this environment variable leaves the libraries unused.</summary>
    public const string Switch = "CABLEFIT_DECODER";

    /// <summary>What stands for a time that is not known.</summary>
    public const long NoTime = long.MinValue;

    // Of libavformat. Fields may move from one to the next, so no other is used.
    private const int OldestVersion = 58,
        NewestVersion = 63;

    private const int Quiet = -8;

    private static readonly Lazy<Libav?> Found = new(Find);

    private readonly nint library;
    private readonly int version;

    private Libav(nint library, int version)
    {
        (this.library, this.version) = (library, version);

        // It would write straight to the terminal.
        ((delegate* unmanaged<int, void>)Export("av_log_set_level"))(Quiet);
    }

    /// <summary>Null if there are none of a known version.</summary>
    public static Libav? Installed => Found.Value;

    /// <summary>Reads a file's header, and opens no other file or address. Zero if it is no MP4 or MOV file.</summary>
    public nint OpenMovie(string path)
    {
        nint options = Options(("protocol_whitelist", "file"), ("format_whitelist", "mov"));
        nint movie = 0;
        fixed (byte* name = Text("file:" + Path.GetFullPath(path)))
            ((delegate* unmanaged<nint*, byte*, nint, nint*, int>)Export("avformat_open_input"))(
                &movie,
                name,
                0,
                &options
            );
        Free("av_dict_free", options);
        if (movie == 0 || Call("avformat_find_stream_info", movie, 0) >= 0)
            return movie;
        CloseMovie(movie);
        return 0;
    }

    public void CloseMovie(nint movie) => Free("avformat_close_input", movie);

    /// <summary>Null if it has none that can be decoded.</summary>
    public MovieStream? VideoOf(nint movie)
    {
        const int Video = 0,
            Any = -1,
            StreamsOffset = 48;
        nint codec = 0;
        var find = (delegate* unmanaged<nint, int, int, int, nint*, int, int>)Export("av_find_best_stream");
        int index = find(movie, Video, Any, Any, &codec, 0);
        if (index < 0)
            return null;
        nint stream = (*(nint**)(movie + StreamsOffset))[index];
        var (parameters, clock) = version switch
        {
            58 => (208, 24),
            59 => (208, 16),
            _ => (16, 32),
        };
        var aspect = (delegate* unmanaged<nint, nint, nint, Fraction>)Export("av_guess_sample_aspect_ratio");
        return new MovieStream(
            index,
            codec,
            *(nint*)(stream + parameters),
            *(StreamClock*)(stream + clock),
            aspect(movie, stream, 0).Value
        );
    }

    /// <summary>With a thread for each core. Zero if it cannot be opened.</summary>
    public nint OpenDecoder(MovieStream stream)
    {
        nint decoder = ((delegate* unmanaged<nint, nint>)Export("avcodec_alloc_context3"))(stream.Codec);
        nint options = Options(("threads", "auto"));
        var open = (delegate* unmanaged<nint, nint, nint*, int>)Export("avcodec_open2");
        bool isOpen =
            Call("avcodec_parameters_to_context", decoder, stream.Parameters) >= 0
            && open(decoder, stream.Codec, &options) >= 0;
        Free("av_dict_free", options);
        if (isOpen)
            return decoder;
        CloseDecoder(decoder);
        return 0;
    }

    public void CloseDecoder(nint decoder) => Free("avcodec_free_context", decoder);

    /// <summary>One of a decoder's settings, by its name on ffmpeg's command line; −1 if it has no such.</summary>
    public long Setting(nint decoder, string name)
    {
        long value = -1;
        fixed (byte* text = Text(name))
            ((delegate* unmanaged<nint, byte*, int, long*, int>)Export("av_opt_get_int"))(decoder, text, 0, &value);
        return value;
    }

    /// <summary>Goes to the last key frame that is not after a time, which is in the stream's ticks.</summary>
    public bool Seek(nint movie, MovieStream stream, nint decoder, long time)
    {
        const int Backward = 1;
        var seek = (delegate* unmanaged<nint, int, long, int, int>)Export("av_seek_frame");
        if (seek(movie, stream.Index, time, Backward) < 0)
            return false;
        Call("avcodec_flush_buffers", decoder);
        return true;
    }

    public Packet* NewPacket() => ((delegate* unmanaged<Packet*>)Export("av_packet_alloc"))();

    public bool Read(nint movie, Packet* into)
    {
        Call("av_packet_unref", (nint)into);
        return Call("av_read_frame", movie, (nint)into) >= 0;
    }

    public void Free(Packet* packet) => Free("av_packet_free", (nint)packet);

    /// <summary>A null packet says that no more will come.</summary>
    public Status Send(nint decoder, Packet* packet) => (Status)Call("avcodec_send_packet", decoder, (nint)packet);

    public Status Receive(nint decoder, Decoded* into) => (Status)Call("avcodec_receive_frame", decoder, (nint)into);

    public Decoded* NewFrame() => ((delegate* unmanaged<Decoded*>)Export("av_frame_alloc"))();

    /// <summary>Another hold on the same pixels, which outlasts the decoder.</summary>
    public Decoded* Share(Decoded* frame) => ((delegate* unmanaged<Decoded*, Decoded*>)Export("av_frame_clone"))(frame);

    public void Free(Decoded* frame) => Free("av_frame_free", (nint)frame);

    /// <summary>Gives freed frames back to the system. The C library would keep them all through a fit.</summary>
    public void ReturnMemory()
    {
        if (NativeLibrary.TryGetExport(library, "malloc_trim", out nint trim))
            ((delegate* unmanaged<nuint, int>)trim)(0);
    }

    private static Libav? Find()
    {
        if (
            !OperatingSystem.IsLinux()
            || !Environment.Is64BitProcess
            || Environment.GetEnvironmentVariable(Switch) == "opencv"
        )
            return null;
        for (int version = NewestVersion; version >= OldestVersion; version--)
        {
            if (NativeLibrary.TryLoad(Invariant($"libavformat.so.{version}"), out nint library))
                return new Libav(library, version);
        }
        return null;
    }

    private static byte[] Text(string text) => System.Text.Encoding.UTF8.GetBytes(text + '\0');

    // The search takes in the libraries that libavformat itself uses, so their versions always match.
    private nint Export(string name) => NativeLibrary.GetExport(library, name);

    private void Call(string name, nint argument) => ((delegate* unmanaged<nint, void>)Export(name))(argument);

    private int Call(string name, nint first, nint second) =>
        ((delegate* unmanaged<nint, nint, int>)Export(name))(first, second);

    private void Free(string name, nint thing) => Call(name, (nint)(&thing));

    private nint Options(params (string Name, string Value)[] options)
    {
        nint dictionary = 0;
        var set = (delegate* unmanaged<nint*, byte*, byte*, int, int>)Export("av_dict_set");
        foreach (var option in options)
        {
            fixed (
                byte* name = Text(option.Name),
                    value = Text(option.Value)
            )
                set(&dictionary, name, value, 0);
        }
        return dictionary;
    }

    /// <summary>Any other value is an error.</summary>
    public enum Status
    {
        Done = 0,
        NeedsPacket = -11,
        End = -541478725,
    }

    /// <summary>An AVRational.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public readonly record struct Fraction(int Above, int Below)
    {
        public double Value => (double)Above / Below;
    }

    /// <summary>The fields of an AVStream from its time_base on.</summary>
    [StructLayout(LayoutKind.Explicit)]
    public struct StreamClock
    {
        /// <summary>In seconds.</summary>
        [FieldOffset(0)]
        public Fraction Tick;

        [FieldOffset(8)]
        public long Start;

        [FieldOffset(56)]
        public Fraction MeanRate;
    }

    /// <summary>The beginning of an AVPacket.</summary>
    [StructLayout(LayoutKind.Explicit)]
    public struct Packet
    {
        [FieldOffset(36)]
        public int Stream;
    }

    /// <summary>The beginning of an AVFrame.</summary>
    [StructLayout(LayoutKind.Explicit)]
    public struct Decoded
    {
        [FieldOffset(0)]
        public fixed long Planes[3];

        [FieldOffset(64)]
        public fixed int Strides[3];

        [FieldOffset(104)]
        public int Width;

        [FieldOffset(108)]
        public int Height;

        [FieldOffset(116)]
        public int Format;

        [FieldOffset(136)]
        public long Time;
    }

    /// <summary>A video stream, for as long as its movie is open.</summary>
    public sealed record MovieStream(int Index, nint Codec, nint Parameters, StreamClock Clock, double PixelAspect)
    {
        public string CodecName => Marshal.PtrToStringUTF8(*(nint*)Codec)!;
    }
}
