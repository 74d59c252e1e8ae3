using System.Runtime.CompilerServices;

namespace CableFit.Formats;

/// <summary>
/// A file for a library to read. In a damaged one, pointers may lead round in a circle: this fails before that fills
/// the stack or the memory, or goes on for ever.
/// </summary>
internal sealed class BoundedStream(Stream file) : Stream
{
    // A sound file's index is read again for each thing in it, but far less often than this.
    private const long MostPasses = 200;

    private long left = MostPasses * file.Length;

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length { get; } = file.Length;

    public override long Position
    {
        get => file.Position;
        set => file.Position = value;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        left -= Math.Max(1, buffer.Length);
        return left >= 0 ? file.Read(buffer) : throw new InvalidDataException();
    }

    public override long Seek(long offset, SeekOrigin origin) => file.Seek(offset, origin);

    public override void Flush() { }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            file.Dispose();
        base.Dispose(disposing);
    }
}
