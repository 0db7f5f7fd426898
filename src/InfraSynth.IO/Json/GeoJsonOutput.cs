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
        json.WriteObject("geometry", () =>
        {
            json.WriteString("type", path.Count == 1 ? "Point" : "LineString");
            json.WritePropertyName("coordinates");
            if (path.Count > 1)
                json.WriteStartArray();
            foreach ((double x, double y) in path.Select(point => projection?.ToGlobe(point) ?? (point.X / mapUnitM, point.Y / mapUnitM)))
                json.WriteNumbers(Math.Round(x, 8), Math.Round(y, 8));
            if (path.Count > 1)
                json.WriteEndArray();
        });
        json.WriteEndObject();
    }
}
