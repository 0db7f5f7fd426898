using System.Xml;
using InfraSynth.Geography;
using NetTopologySuite.Geometries;

namespace InfraSynth.IO;

/// <summary>Reads the edges of an OSMnx GraphML file as lines, one for each direction that it stores.</summary>
internal static class GraphMlReader
{
    public static RawLayer Read(MapSource source) => XmlInput.Read(source, xml =>
    {
        Dictionary<string, string> keys = [];
        Dictionary<string, object> graph = [], open = graph;
        Dictionary<string, Dictionary<string, object>> nodes = [];
        List<(string Place, string From, string To, Dictionary<string, object> Data)> edges = [];
        while (!xml.EOF)
        {
            switch (xml.NodeType == XmlNodeType.Element ? xml.LocalName : null)
            {
                case "key":
                    keys[xml.Text("id")] = xml.GetAttribute("attr.name") ?? xml.Text("id");
                    break;
                case "node":
                    nodes[xml.Text("id")] = open = [];
                    break;
                case "edge":
                    edges.Add((FormattableString.Invariant($"{source.Path}, line {xml.Line()}"), xml.Text("source"), xml.Text("target"), open = []));
                    break;
                case "data":
                    (xml.Depth <= 2 ? graph : open)[keys.GetValueOrDefault(xml.Text("key"), xml.Text("key"))] = xml.ReadInnerXml() is var text && text.Contains('&', StringComparison.Ordinal)
                        ? System.Net.WebUtility.HtmlDecode(text).Trim()
                        : text.Trim();
                    continue;
            }

            xml.Read();
        }

        return new RawLayer(
            [.. edges.Select(edge => new RawFeature(edge.Place, edge.Data.Remove("geometry", out object? course) && course is not ""
                ? WktShape.Parse((string)course, edge.Place)
                : Shapes.Factory.CreateLineString([Corner(edge.From, edge.Place), Corner(edge.To, edge.Place)]), edge.Data))],
            graph.GetValueOrDefault("crs") as string);

        Coordinate Corner(string node, string place) => nodes.TryGetValue(node, out Dictionary<string, object>? data)
            && (Number(data, "x") ?? Number(data, "lon"), Number(data, "y") ?? Number(data, "lat")) is ({ } x, { } y)
            ? new Coordinate(x, y)
            : throw Require.Bad($"{place}: the edge names node '{InputFile.Excerpt(node)}', which has no x and y. Save the graph with OSMnx's save_graphml.");
    });

    private static double? Number(Dictionary<string, object> data, string name) => data.GetValueOrDefault(name) is string text ? NumberText.Parse(text, DecimalMarks.Point) : null;
}
