using System.Text;

namespace CableFit.Formats.Tables;

/// <summary>The header and the parameters of a C3D file, in the numbers of whichever processor wrote it.</summary>
internal sealed class C3dFile
{
    public const int BlockBytes = 512;

    // The parameters begin within the first 255 blocks, and fill no more than as many.
    private const int MostBytesBeforeData = 2 * byte.MaxValue * BlockBytes;

    private const int Intel = 84;
    private const int Dec = 85;
    private const int Mips = 86;

    // The type of a parameter is the size of its items, and negative for letters.
    private const int FloatType = 4;

    private readonly byte[] start;
    private readonly int processor;
    private readonly Dictionary<string, Parameter> parameters = new(StringComparer.OrdinalIgnoreCase);

    public C3dFile(string path)
    {
        start = InputFiles.Start(path, MostBytesBeforeData);
        int first = (start[0] - 1) * BlockBytes;
        processor = start[first + 3];
        if (processor is not (Intel or Dec or Mips))
            throw new InvalidDataException();
        ReadParameters(first + 4);
    }

    /// <summary>A word of the header, counted from 1 as the format's manual does.</summary>
    public int HeaderWord(int number) => (ushort)Integer(start.AsSpan(2 * (number - 1)));

    public double HeaderFloat(int number) => Float(start.AsSpan(2 * (number - 1)));

    public int Integer(ReadOnlySpan<byte> bytes) => (int)new NumberType('i', 2, processor == Mips).Read(bytes);

    public double Float(ReadOnlySpan<byte> bytes)
    {
        if (processor != Dec)
            return new NumberType('f', 4, processor == Mips).Read(bytes);

        // DEC has the two halves the other way round, and an exponent that is larger by two.
        return new NumberType('f', 4).Read([bytes[2], bytes[3], bytes[0], bytes[1]]) / 4;
    }

    /// <summary>Whole numbers are counts, and have no sign. None if there is no such parameter.</summary>
    public double[] NumbersOf(string name)
    {
        if (!parameters.TryGetValue(name, out Parameter? found) || found.Type < 2)
            return [];
        return
        [
            .. found
                .Data.Chunk(found.Type)
                .Select(item => found.Type == FloatType ? Float(item) : (ushort)Integer(item)),
        ];
    }

    public string[] TextsOf(string name)
    {
        if (!parameters.TryGetValue(name, out Parameter? found) || found.Type > 0 || found.Data.Count == 0)
            return [];
        return
        [
            .. found
                .Data.Chunk(found.Width)
                .Select(text =>
                    InputFiles.EncodingOf([.. text.Where(letter => letter != 0)]).GetString(text).Trim(' ', '\0')
                ),
        ];
    }

    // Each has its name, the group that it is or belongs to, and the distance to the next.
    private void ReadParameters(int at)
    {
        var groups = new Dictionary<int, string>();
        var members = new List<(int Group, string Name, Parameter Value)>();
        while (at + 2 < start.Length && start[at] != 0 && start[at + 1] != 0)
        {
            var (letters, group) = (Math.Abs((int)(sbyte)start[at]), (int)(sbyte)start[at + 1]);
            string name = Encoding.ASCII.GetString(start, at + 2, letters);
            at += 2 + letters;
            if (group < 0)
                groups.TryAdd(-group, name);
            else if (ParameterAt(at + 2) is { } value)
                members.Add((group, name, value));
            int distance = (ushort)Integer(start.AsSpan(at));
            if (distance == 0)
                break;
            at += distance;
        }
        foreach (var (group, name, value) in members.Where(member => groups.ContainsKey(member.Group)))
            parameters.TryAdd($"{groups[group]}:{name}", value);
    }

    // Some programs leave rubbish after the last parameter.
    private Parameter? ParameterAt(int at)
    {
        int type = (sbyte)start[at];
        ReadOnlySpan<byte> lengths = start.AsSpan(at + 2, start[at + 1]);
        double size = Math.Abs(type);
        foreach (byte length in lengths)
            size *= length;
        at += 2 + lengths.Length;
        if (type is not (-1 or 1 or 2 or FloatType) || !(at + size <= start.Length))
            return null;
        return new Parameter(type, lengths.IsEmpty ? 1 : lengths[0], new ArraySegment<byte>(start, at, (int)size));
    }

    private sealed record Parameter(int Type, int Width, ArraySegment<byte> Data);
}
