using System.Text.Json;
using OsmSharp;
using OsmSharp.Tags;

namespace InfraSynth.IO;

/// <summary>Reads OpenStreetMap as JSON, from Overpass or the OSM API, with positions in nodes or in place.</summary>
internal static class OverpassJson
{
    public static OsmMap Read(JsonInput root, OsmMap map)
    {
        map.Remark = root.Optional("remark")?.Text();
        foreach (JsonInput element in root["elements"].Items())
        {
            OsmGeo? item = Column.Key(element["type"].Text()) switch
            {
                "node" => new Node { Longitude = element.Optional("lon")?.Number(), Latitude = element.Optional("lat")?.Number() },
                "way" => new Way { Nodes = element.Optional("geometry") is { } course ? NodesAlong(course, map) : [.. Items(element, "nodes").Select(Id)] },
                "relation" => new Relation { Members = [.. Items(element, "members").Where(member => Column.Key(member["type"].Text()) == "way").Select(member => MemberOf(member, map))] },

                // Overpass's own kinds have no shape.
                "area" or "count" or "timeline" => null,
                _ => throw element["type"].Mismatch("node, way or relation"),
            };
            if (item is null)
                continue;
            item.Id = Id(element["id"]);
            item.Tags = new TagsCollection((element.Optional("tags")?.Members() ?? []).Select(tag => new Tag(tag.Name, tag.Value.Element.ValueKind == JsonValueKind.String ? tag.Value.Text() : tag.Value.Element.GetRawText())));
            map.Add(item);
        }

        return map;
    }

    private static IEnumerable<JsonInput> Items(JsonInput element, string name) => element.Optional(name)?.Items() ?? [];

    private static long Id(JsonInput id) => (long)id.Number();

    private static RelationMember MemberOf(JsonInput member, OsmMap map)
    {
        if (member.Optional("geometry") is { } course)
            map.Add(new Way { Id = Id(member["ref"]), Nodes = NodesAlong(course, map) });
        return new RelationMember(Id(member["ref"]), member.Optional("role")?.Text(), OsmGeoType.Way);
    }

    // A corner outside the query's box is null.
    private static long[] NodesAlong(JsonInput course, OsmMap map) =>
        [.. course.Items().Select(corner => corner.Element.ValueKind == JsonValueKind.Null ? OsmMap.AbsentNode : map.NodeAt(corner["lon"].Number(), corner["lat"].Number()))];
}
