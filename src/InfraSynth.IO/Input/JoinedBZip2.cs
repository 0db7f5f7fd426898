using ICSharpCode.SharpZipLib.BZip2;

namespace InfraSynth.IO;

/// <summary>Unpacks bzip2 to the end of the file. Parallel packers write many streams in a row, and the library stops after the first.</summary>
internal sealed class JoinedBZip2(Stream file) : Stream
{
    private BZip2InputStream? current;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public override int Read(byte[] buffer, int offset, int count)
    {
        while (true)
        {
            int read = current?.Read(buffer, offset, count) ?? 0;
            if (read > 0 || count == 0 || file.Position == file.Length)
                return read;
            long start = file.Position;
            if (file.ReadByte() != 'B')
                throw new InvalidDataException("Other data follows its end");
            file.Position = start;
            current = new BZip2InputStream(file) { IsStreamOwner = false };
        }
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            current?.Dispose();
            file.Dispose();
        }

        base.Dispose(disposing);
    }
}
