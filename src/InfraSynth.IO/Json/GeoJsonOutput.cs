using System.Globalization;
using System.Text.Json;
using InfraSynth.Geography;
using InfraSynth.Spatial;

namespace InfraSynth.IO;

/// <summary>Writes points and lines given in metres as GeoJSON: in longitude and latitude or, with no projection, in the units of a local map.</summary>
internal static class GeoJsonOutput
{
    public static void WriteHeader(Utf8JsonWriter json, Projection? projection, double mapUnitM)
    {
        json.WriteString("type", "FeatureCollection");
        if (projection is not null)
            return;
        json.WriteObject("crs", () =>
        {
            json.WriteString("type", "name");
            json.WriteObject("properties", () => json.WriteString("name", string.Create(CultureInfo.InvariantCulture, $"LOCAL_CS[\"Plane\",UNIT[\"{(mapUnitM == 1 ? "metre" : "map unit")}\",{mapUnitM}]]")));
        });
    }

    /// <summary>A path of one place is a point.</summary>
    public static void WriteFeature(Utf8JsonWriter json, IReadOnlyList<PlanePoint> path, Projection? projection, double mapUnitM, Action writeProperties)
    {
        json.WriteStartObject();
        json.WriteString("type", "Feature");
        json.WriteObject("properties", writeProperties);
        IEnumerable<(double X, double Y)> places = path.Select(point => projection?.ToGlobe(point) ?? (point.X / mapUnitM, point.Y / mapUnitM));
        WriteGeometry(json, [.. places.Select(place => (Math.Round(place.X, 8), Math.Round(place.Y, 8)))], onGlobe: projection is not null);
        json.WriteEndObject();
    }

    /// <summary>Writes a point or a line. A line across the 180th meridian is cut there, as RFC 7946 asks.</summary>
    public static void WriteGeometry(Utf8JsonWriter json, List<(double X, double Y)> places, bool onGlobe) => json.WriteObject("geometry", () =>
    {
        List<List<(double X, double Y)>> stretches = onGlobe ? Antimeridian.Cut(places) : [places];
        json.WriteString("type", places.Count == 1 ? "Point" : stretches.Count == 1 ? "LineString" : "MultiLineString");
        json.WritePropertyName("coordinates");
        if (places.Count == 1)
            json.WriteNumbers(places[0].X, places[0].Y);
        else if (stretches.Count == 1)
            WriteLine(json, places);
        else
            WriteList(json, stretches, WriteLine);
    });

    private static void WriteLine(Utf8JsonWriter json, List<(double X, double Y)> places) => WriteList(json, places, (_, place) => json.WriteNumbers(place.X, place.Y));

    private static void WriteList<T>(Utf8JsonWriter json, List<T> items, Action<Utf8JsonWriter, T> writeItem)
    {
        json.WriteStartArray();
        foreach (T item in items)
            writeItem(json, item);
        json.WriteEndArray();
    }
}
