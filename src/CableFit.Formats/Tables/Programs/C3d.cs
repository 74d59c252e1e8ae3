using CableFit.Core.Observation;

namespace CableFit.Formats.Tables;

/// <summary>
/// The points of a C3D file. Each frame has four numbers for each point, and then the analogue samples.
/// </summary>
internal sealed class C3d(string path, C3dFile file)
{
    // x, y, z, and a residual that is negative if the point was not seen.
    private const int NumbersPerPoint = 4;

    // Lists of the points that are no markers, but the results of a body model.
    private static readonly string[] ModelOutputs = ["ANGLES", "FORCES", "MOMENTS", "POWERS", "SCALARS", "REACTIONS"];

    private readonly int points = file.HeaderWord(2);
    private readonly int samples = file.HeaderWord(3);

    // Negative if the numbers are floating point. Else it is what each whole number stands for.
    private readonly double scale = file.HeaderFloat(7);
    private readonly long dataStart = (file.HeaderWord(9) - 1L) * C3dFile.BlockBytes;
    private readonly double rate = file.HeaderFloat(11);

    private int NumberBytes => scale < 0 ? sizeof(float) : sizeof(short);

    private int FrameBytes => NumberBytes * (NumbersPerPoint * points + samples);

    public static RawTracks? Read(TracksFile file)
    {
        if (file.Format != FileFormat.C3d)
            return null;
        string path = file.Source.Path;
        InputException Damaged() =>
            new($"{path} cannot be read as a C3D file. It is damaged or cut short: copy or export it again.");
        C3d c3d = Damage.Guarded(() => new C3d(path, new C3dFile(path)), Damaged);
        return file.Read(Damage.Guarded(c3d.Layout, Damaged), Damage.Guarded(c3d.Rows(), Damaged));
    }

    private Layout Layout()
    {
        if (!(rate > 0) || !double.IsFinite(rate) || !(Math.Abs(scale) > 0) || dataStart < C3dFile.BlockBytes)
            throw new InvalidDataException();
        if (points == 0)
            throw new InputException($"{path} is a C3D file with no points. Export it again with the markers.");
        RawTracks.RequireWithinLimits(path, Frames().Count, points);

        // The format's own default.
        string unit = file.TextsOf("POINT:UNITS") is [{ Length: > 0 } stated, ..] ? stated : "mm";
        string[] labels =
        [
            .. Enumerable
                .Range(1, points / byte.MaxValue + 1)
                .SelectMany(list => file.TextsOf(list == 1 ? "POINT:LABELS" : Invariant($"POINT:LABELS{list}"))),
        ];
        HashSet<string> outputs = [.. ModelOutputs.SelectMany(list => file.TextsOf("POINT:" + list))];
        MarkerColumns Marker(int point)
        {
            string name = labels.ElementAtOrDefault(point) is { Length: > 0 } label ? label : Invariant($"{point + 1}");
            return new MarkerColumns(name, Numbers.Generate(3, axis => new Column(1 + 3 * point + axis, unit)))
            {
                IsOptional = outputs.Contains(name),
            };
        }
        MarkerColumns[] markers = Numbers.Generate(points, Marker);
        var header = new Row(
            0,
            ["Frame", .. markers.SelectMany(marker => "XYZ".Select(axis => $"{marker.Name} {axis}"))]
        );
        return new Layout("C3D", header, markers)
        {
            Frame = 0,
            FirstFrame = 1,
            Rate = rate,
            Up = file.TextsOf("POINT:Y_SCREEN") is [[var sign and ('+' or '-'), var axis and >= 'X' and <= 'Z'], ..]
                ? new Direction(axis - 'X', sign == '+' ? 1 : -1)
                : null,
            IsMotionCapture = true,
        };
    }

    // The header can count only to 65,535. Programs note a longer trial in one of two ways.
    private (long First, long Count) Frames()
    {
        var (first, last) = (file.HeaderWord(4), file.HeaderWord(5));
        long? Long(string name) => file.NumbersOf(name) is [var low, var high] ? (long)low + ((long)high << 16) : null;
        if (
            Long("TRIAL:ACTUAL_START_FIELD") is { } start
            && Long("TRIAL:ACTUAL_END_FIELD") is > ushort.MaxValue and long end
        )
            return (start, end - start + 1);
        double[] counts = [.. file.NumbersOf("POINT:LONG_FRAMES"), .. file.NumbersOf("POINT:FRAMES")];
        if (counts.FirstOrDefault(count => count > ushort.MaxValue) is > 0 and var many)
            return (first, (long)Math.Min(many, int.MaxValue));

        // With neither, the frames fill the file, but for the padding of its last block.
        long stored = (new FileInfo(Paths.Real(path)).Length - dataStart) / FrameBytes;
        return (first, last == ushort.MaxValue ? Math.Max(stored, last - first + 1) : last - first + 1);
    }

    private IEnumerable<Row> Rows()
    {
        var (first, count) = Frames();
        using FileStream stream = InputFiles.Open(path, Limits.TracksBytes);
        stream.Position = dataStart;
        var bytes = new byte[FrameBytes];
        double Number(int place) =>
            scale < 0
                ? file.Float(bytes.AsSpan(place * NumberBytes))
                : scale * file.Integer(bytes.AsSpan(place * NumberBytes));
        string Cell(int point, int axis) =>
            Number(NumbersPerPoint * point + 3) < 0 ? "" : CellText.Of(Number(NumbersPerPoint * point + axis));
        for (int frame = 0; frame < count; frame++)
        {
            stream.ReadExactly(bytes);
            yield return new Row(
                frame + 1,
                [CellText.Of(first + frame), .. Numbers.Generate(3 * points, i => Cell(i / 3, i % 3))]
            );
        }
    }
}
