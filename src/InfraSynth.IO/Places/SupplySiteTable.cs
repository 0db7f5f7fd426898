using InfraSynth.Geography;
using InfraSynth.Networks;

namespace InfraSynth.IO;

/// <summary>Reads where supplies stand, from a table with coordinates and, if there are several networks, a network column.</summary>
internal static class SupplySiteTable
{
    // The header is the row that names a coordinate.
    private static readonly Column East = new("lon", "longitude", "long", "lng", "lon_deg", "x_m", "easting_m", "x_km", "x_ft", "x", "x_coord", "point_x", "easting") { AllowsNote = true };

    /// <summary>The sites of each sector, in the coordinates that the region takes.</summary>
    public static ILookup<Sector, (double X, double Y)> Read(string path, IReadOnlyList<Sector> generated, Region region, TableOptions options)
    {
        var table = Table.Read(path, East);
        Require.That(table.Rows.Count > 0, $"{path} has a header but no rows. Give at least one site.");
        Require.That(table.Has(NetworkColumns.NetworkName) || generated.Count == 1, $"{path} has no column 'network'. Add one that says water, power or gas.");
        var places = TablePlaces.Of(table, table.Rows, options);
        Require.That(places.Projection is null == region.Projection is null, $"{path} and the region must both be in degrees, or both in metres.");
        return table.Rows.Zip(places.Points).ToLookup(site => SectorOf(site.First), site => site.Second);

        Sector SectorOf(TableRow row) => !table.Has(NetworkColumns.NetworkName) ? generated[0]
            : Words.Parse<Sector>(row.Text(NetworkColumns.NetworkName))
            ?? throw row.Bad($"the network is '{InputFile.Excerpt(row.Text(NetworkColumns.NetworkName))}'. Use water, power or gas.");
    }
}
