namespace CableFit.Vision.Frames;

/// <summary>
/// Follows the chain of a TIFF file's directories, one for each page, and checks the sizes in them. The library would
/// set aside gigabytes for a damaged one, and take a broken chain for the file's end.
/// </summary>
internal sealed class TiffDirectories : IDisposable
{
    private const int SubfileTypeTag = 254;
    private const int WidthTag = 256;
    private const int HeightTag = 257;
    private const int ShortType = 3;
    private const int LongType = 4;

    // A page has a few dozen entries.
    private const int MostEntries = 1000;

    // Samples in a pixel, and a volume's depth. The library multiplies its tables by them.
    private const int MostSamples = 16;
    private static readonly int[] SampleTags = [277, 32997];

    private readonly string path;
    private readonly FileStream file;
    private readonly bool isBigEndian;

    // BigTIFF has counts and places of eight bytes.
    private readonly int wordBytes;

    public TiffDirectories(string path)
    {
        (this.path, file) = (path, File.OpenRead(path));
        isBigEndian = file.ReadByte() == 'M';
        file.ReadByte();
        wordBytes = file.Length > sizeof(long) && Number(sizeof(short)) == 43 ? sizeof(long) : sizeof(int);
    }

    /// <summary>Where each page's directory is, without those of previews. It throws if the file is damaged.</summary>
    public IEnumerable<long> Pages()
    {
        var seen = new HashSet<long>();
        file.Position = wordBytes;
        long place = Number(wordBytes);
        while (place != 0)
        {
            Require(seen.Add(place));
            file.Position = place;
            bool isPreview = ReadEntries();
            long next = Number(wordBytes);
            if (!isPreview)
                yield return place;
            place = next;
        }
    }

    public void Dispose() => file.Dispose();

    private static void Require(bool isSound)
    {
        if (!isSound)
            throw new InvalidDataException();
    }

    // Answers whether the page is only a preview of another.
    private bool ReadEntries()
    {
        long entries = Number(wordBytes == sizeof(long) ? sizeof(long) : sizeof(short));
        Require(entries is > 0 and < MostEntries);
        bool isPreview = false;
        for (int entry = 0; entry < entries; entry++)
        {
            var (tag, type, count) = ((int)Number(sizeof(short)), Number(sizeof(short)), Number(wordBytes));
            int size = type switch
            {
                ShortType => sizeof(short),
                LongType => sizeof(int),
                _ => wordBytes,
            };
            long value = Number(size);
            Number(wordBytes - size);
            Require(count >= 0 && count <= file.Length);
            Require(!SampleTags.Contains(tag) || value is >= 0 and <= MostSamples);
            if (tag is WidthTag or HeightTag && !(count == 1 && value is >= 0 and <= Limits.PageSide))
                throw new InputException(
                    Invariant(
                        $"{path} has a page of more than the limit of {Limits.PageSide} pixels each way, "
                            + $"or is damaged. Copy it again, or crop it."
                    )
                );
            isPreview |= tag == SubfileTypeTag && value % 2 == 1;
        }
        return isPreview;
    }

    private long Number(int size)
    {
        Span<byte> bytes = stackalloc byte[size];
        file.ReadExactly(bytes);
        if (!isBigEndian)
            bytes.Reverse();
        long number = 0;
        foreach (byte value in bytes)
            number = (number << 8) | value;
        return number;
    }
}
