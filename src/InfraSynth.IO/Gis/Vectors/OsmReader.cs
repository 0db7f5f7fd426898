using System.Buffers.Binary;
using System.Xml;
using OsmSharp;
using OsmSharp.Streams;
using OsmSharp.Tags;

namespace InfraSynth.IO;

/// <summary>Reads OpenStreetMap's two formats.</summary>
internal static class OsmReader
{
    public static bool IsPbf(MapSource source) => source.HasExtension(".pbf") || (source.Bytes.Length > 15 && source.Bytes.AsSpan(6).StartsWith("OSMHeader"u8));

    public static RawLayer Read(MapSource source, OsmTheme theme, GisOptions options)
    {
        var map = new OsmMap(source.Path, theme);
        return (IsPbf(source) ? source.Guarded("OpenStreetMap PBF", () => ReadPbf(source, map)) : XmlInput.Read(source, xml => ReadXml(xml, map))).Layer(options);
    }

    private static OsmMap ReadPbf(MapSource source, OsmMap map)
    {
        Require.That(HasWholeBlocks(source.Bytes), $"{source.Path} is cut short, or is not an OpenStreetMap PBF file. Fetch it again.");
        using var objects = new PBFOsmStreamSource(new MemoryStream(source.Bytes));
        foreach (OsmGeo item in objects)
            map.Add(item);
        return map;
    }

    /// <summary>Walks the blocks by their stated lengths, since the decoder ends quietly on a file that is cut short.</summary>
    private static bool HasWholeBlocks(byte[] bytes)
    {
        long at = 0;
        while (at + 4 <= bytes.Length)
        {
            int headerBytes = BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan((int)at));
            if (headerBytes <= 0 || at + 4 + headerBytes > bytes.Length)
                return false;
            using var header = new BinaryReader(new MemoryStream(bytes, (int)at + 4, headerBytes));
            at += 4 + headerBytes;
            while (header.BaseStream.Position < headerBytes)
            {
                // Field 3 is the block's length. The others are strings.
                (int key, uint value) = (header.Read7BitEncodedInt(), (uint)header.Read7BitEncodedInt());
                if (key == 3 << 3)
                    at += value;
                else
                    header.BaseStream.Position += value;
            }
        }

        return at == bytes.Length;
    }

    private static OsmMap ReadXml(XmlReader xml, OsmMap map)
    {
        OsmGeo? open = null;
        List<long> nodes = [];
        List<RelationMember> members = [];
        while (xml.Read())
        {
            if (xml.NodeType != XmlNodeType.Element)
                continue;
            if (xml.Depth == 1)
            {
                Close();
                open = xml.GetAttribute("action") == "delete" || xml.GetAttribute("visible") == "false" ? null : xml.LocalName switch
                {
                    "node" => new Node { Id = xml.Number<long>("id"), Longitude = xml.Number<double>("lon"), Latitude = xml.Number<double>("lat") },
                    "way" => new Way { Id = xml.Number<long>("id") },
                    "relation" => new Relation { Id = xml.Number<long>("id") },
                    _ => null,
                };
            }
            else if (xml.LocalName == "tag" && open is not null)
            {
                (open.Tags ??= new TagsCollection()).AddOrReplace(xml.Text("k"), xml.Text("v"));
            }
            else if (xml.LocalName == "nd" && open is Way)
            {
                nodes.Add(xml.Number<long>("ref"));

                // Overpass's "out geom" gives each position in place.
                if (xml.GetAttribute("lon") is not null)
                    map.Add(new Node { Id = nodes[^1], Longitude = xml.Number<double>("lon"), Latitude = xml.Number<double>("lat") });
            }
            else if (xml.LocalName == "member" && xml.GetAttribute("type") == "way")
            {
                members.Add(new RelationMember(xml.Number<long>("ref"), xml.GetAttribute("role"), OsmGeoType.Way));
            }
        }

        Close();
        return map;

        void Close()
        {
            (open as Way)?.Nodes = [.. nodes];
            (open as Relation)?.Members = [.. members];
            map.Add(open);
            nodes.Clear();
            members.Clear();
        }
    }
}
