using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace InfraSynth.IO;

/// <summary>A geometry written as well-known text.</summary>
internal static class WktShape
{
    public static Column Column { get; } = new("wkt", "geometry", "geom", "the_geom");

    public static Geometry Parse(string text, string place)
    {
        // The reader recurses into collections, so they are refused before it starts.
        Require.That(!text.Contains("COLLECTION", StringComparison.OrdinalIgnoreCase), $"{place}: the geometry is a collection. Give points, lines or polygons, one kind in each row.");
        try
        {
            Geometry shape = new WKTReader().Read(text);
            return shape.Coordinates.All(corner => corner.IsValid) ? shape : throw new ParseException("a coordinate is not a finite number");
        }
        catch (Exception error) when (error is ParseException or ArgumentException)
        {
            throw new InvalidInputException($"{place}: the geometry '{InputFile.Excerpt(text)}' is not valid WKT: {error.Message.TrimEnd('.')}. Correct it.", error);
        }
    }
}
