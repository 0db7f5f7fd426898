using System.Globalization;
using InfraSynth.Coupled;
using InfraSynth.Geography;
using InfraSynth.Spatial;

namespace InfraSynth.IO;

/// <summary>Where buses stand, for the maps of cases that hold no positions.</summary>
internal sealed record BusPlaces(IReadOnlyDictionary<int, PlanePoint> Positions, Projection? Projection)
{
    private const string Prefix = "bus:";
    private static readonly Column Bus = new("bus"), AssetColumn = new("asset"), Either = new("bus", "asset"), X = new("x_m", "x"), Y = new("y_m", "y");

    /// <summary>Reads a model folder, or a table with <c>bus</c> or <c>asset</c>, and <c>lon</c> and <c>lat</c> or <c>x_m</c> and <c>y_m</c>.</summary>
    public static BusPlaces Read(string path)
    {
        if (ModelFolder.IsAt(path))
            return Of(ModelFolder.Read(path));

        Table table = Table.Read(path, Either);
        if (!table.Has(Column.Longitude) && !table.Has(X))
            throw table.Missing(Column.Longitude);

        // A table of sites may list a bus for its people alone.
        TableRow[] rows = [.. table.Rows.Where(row => IdIn(row) is not null && Array.Exists([Column.Longitude, Column.Latitude, X, Y], part => row.OptionalNumber(part) is not null))];
        Require.That(rows.Length > 0, $"{path} gives no bus a position. Give a row for each.");
        bool onGlobe = rows.Any(row => row.OptionalNumber(Column.Longitude) is not null);
        (double X, double Y)[] places = Array.ConvertAll(rows, row => (row.Number(onGlobe ? Column.Longitude : X), row.Number(onGlobe ? Column.Latitude : Y)));
        Projection? projection = onGlobe ? TablePlaces.Around(places, index => rows[index].Place) : null;

        Dictionary<int, PlanePoint> positions = [];
        foreach ((TableRow row, (double x, double y)) in rows.Zip(places))
        {
            if (!positions.TryAdd(IdIn(row)!.Value, InputFile.At(row.Place, () => projection?.ToPlane(x, y) ?? new PlanePoint(x, y))))
                throw row.Bad($"bus {IdIn(row)} has an earlier row. Keep one.");
        }

        return new BusPlaces(positions, projection);
    }

    private static BusPlaces Of(CoupledModel model) => new(
        model.Sites.Where(site => site is { Asset.Kind: AssetKind.Bus, Position: not null })
            .ToDictionary(site => int.Parse(site.Asset.Id, CultureInfo.InvariantCulture), site => site.Position!.Value),
        model.Projection);

    /// <summary>A row's bus, or null if it is about something else.</summary>
    private static int? IdIn(TableRow row)
    {
        string? asset = row.OptionalText(AssetColumn);
        if (asset?.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase) == true)
            return int.TryParse(asset[Prefix.Length..], CultureInfo.InvariantCulture, out int named) ? named : throw row.Bad($"'{InputFile.Excerpt(asset)}' has no bus number. Write it as in bus:21.");
        return row.OptionalNumber(Bus) is not { } number ? null : number == (int)number ? (int)number : throw row.Bad($"its bus is {number}. Give a whole number.");
    }
}
