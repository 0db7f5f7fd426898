using System.Xml;
using System.Xml.Linq;
using InfraSynth.Geography;
using NetTopologySuite.Geometries;

namespace InfraSynth.IO;

/// <summary>Reads the placemarks of a KML file, with their names, descriptions and extended data.</summary>
internal static class KmlReader
{
    public static RawLayer Read(MapSource source, GisOptions options) => XmlInput.Read(source, xml =>
    {
        List<RawFeature> features = [];
        int passedOver = 0;
        while (!xml.EOF)
        {
            string? name = xml.NodeType == XmlNodeType.Element ? xml.LocalName : null;
            passedOver += name is "NetworkLink" or "GroundOverlay" ? 1 : 0;
            if (name != "Placemark")
            {
                xml.Read();
                continue;
            }

            string place = FormattableString.Invariant($"{source.Path}, line {xml.Line()}");
            var placemark = (XElement)XNode.ReadFrom(xml);
            passedOver += Named(placemark.Descendants(), "Track", "Model").Count();
            features.Add(new RawFeature(place, InputFile.At(place, () => ShapeOf(placemark)), [.. AttributesOf(placemark).Where(pair => pair.Value is not "")]));
        }

        if (passedOver > 0)
            options.Note($"{source.Path}: {Prose.Count(passedOver, "network link, overlay, track or model was", "network links, overlays, tracks or models were")} left out. Only points, lines and polygons in the file itself are read.");
        return new RawLayer(features, "EPSG:4326");
    });

    private static IEnumerable<XElement> Named(IEnumerable<XElement> elements, params string[] names) => elements.Where(element => names.Contains(element.Name.LocalName));

    private static string TextOf(XElement element) => string.Concat(element.DescendantNodes().OfType<XText>().Select(text => text.Value)).Trim();

    private static IEnumerable<KeyValuePair<string, object>> AttributesOf(XElement placemark)
    {
        foreach (XElement data in Named(placemark.Descendants(), "SimpleData", "Data"))
        {
            if (data.Attribute("name")?.Value is { } name)
                yield return new(name, TextOf(Named(data.Elements(), "value").FirstOrDefault(data)));
        }

        foreach (XElement label in Named(placemark.Elements(), "name", "description"))
            yield return new(label.Name.LocalName, TextOf(label));
    }

    private static Geometry ShapeOf(XElement placemark)
    {
        List<Geometry> parts = [];
        foreach (XElement part in Named(placemark.Descendants(), "Point", "LineString", "LinearRing", "Polygon"))
        {
            if (part.Name.LocalName == "Polygon")
                parts.Add(PolygonOf(part));
            else if (part.Name.LocalName == "Point")
                parts.AddRange(CornersOf(part).Select(Shapes.Factory.CreatePoint));
            else if (part.Parent?.Name.LocalName is not ("outerBoundaryIs" or "innerBoundaryIs") && CornersOf(part) is { Length: > 1 } corners)
                parts.Add(Shapes.Factory.CreateLineString(corners));
        }

        // Google Earth puts a point for the label beside a line or a polygon.
        return parts.Count == 0 ? Shapes.Factory.CreatePoint() : Shapes.Factory.BuildGeometry(parts.GroupBy(part => part.Dimension).MaxBy(kind => kind.Key)!);
    }

    private static Polygon PolygonOf(XElement polygon)
    {
        LinearRing[] outer = Rings("outerBoundaryIs");
        Require.That(outer.Length == 1, $"a polygon has {outer.Length} outer rings. Give it one.");
        return Shapes.Factory.CreatePolygon(outer[0], Rings("innerBoundaryIs"));

        LinearRing[] Rings(string side) => [.. Named(Named(polygon.Elements(), side).Elements(), "LinearRing").Select(RingOf)];
    }

    private static LinearRing RingOf(XElement ring)
    {
        var corners = new CoordinateList(CornersOf(ring));
        corners.CloseRing();
        Require.That(corners.Count >= 4, $"a ring has under three corners. Correct it.");
        return Shapes.Factory.CreateLinearRing(corners.ToCoordinateArray());
    }

    /// <summary>Corners are separated by spaces, and their numbers by commas, which some writers pad.</summary>
    private static Coordinate[] CornersOf(XElement shape)
    {
        string text = string.Join(',', string.Join(' ', Named(shape.Elements(), "coordinates").Select(TextOf)).Split(',', StringSplitOptions.TrimEntries));
        return Array.ConvertAll(text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries), corner =>
            Array.ConvertAll(corner.Split(',', StringSplitOptions.RemoveEmptyEntries), number => NumberText.Parse(number, DecimalMarks.Point)) is [{ } x, { } y, ..] and { Length: <= 3 }
                ? new Coordinate(x, y)
                : throw Require.Bad($"'{InputFile.Excerpt(corner)}' is not a longitude and a latitude. Correct it."));
    }
}
