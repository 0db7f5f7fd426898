using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using InfraSynth.Geography;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri.Dbf;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;
using NetTopologySuite.IO.Esri.Shp;
using NetTopologySuite.IO.Esri.Shp.Readers;

namespace InfraSynth.IO;

/// <summary>Reads a shapefile with its .shx, .dbf, .prj and .cpg, where it has them.</summary>
internal static class ShapefileInput
{
    private const int HeaderBytes = 100;

    public static RawLayer Read(MapSource source) => source.Guarded("a shapefile", () =>
    {
        byte[] bytes = source.Bytes;
        Require.That(bytes is [0, 0, 0x27, 0x0A, ..] && bytes.Length >= HeaderBytes && 2L * BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(24)) <= bytes.Length,
            $"{source.Path} is cut short, or is not a shapefile. Fetch or export it again.");
        using MemoryStream records = InIndexOrder(bytes, source.Companion(".shx"));
        CheckCounts(records.ToArray());
        using ShpReader reader = Shp.OpenRead(records, new ShapefileReaderOptions { Factory = Shapes.Factory, GeometryBuilderMode = GeometryBuilderMode.IgnoreInvalidShapes });
        List<Geometry> shapes = [];
        while (reader.Read())
            shapes.Add(reader.Geometry is GeometryCollection { NumGeometries: 1 } one ? one[0] : reader.Geometry ?? Shapes.Factory.CreatePoint());
        List<KeyValuePair<string, object>[]?>? rows = source.Companion(".dbf") is { } table ? ReadRows(table, EncodingOf(table, source)) : null;
        Require.That(rows is null || rows.Count == shapes.Count, $"{source.Path} has {shapes.Count} shapes, but its .dbf has {rows!.Count} rows. Export the layer again.");
        return new RawLayer(
            [.. shapes.Index().Where(shape => rows is null || rows[shape.Index] is not null)
                .Select(shape => new RawFeature(FormattableString.Invariant($"{source.Path}, record {shape.Index + 1}"), shape.Item, rows?[shape.Index] ?? []))],
            source.CompanionText(".prj"))
        { CutsNames = true };
    });

    /// <summary>Checks that each record can hold the parts and points that it states. The library sets memory aside for them unseen.</summary>
    private static void CheckCounts(byte[] shapes)
    {
        long end = 2L * BinaryPrimitives.ReadInt32BigEndian(shapes.AsSpan(24));
        for (int at = HeaderBytes, number = 1; at + 12 <= end; number++)
        {
            long length = 2L * BinaryPrimitives.ReadInt32BigEndian(shapes.AsSpan(at + 4));
            if (length < 0 || at + 8 + length > shapes.Length || !HoldsItsCounts(shapes.AsSpan(at + 8, (int)length)))
                throw new InvalidDataException($"record {number} is shorter than it says");
            at += 8 + (int)length;
        }
    }

    // After its type and box, a multipoint counts its points. A line or a polygon counts its parts and points, and lists where each part starts.
    private static bool HoldsItsCounts(ReadOnlySpan<byte> record)
    {
        ReadOnlySpan<uint> words = MemoryMarshal.Cast<byte, uint>(record);
        if (words.Length == 0 || words[0] % 10 is not (3 or 5 or 8))
            return true;
        if (words[0] % 10 == 8)
            return words.Length >= 10 && 10 + 4L * words[9] <= words.Length;
        return words.Length >= 11 && 11L + words[9] + 4L * words[10] <= words.Length && !words.Slice(11, (int)words[9]).ContainsAnyExceptInRange(0u, words[10]);
    }

    /// <summary>The records that the index lists. An editor writes a changed shape at the end, and leaves the old one where it was.</summary>
    private static MemoryStream InIndexOrder(byte[] shapes, byte[]? index)
    {
        if (index is not { Length: > HeaderBytes })
            return new MemoryStream(shapes);
        var ordered = new MemoryStream();
        ordered.Write(shapes, 0, HeaderBytes);
        for (int entry = HeaderBytes, number = 1; entry + 8 <= index.Length; entry += 8, number++)
        {
            // Offsets and lengths count 16-bit words.
            long start = 2L * BinaryPrimitives.ReadInt32BigEndian(index.AsSpan(entry));
            long length = start >= HeaderBytes && start + 8 <= shapes.Length ? 8 + 2L * BinaryPrimitives.ReadInt32BigEndian(shapes.AsSpan((int)start + 4)) : -1;
            if (length < 8 || start + length > shapes.Length || ordered.Length + length > shapes.Length)
                throw new InvalidDataException($"its .shx does not match it at record {number}");
            ordered.Write(shapes, (int)start, (int)length);
            BinaryPrimitives.WriteInt32BigEndian(ordered.GetBuffer().AsSpan((int)(ordered.Length - length)), number);
        }

        BinaryPrimitives.WriteInt32BigEndian(ordered.GetBuffer().AsSpan(24), (int)(ordered.Length / 2));
        ordered.Position = 0;
        return ordered;
    }

    /// <summary>Each row's values, or null for a deleted row.</summary>
    private static List<KeyValuePair<string, object>[]?> ReadRows(byte[] table, Encoding encoding)
    {
        // The library reads the missing rows of a table that is cut short as blank.
        long rowBytes = (long)BitConverter.ToUInt32(table, 4) * BitConverter.ToUInt16(table, 10);
        if (BitConverter.ToUInt16(table, 8) + rowBytes > table.Length)
            throw new InvalidDataException("its .dbf is shorter than its header says");
        using var reader = new DbfReader(new MemoryStream(table), encoding);
        List<KeyValuePair<string, object>[]?> rows = [];
        while (reader.Read(out bool deleted))
        {
            rows.Add(deleted ? null : [.. reader.Fields.Where(field => field.Value is not (null or "")).Select(field => KeyValuePair.Create(field.Name, field.Value switch
            {
                string text => text.Trim(),
                bool flag => flag ? "true" : "false",
                DateTime date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
                var number => (object)Convert.ToDouble(number, CultureInfo.InvariantCulture),
            }))]);
        }

        return rows;
    }

    /// <summary>The encoding that the .cpg names. Without one it is UTF-8 if it can be, and else what the user or the table's language byte says.</summary>
    private static Encoding EncodingOf(byte[] table, MapSource source)
    {
        if (source.CompanionText(".cpg") is { } name && TextEncodings.Named(name) is { } named)
            return named;
        int headerBytes = BinaryPrimitives.ReadUInt16LittleEndian(table.AsSpan(8));
        if (System.Text.Unicode.Utf8.IsValid(table.AsSpan(headerBytes)))
            return Encoding.UTF8;
        if ((InputLog.CodePage ?? TextEncodings.OfPage(PageOfLanguage(table[29]))) is { } stated)
            return stated;
        InputLog.Note($"{source.Path} names no known encoding, so its text was read as Windows-1252. If its names come out wrong, put the encoding's name in a .cpg file beside it.");
        return TextEncodings.OfPage(1252)!;
    }

    /// <summary>The code page of a dBASE language driver, or 0.</summary>
    private static int PageOfLanguage(byte driver) => driver switch
    {
        0x01 or 0x09 or 0x0B or 0x0D or 0x0F or 0x11 or 0x15 or 0x18 or 0x19 or 0x1B => 437,
        0x02 or 0x0A or 0x0E or 0x10 or 0x12 or 0x14 or 0x16 or 0x1A or 0x1D or 0x25 or 0x37 => 850,
        0x03 or 0x57 or 0x58 or 0x59 => 1252,
        0x04 => 10000,
        0x08 or 0x17 or 0x66 => 865,
        0x13 or 0x7B => 932,
        0x1C or 0x6C => 863,
        0x1F or 0x22 or 0x23 or 0x40 or 0x64 or 0x87 => 852,
        0x24 => 860,
        0x26 or 0x65 => 866,
        0x4D or 0x7A => 936,
        0x4E or 0x79 => 949,
        0x4F or 0x78 => 950,
        0x50 or 0x7C => 874,
        0x67 => 861,
        0x6A or 0x86 => 737,
        0x6B or 0x88 => 857,
        0x7D => 1255,
        0x7E => 1256,
        0x96 => 10007,
        0x97 => 10029,
        0xC8 => 1250,
        0xC9 => 1251,
        0xCA => 1254,
        0xCB => 1253,
        0xCC => 1257,
        _ => 0,
    };
}
