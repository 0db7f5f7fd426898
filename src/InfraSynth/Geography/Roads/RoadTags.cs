using System.Globalization;

namespace InfraSynth.Geography;

/// <summary>What OpenStreetMap's tags say of a road, as OSM files, OSMnx and shapefile extracts write them.</summary>
internal static class RoadTags
{
    private static readonly HashSet<string> NotStreets =
    [
        "service", "track", "path", "footway", "cycleway", "bridleway", "steps", "corridor", "elevator", "escalator", "platform", "bus_stop",
        "proposed", "planned", "construction", "abandoned", "razed", "disused", "raceway", "via_ferrata", "rest_area", "services",
        "track_grade1", "track_grade2", "track_grade3", "track_grade4", "track_grade5",
    ];

    // TIGER's vehicular trails, walkways, stairways, alleys, private and parking roads, and bicycle and bridle paths.
    private static readonly HashSet<string> TigerNotStreets = ["S1500", "S1710", "S1720", "S1730", "S1740", "S1750", "S1780", "S1810", "S1820", "S1830"];

    private static readonly string[] OtherLineTags = ["waterway", "railway", "power", "aerialway", "barrier", "boundary", "natural", "man_made"];

    /// <summary>Whether it is a public street. One of no stated kind is.</summary>
    public static bool IsStreet(MapFeature road) =>
        !TigerNotStreets.Contains(road.Text("MTFCC") ?? "") && ((road.Text("highway") ?? road.Text("fclass")) is not { } kind || !Values(kind).All(NotStreets.Contains));

    /// <summary>The lines of a layer that are ways of some kind, and not rivers, railways, power lines or borders.</summary>
    public static MapLayer Ways(MapLayer lines)
    {
        // In a file that has the tag, a line without it is something else. A line that was made in code is meant as a road.
        bool tagsHighways = lines.Features.Any(line => line.Text("highway") is not null);
        return lines.Where(line => line.Text("MTFCC") is { } code ? code.StartsWith('S')
            : line.Text("highway") is { } kind ? kind is not ("nan" or "None")
            : !(tagsHighways && line.Place is not null) && !OtherLineTags.Any(tag => Says(line, tag)));
    }

    /// <summary>Whether it is a motorway or one of its ramps, by OpenStreetMap's tags or the US Census's class codes.</summary>
    public static bool IsMotorway(MapFeature road) => (road.Text("highway") ?? road.Text("fclass") ?? road.Text("MTFCC")) is { } kind
        && Values(kind) is { Length: > 0 } values && values.All(value => value is "motorway" or "motorway_link" or "s1100" or "s1630");

    /// <summary>0 on the ground, above it for a bridge and below it for a tunnel.</summary>
    public static int LevelOf(MapFeature road) =>
        int.TryParse(road.Text("layer"), NumberStyles.Integer, CultureInfo.InvariantCulture, out int layer) && layer is not 0 and >= -5 and <= 5 ? layer
        : Says(road, "bridge") ? 1
        : Says(road, "tunnel") ? -1
        : 0;

    private static bool Says(MapFeature road, string tag) => road.Text(tag) is { } text && Values(text).Any(value => value is not ("no" or "n" or "f" or "false" or "0" or "nan" or "none"));

    // OSMnx writes the tags of merged ways as a list: ['footway', 'residential'].
    private static string[] Values(string text) => text.ToLowerInvariant().Split(['[', ']', '\'', '"', ',', ';', ' '], StringSplitOptions.RemoveEmptyEntries);
}
