using InfraSynth.Coupled;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Spatial;

namespace InfraSynth.IO;

/// <summary>Puts the coordinates of a water model's drawing, and of tables, on a coupled model's plane.</summary>
internal static class ModelPositions
{
    /// <summary>A drawing whose unit is longer than this is in degrees, which are 111 km from south to north.</summary>
    private const double ShortestDegreeM = 30_000, LongestDegreeM = 200_000;

    private static readonly (Column X, Column Y)[] Pairs =
    [
        (Column.Longitude, Column.Latitude),
        (new("x_m"), new("y_m")),
        (new("x", "x_coord", "easting"), new("y", "y_coord", "northing")),
    ];

    public static IEnumerable<Column> Columns => Pairs.SelectMany(pair => new[] { pair.X, pair.Y });

    /// <summary>The model with the positions that its water model draws. A node that is not drawn takes that of its nearest drawn neighbour.</summary>
    public static CoupledModel FromWater(CoupledModel model, GisOptions options)
    {
        if (model.Water is not { } water || water.Nodes.All(node => node.Position is null))
            return model;
        PlanePoint?[] drawn = WaterMap.Positions(water);
        int undrawn = water.Nodes.Count(node => node.Position is null);
        if (undrawn > 0)
            options.Note($"{undrawn} of the water nodes have no coordinates, and stand at their nearest neighbour that has.");

        Mark[] marks = [.. drawn.Index().Where(entry => entry.Item is not null)
            .Select(entry => new Mark(model.Index[entry.Index], entry.Item!.Value.X, entry.Item.Value.Y, $"The coordinates of {model.Index[entry.Index]}"))];
        if (options.CoordinateSystem is null)
        {
            string unit = IsInDegrees(water) ? "longitudes and latitudes" : FormattableString.Invariant($"on a plane, with {WaterMap.MetresPerUnit(water):G4} m to the unit");
            options.Note($"The water model names no coordinate system. From its pipes' lengths, its coordinates were taken as {unit}.");
        }

        return InMapUnits(model, marks, options);
    }

    /// <summary>The model with the positions in a table. Columns named only x and y are in the units of the water model's drawing.</summary>
    public static CoupledModel FromTable(CoupledModel model, Table table, Func<TableRow, Asset> assetOf, GisOptions options)
    {
        int form = Array.FindIndex(Pairs, pair => table.Rows.Any(row => (row.OptionalNumber(pair.X) ?? row.OptionalNumber(pair.Y)) is not null));
        if (form < 0)
            return model;
        (Column x, Column y) = Pairs[form];
        Mark[] marks = [.. table.Rows.Where(row => (row.OptionalNumber(x) ?? row.OptionalNumber(y)) is not null)
            .Select(row => new Mark(assetOf(row), row.Number(x), row.Number(y), row.Place))];
        if (form == 0)
            return OnGlobe(model, marks);
        if (form == 1 && options.CoordinateSystem is null)
            return OnPlane(model, marks, metresPerUnit: 1);
        if (options.CoordinateSystem is null)
            options.Note($"{table.Path}: x and y have no unit, and were taken {(model.Water is null ? "as metres" : "in the units of the water model's drawing")}.");
        return InMapUnits(model, marks, options);
    }

    private static bool IsInDegrees(WaterModel water) => WaterMap.MetresPerUnit(water) is > ShortestDegreeM and < LongestDegreeM
        && water.Nodes.All(node => node.Position is not { } at || (Math.Abs(at.X) <= 180 && Math.Abs(at.Y) <= 90));

    private static CoupledModel InMapUnits(CoupledModel model, Mark[] marks, GisOptions options)
    {
        if (options.CoordinateSystem is not { } named)
        {
            return model.Water is { } water && IsInDegrees(water)
                ? OnGlobe(model, marks)
                : OnPlane(model, marks, model.Water is null ? 1 : WaterMap.MetresPerUnit(model.Water));
        }

        CoordinateSystem system = CoordinateSystem.Given(named);
        Mark[] mapped = Array.ConvertAll(marks, mark =>
        {
            (double x, double y) = InputFile.At(mark.Place, () => system.ToMap(mark.X, mark.Y));
            return mark with { X = x, Y = y };
        });
        return system.OnGlobe ? OnGlobe(model, mapped) : OnPlane(model, mapped, metresPerUnit: 1);
    }

    private static CoupledModel OnGlobe(CoupledModel model, Mark[] marks)
    {
        if (model.Projection is null)
        {
            HashSet<Asset> moved = [.. marks.Select(mark => mark.Asset)];
            Site? onPlane = model.Sites.FirstOrDefault(site => site.Position is not null && !moved.Contains(site.Asset));
            Require.That(onPlane is null,
                $"{marks[0].Place}: this is a longitude and a latitude, but {onPlane!.Asset} stands on a plane, so the maps do not overlap. Name the coordinate system of the other positions.");
            model = model.With(TablePlaces.Around([.. marks.Select(mark => (mark.X, mark.Y))], index => marks[index].Place));
        }

        return Placed(model, marks, mark => InputFile.At(mark.Place, () => model.Projection!.ToPlane(mark.X, mark.Y)));
    }

    private static CoupledModel OnPlane(CoupledModel model, Mark[] marks, double metresPerUnit)
    {
        Require.That(model.Projection is null,
            $"{marks[0].Place}: this position is on a plane, but the model's others are on the globe, so the maps do not overlap. Give lon and lat, or name the coordinate system.");
        return Placed(model, marks, mark => new PlanePoint(metresPerUnit * mark.X, metresPerUnit * mark.Y));
    }

    private static CoupledModel Placed(CoupledModel model, Mark[] marks, Func<Mark, PlanePoint> positionOf) =>
        model.With(marks.Select(mark => model.SiteOf(mark.Asset) with { Position = positionOf(mark) }));

    /// <summary>An asset's coordinates, and the place in the input that gave them.</summary>
    private readonly record struct Mark(Asset Asset, double X, double Y, string Place);
}
