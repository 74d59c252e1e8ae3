using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;
using OpenCvSharp;

namespace CableFit.Vision.Frames;

/// <summary>The page of a TIFF file that the library is at.</summary>
internal sealed class TiffPage(Tiff file)
{
    // Better than any of TIFF's lossless compressions does on a real picture. A page that claims more is damaged.
    private const double MostCompression = 2000;

    public int Tag(TiffTag tag) => file.GetFieldDefaulted(tag)?[0].ToInt() ?? 0;

    /// <summary>Grey, or blue, green and red, with all its bits. Null if it is damaged.</summary>
    public Mat? Read()
    {
        var (width, height) = (Tag(TiffTag.IMAGEWIDTH), Tag(TiffTag.IMAGELENGTH));
        var (bits, channels) = (Tag(TiffTag.BITSPERSAMPLE), Tag(TiffTag.SAMPLESPERPIXEL));
        double bytes = Math.Max((double)width * height * channels * bits / 8, file.IsTiled() ? file.TileSize() : 0);
        long fileBytes = file.GetStream().Size(file.Clientdata());
        bool fits = file.GetField(TiffTag.STRIPBYTECOUNTS)[0].TolongArray().All(stored => stored <= fileBytes);
        if (width <= 0 || height <= 0 || !fits || !(bytes > 0 && bytes <= MostCompression * fileBytes))
            return null;
        var kind = (Photometric)Tag(TiffTag.PHOTOMETRIC);
        bool isPlain =
            (kind, channels) is (Photometric.MINISBLACK, 1) or (Photometric.RGB, 3)
            && (channels == 1 || Tag(TiffTag.PLANARCONFIG) == (int)PlanarConfig.CONTIG);
        bool isFloat = Tag(TiffTag.SAMPLEFORMAT) == (int)SampleFormat.IEEEFP;
        if (!isPlain || bits < 8 || (bits > 16 && !(isFloat && bits == 32)))
            return Converted(width, height);
        if (Samples(width, height, channels * bits) is not { } samples)
            return null;

        int depth = bits switch
        {
            8 => MatType.CV_8U,
            32 => MatType.CV_32F,
            _ => MatType.CV_16U,
        };
        var page = new Mat(height, width, MatType.MakeType(depth, channels));
        byte[] values = bits % 8 == 0 ? samples : Unpacked(samples, width * channels, height, bits);
        Marshal.Copy(values, 0, page.Data, (int)(page.Total() * page.ElemSize()));
        if (channels == 3)
            Cv2.CvtColor(page, page, ColorConversionCodes.RGB2BGR);
        return page;
    }

    // Row after row, whether they are stored in strips or in tiles.
    private byte[]? Samples(int width, int height, int pixelBits)
    {
        int rowBytes = (int)(((long)width * pixelBits + 7) / 8);
        var samples = new byte[checked(rowBytes * height)];
        if (!file.IsTiled())
        {
            for (int strip = 0, at = 0; at < samples.Length; strip++)
            {
                int read = file.ReadEncodedStrip(strip, samples, at, samples.Length - at);
                if (read <= 0)
                    return null;
                at += read;
            }
            return samples;
        }

        var (tile, tileRowBytes) = (new byte[file.TileSize()], file.TileRowSize());
        var (across, down) = (Tag(TiffTag.TILEWIDTH), Tag(TiffTag.TILELENGTH));
        for (int top = 0; top < height; top += down)
        {
            for (int left = 0, at = 0; left < width; left += across, at += tileRowBytes)
            {
                if (across <= 0 || down <= 0 || file.ReadTile(tile, 0, left, top, 0, 0) <= 0)
                    return null;
                for (int row = top; row < Math.Min(height, top + down); row++)
                    Array.Copy(
                        tile,
                        (row - top) * tileRowBytes,
                        samples,
                        row * rowBytes + at,
                        Math.Min(tileRowBytes, rowBytes - at)
                    );
            }
        }
        return samples;
    }

    // Samples of 10 to 14 bits may be packed, the largest bit first.
    private static byte[] Unpacked(byte[] packed, int perRow, int rows, int bits)
    {
        var bytes = new byte[sizeof(ushort) * perRow * rows];
        Span<ushort> values = MemoryMarshal.Cast<byte, ushort>(bytes.AsSpan());
        for (int row = 0; row < rows; row++)
        {
            for (int i = 0, at = row * (packed.Length / rows), held = 0, waiting = 0; i < perRow; i++)
            {
                for (; held < bits; held += 8)
                    waiting = (waiting << 8) | packed[at++];
                held -= bits;
                values[row * perRow + i] = (ushort)((waiting >> held) & ((1 << bits) - 1));
            }
        }
        return bytes;
    }

    // Palettes, JPEG and the like, which the library turns into red, green, blue and alpha.
    private Mat? Converted(int width, int height)
    {
        var pixels = new int[width * height];
        if (!file.ReadRGBAImageOriented(width, height, pixels, Orientation.TOPLEFT, stopOnError: true))
            return null;
        using Mat page = Mat.FromPixelData(height, width, MatType.CV_8UC4, pixels);
        return page.CvtColor(ColorConversionCodes.RGBA2BGR);
    }
}
