using System.IO.Compression;
using BitMiracle.LibTiff.Classic;

namespace InfraSynth.IO;

/// <summary>Reads the cells of one band of a TIFF's current image, decoding only the strips or tiles that hold them.</summary>
internal sealed class TiffBand
{
    private const int Zstandard = 50000, Differences = 2, FloatDifferences = 3;
    private const long MostBlockBytes = 1 << 30, MostPacking = 100_000;

    private readonly Tiff tiff;
    private readonly SampleReader sample;
    private readonly int band, bits, interleaved, compression, predictor, blockColumns, blockRows, rowBytes;
    private readonly bool isTiled;

    public TiffBand(Tiff tiff, int band = 0)
    {
        (this.tiff, this.band, isTiled) = (tiff, band, tiff.IsTiled());
        (Columns, Rows) = (tiff.Integer(TiffTag.IMAGEWIDTH), tiff.Integer(TiffTag.IMAGELENGTH));
        (bits, compression) = (tiff.Integer(TiffTag.BITSPERSAMPLE), tiff.Integer(TiffTag.COMPRESSION));
        Require.That(compression == Zstandard || tiff.IsCodecConfigured((Compression)compression),
            $"Its compression, {CompressionName(compression)}, is not read. Convert it: gdal_translate -co COMPRESS=DEFLATE FILE converted.tif.");
        sample = ReaderOf((SampleFormat)tiff.Integer(TiffTag.SAMPLEFORMAT), bits);
        interleaved = (PlanarConfig)tiff.Integer(TiffTag.PLANARCONFIG) == PlanarConfig.CONTIG ? tiff.Integer(TiffTag.SAMPLESPERPIXEL) : 1;
        blockColumns = isTiled ? tiff.Integer(TiffTag.TILEWIDTH) : Columns;
        blockRows = isTiled ? tiff.Integer(TiffTag.TILELENGTH) : (int)Math.Min((uint)tiff.Integer(TiffTag.ROWSPERSTRIP), (uint)Rows);
        double bytesInRow = Math.Ceiling((double)blockColumns * interleaved * bits / 8);
        if (bytesInRow <= 0 || blockRows <= 0)
            throw new InvalidDataException("its blocks have no size");
        Require.That(bytesInRow * blockRows <= MostBlockBytes, $"Each of its blocks holds over {MostBlockBytes >> 20} MiB. Tile it: gdal_translate -co TILED=YES FILE tiled.tif.");
        rowBytes = (int)bytesInRow;

        // No codec packs a block of any size tighter than this. Only a sparse file leaves blocks out altogether.
        long firstBytes = isTiled ? tiff.RawTileSize(0) : tiff.RawStripSize(0);
        if (firstBytes > 0 && bytesInRow * blockRows > MostPacking * (double)firstBytes)
            throw new InvalidDataException("its first block is too short for its size");

        // LibTiff knows the predictor's tag only for its own codecs, and cannot undo differences of 64 bits.
        int stated = tiff.GetField(TiffTag.PREDICTOR) switch { [var own] => own.ToInt(), [_, var foreign] => BitConverter.ToUInt16(foreign.GetBytes()), _ => 1 };
        predictor = IsUnpackedHere || (stated == Differences && bits == 64) ? stated : 1;
        if (predictor != 1 && !IsUnpackedHere)
            tiff.SetField(TiffTag.PREDICTOR, Predictor.NONE);
    }

    private delegate double SampleReader(byte[] row, int start, int index);

    public int Columns { get; }

    public int Rows { get; }

    private bool IsUnpackedHere => compression is Zstandard or (int)Compression.ADOBE_DEFLATE or (int)Compression.DEFLATE;

    /// <summary>Hands over each cell of a range, with its place in the range. A sparse file leaves out its void blocks, whose cells are NaN.</summary>
    public void Read(CellRange range, Action<int, double> take)
    {
        byte[] block = GC.AllocateUninitializedArray<byte>(rowBytes * blockRows);
        long across = (Columns + (long)blockColumns - 1) / blockColumns, down = (Rows + (long)blockRows - 1) / blockRows;
        (long firstBlock, int offset) = interleaved == 1 ? (band * across * down, 0) : (0, band);
        for (int top = range.Top / blockRows * blockRows; top < range.Bottom; top += blockRows)
        {
            for (int left = range.Left / blockColumns * blockColumns; left < range.Right; left += blockColumns)
            {
                int index = checked((int)(firstBlock + top / blockRows * across + left / blockColumns));
                bool isPresent = Decode(index, block, isTiled ? blockRows : Math.Min(blockRows, Rows - top));
                for (int row = Math.Max(top, range.Top); row < Math.Min(top + blockRows, range.Bottom); row++)
                {
                    for (int column = Math.Max(left, range.Left); column < Math.Min(left + blockColumns, range.Right); column++)
                    {
                        double value = isPresent ? sample(block, (row - top) * rowBytes, (column - left) * interleaved + offset) : double.NaN;
                        take((row - range.Top) * range.Columns + column - range.Left, value);
                    }
                }
            }
        }
    }

    private static string CompressionName(int code) => code switch
    {
        34887 => "LERC",
        34925 => "LZMA",
        34712 => "JPEG 2000",
        50001 => "WebP",
        50002 or 52546 => "JPEG XL",
        _ => FormattableString.Invariant($"TIFF code {code}"),
    };

    private static SampleReader ReaderOf(SampleFormat format, int bits) => (format, bits) switch
    {
        (SampleFormat.IEEEFP, 16) => (row, start, i) => (double)BitConverter.ToHalf(row, start + 2 * i),
        (SampleFormat.IEEEFP, 32) => (row, start, i) => BitConverter.ToSingle(row, start + 4 * i),
        (SampleFormat.IEEEFP, 64) => (row, start, i) => BitConverter.ToDouble(row, start + 8 * i),
        (SampleFormat.INT, 8) => (row, start, i) => (sbyte)row[start + i],
        (SampleFormat.INT, 16) => (row, start, i) => BitConverter.ToInt16(row, start + 2 * i),
        (SampleFormat.INT, 32) => (row, start, i) => BitConverter.ToInt32(row, start + 4 * i),
        (SampleFormat.INT, 64) => (row, start, i) => BitConverter.ToInt64(row, start + 8 * i),
        (SampleFormat.UINT, 1) => (row, start, i) => (row[start + i / 8] >> (7 - i % 8)) & 1,
        (SampleFormat.UINT, 8) => (row, start, i) => row[start + i],
        (SampleFormat.UINT, 16) => (row, start, i) => BitConverter.ToUInt16(row, start + 2 * i),
        (SampleFormat.UINT, 32) => (row, start, i) => BitConverter.ToUInt32(row, start + 4 * i),
        (SampleFormat.UINT, 64) => (row, start, i) => BitConverter.ToUInt64(row, start + 8 * i),
        _ => throw Require.Bad($"Its samples are {bits}-bit {format}, which is not read. Convert it: gdal_translate -ot Float32 FILE converted.tif."),
    };

    /// <summary>Fills a block with samples in this machine's byte order. False if the file leaves it out.</summary>
    private bool Decode(int index, byte[] block, int rows)
    {
        if (index >= (isTiled ? tiff.NumberOfTiles() : tiff.NumberOfStrips()))
            throw new InvalidDataException($"block {index + 1} is missing");
        long packedBytes = isTiled ? tiff.RawTileSize(index) : tiff.RawStripSize(index);
        if (packedBytes <= 0)
            return false;
        if (packedBytes > tiff.GetStream().Size(tiff.Clientdata()))
            throw new InvalidDataException($"block {index + 1} is longer than the file");
        if (IsUnpackedHere)
            Unpack(index, (int)packedBytes, block.AsSpan(0, rows * rowBytes));
        else if ((isTiled ? tiff.ReadEncodedTile(index, block, 0, -1) : tiff.ReadEncodedStrip(index, block, 0, -1)) < 0)
            throw new InvalidDataException($"block {index + 1} cannot be decoded");

        for (int row = 0; row < rows; row++)
        {
            Span<byte> bytes = block.AsSpan(row * rowBytes, rowBytes);
            if (predictor == FloatDifferences)
                TiffPredictors.UndoFloatDifferences(bytes, bits / 8, interleaved);
            else if (IsUnpackedHere && tiff.IsByteSwapped())
                TiffPredictors.SwapBytes(bytes, bits / 8);
            if (predictor == Differences)
                TiffPredictors.UndoDifferences(bytes, bits / 8, interleaved);
        }

        return true;
    }

    private void Unpack(int index, int packedBytes, Span<byte> target)
    {
        byte[] packed = new byte[packedBytes];
        if ((isTiled ? tiff.ReadRawTile(index, packed, 0, packedBytes) : tiff.ReadRawStrip(index, packed, 0, packedBytes)) != packedBytes)
            throw new InvalidDataException($"block {index + 1} is cut short");
        using Stream content = compression == Zstandard
            ? new ZstdSharp.DecompressionStream(new MemoryStream(packed))
            : new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress);
        content.ReadExactly(target);

        // The checksum is tested on reaching the end.
        content.ReadByte();
    }
}
