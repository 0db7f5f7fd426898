namespace InfraSynth.IO;

/// <summary>Checks the sizes that a TIFF's directories state. LibTiff.NET sets memory aside for them before it looks at the file.</summary>
internal static class TiffDirectories
{
    private const int Width = 256, Height = 257, Strips = 273, RowsPerStrip = 278, TileWidth = 322, TileHeight = 323, Tiles = 324;

    // The bytes in one value of each of TIFF's types.
    private static readonly int[] TypeBytes = [1, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 1, 1, 8, 8, 8];

    /// <exception cref="InvalidDataException">A directory promises more than the file could hold.</exception>
    public static void Check(Stream file, int mostDirectories)
    {
        bool isBigEndian = Read(2, false) == 0x4D4D, isBig = Read(2, isBigEndian) == 43;
        int wordBytes = isBig ? 8 : 4;
        file.Position = wordBytes;
        for (long directory = 0, start = Read(wordBytes, isBigEndian); start > 0 && start < file.Length && directory < mostDirectories; directory++)
        {
            file.Position = start;
            Dictionary<long, (long Count, long Value)> tags = [];
            for (long entries = Read(isBig ? 8 : 2, isBigEndian); entries > 0; entries--)
            {
                (long tag, long type, long count) = (Read(2, isBigEndian), Read(2, isBigEndian), Read(wordBytes, isBigEndian));
                int valueBytes = TypeBytes[Math.Min(type, TypeBytes.Length - 1)], inPlace = Math.Min(valueBytes, wordBytes);
                if (count < 0 || count > file.Length / valueBytes)
                    throw new InvalidDataException($"its tag {tag} is longer than the file");
                tags[tag] = (count, Read(inPlace, isBigEndian));
                file.Position += wordBytes - inPlace;
            }

            double blocks = tags.ContainsKey(TileWidth) ? Parts(Width, TileWidth) * Parts(Height, TileHeight) : Parts(Height, RowsPerStrip);
            if (blocks > Math.Max(1, Math.Max(tags.GetValueOrDefault(Strips).Count, tags.GetValueOrDefault(Tiles).Count)))
                throw new InvalidDataException("it lists fewer blocks than its size needs");
            start = Read(wordBytes, isBigEndian);

            double Parts(int whole, int part) => tags.TryGetValue(part, out (long, long Value) size) ? Math.Ceiling((double)tags.GetValueOrDefault(whole).Value / size.Value) : 1;
        }

        file.Position = 0;

        long Read(int length, bool bigEndian)
        {
            Span<byte> bytes = stackalloc byte[8];
            file.ReadExactly(bytes[..length]);
            if (bigEndian)
                bytes[..length].Reverse();
            return System.Buffers.Binary.BinaryPrimitives.ReadInt64LittleEndian(bytes);
        }
    }
}
