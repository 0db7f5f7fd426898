using System.Buffers.Binary;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using OsmSharp;
using OsmSharp.Streams;
using OsmSharp.Tags;

namespace InfraSynth.IO;

/// <summary>Reads OpenStreetMap as PBF, XML or JSON.</summary>
internal static partial class OsmReader
{
    public static bool IsPbf(MapSource source) => source.HasExtension(".pbf") || (source.Head.Length > 15 && source.Head.AsSpan(6).StartsWith("OSMHeader"u8));

    public static bool IsJson(MapSource source) =>
        JsonInput.StartsAnObject(source.Head) && JsonKinds().Match(Encoding.Latin1.GetString(source.Head).Replace("\0", "", StringComparison.Ordinal)).Groups[1].Value == "elements";

    public static RawLayer Read(MapSource source, OsmTheme theme, GisOptions options)
    {
        var map = new OsmMap(source.Path, theme);
        if (IsJson(source))
            return JsonInput.Parse(source.Bytes, source.Path, root => OverpassJson.Read(root, map)).Layer(options);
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
        bool inRemark = false;
        List<long> nodes = [];
        List<RelationMember> members = [];
        while (xml.Read())
        {
            if (inRemark && xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
                map.Remark += xml.Value;
            if (xml.NodeType != XmlNodeType.Element)
                continue;
            if (xml.Depth == 1)
            {
                Close();
                inRemark = xml.LocalName is "remark" or "error";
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
            else if (xml.LocalName == "nd" && open is not null)
            {
                nodes.Add(NodeOf(xml, map));
            }
            else if (xml.LocalName == "member")
            {
                CloseMember();
                if (xml.GetAttribute("type") == "way")
                    members.Add(new RelationMember(xml.Number<long>("ref"), xml.GetAttribute("role"), OsmGeoType.Way));
            }
        }

        Close();
        return map;

        // Overpass's "out geom" lists a member's corners inside it.
        void CloseMember()
        {
            if (open is not Relation)
                return;
            if (nodes.Count > 0 && members.Count > 0)
                map.Add(new Way { Id = members[^1].Id, Nodes = [.. nodes] });
            nodes.Clear();
        }

        void Close()
        {
            CloseMember();
            (open as Way)?.Nodes = [.. nodes];
            (open as Relation)?.Members = [.. members];
            map.Add(open);
            nodes.Clear();
            members.Clear();
        }
    }

    /// <summary>The node of a way's corner. Overpass's "out geom" gives its position in place, with or without an id.</summary>
    private static long NodeOf(XmlReader xml, OsmMap map)
    {
        if (xml.GetAttribute("lon") is null)
            return xml.HasAttributes ? xml.Number<long>("ref") : OsmMap.AbsentNode;
        (double x, double y) = (xml.Number<double>("lon"), xml.Number<double>("lat"));
        if (xml.GetAttribute("ref") is null)
            return map.NodeAt(x, y);
        map.Add(new Node { Id = xml.Number<long>("ref"), Longitude = x, Latitude = y });
        return xml.Number<long>("ref");
    }

    // Whichever comes first tells Overpass's JSON from GeoJSON.
    [GeneratedRegex("\"(elements|features|properties|coordinates)\"\\s*:")]
    private static partial Regex JsonKinds();
}
