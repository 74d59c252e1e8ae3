using System.Buffers.Binary;
using System.Text;

namespace CableFit.Tests.Support;

/// <summary>
/// Writes points in millimetres as a C3D file, in the numbers of an Intel (84), DEC (85) or MIPS (86).
/// </summary>
internal sealed class C3dWriter(byte processor, bool isFloat)
{
    private const float Step = 0.1953125f;

    /// <param name="frames">For each, the x, y and z of one point after another.</param>
    /// <param name="labels">Of eight letters at most.</param>
    public byte[] Write(double[][] frames, string[] labels)
    {
        byte[] header =
        [
            2,
            0x50,
            .. Word(labels.Length),
            .. Word(2),
            .. Word(1),
            .. Word(Math.Min(frames.Length, 65535)),
            .. Word(0),
            .. Float(isFloat ? -Step : Step),
            .. Word(3),
            .. Word(2),
            .. Float(10),
        ];
        byte[] parameters =
        [
            1,
            0x50,
            1,
            processor,
            .. Entry("POINT", -1, []),
            .. Entry(
                "LABELS",
                1,
                [
                    0xFF,
                    2,
                    8,
                    (byte)labels.Length,
                    .. labels.SelectMany(label => Encoding.ASCII.GetBytes(label.PadRight(8))),
                ]
            ),
            .. Entry("UNITS", 1, [0xFF, 1, 2, .. "mm"u8]),
            .. Entry("LONG_FRAMES", 1, [4, 0, .. Float(frames.Length)]),
        ];
        IEnumerable<byte> Point(double[] xyz) =>
            double.IsNaN(xyz[0])
                ? [.. Length(9), .. Length(9), .. Length(9), .. Count(-1)]
                : [.. xyz.SelectMany(Length), .. Count(3)];
        IEnumerable<byte> data = frames.SelectMany(frame =>
            frame.Chunk(3).SelectMany(Point).Concat([.. Count(77), .. Count(78)])
        );
        return
        [
            .. header,
            .. new byte[512 - header.Length],
            .. parameters,
            .. new byte[512 - parameters.Length],
            .. data,
        ];
    }

    private byte[] Entry(string name, sbyte group, byte[] content) =>
        [(byte)name.Length, (byte)group, .. Encoding.ASCII.GetBytes(name), .. Word(content.Length + 3), .. content, 0];

    private byte[] Length(double value) => isFloat ? Float((float)value) : Word((int)Math.Round(value / Step));

    private byte[] Count(int value) => isFloat ? Float(value) : Word(value);

    private byte[] Word(int value) =>
        processor == 86 ? [(byte)(value >> 8), (byte)value] : [(byte)value, (byte)(value >> 8)];

    private byte[] Float(float value)
    {
        var bytes = new byte[4];
        BinaryPrimitives.WriteSingleLittleEndian(bytes, value);
        if (processor == 85 && value != 0)
            bytes[3]++;
        return processor switch
        {
            85 => [bytes[2], bytes[3], bytes[0], bytes[1]],
            86 => [.. bytes.Reverse()],
            _ => bytes,
        };
    }
}
