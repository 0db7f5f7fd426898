using System.Globalization;
using System.Text.RegularExpressions;
using InfraSynth.Geography;

namespace InfraSynth.IO;

/// <summary>Reads population that is published on a grid: as a raster, as a table of x, y and z, or by Eurostat's grid ids.</summary>
internal static partial class PopulationGrids
{
    /// <summary>The most cells of a raster that are read for one region.</summary>
    public const long MostRasterCells = 100_000_000;

    private static readonly Column X = new("x"), Y = new("y"), Z = new("z"), Statistic = new("stat");

    public static Column GridId { get; } = new("grd_id", "grid_id", "spatial", "gitter_id_100m", "gitter_id_1km", "gitter_id_10km", "idcar_200m");

    public static PopulationPlaces FromRaster(MapSource source, TableOptions options)
    {
        var raster = Raster.Read(source, options.Window, options.ForMaps(), MostRasterCells);
        bool isDensity = IsDensity(source, options, statesDensity: raster.Unit.Contains("km", StringComparison.OrdinalIgnoreCase));
        return new PopulationPlaces([], [], raster.System.OnGlobe) { Cells = GriddedPopulation.CellsOf(raster, isDensity) };
    }

    /// <summary>Whether a table starts as WorldPop's and GDAL's XYZ files do.</summary>
    public static bool IsXyz(MapSource source) => XyzHeader().IsMatch(InputFile.EncodingOf(source.Head).GetString(source.Head));

    /// <summary>Whether a file is an XYZ grid as GDAL writes it by default, with no header.</summary>
    public static bool IsBareXyz(MapSource source) =>
        source.Name.EndsWith(".xyz", StringComparison.OrdinalIgnoreCase) && source.Head is [(>= (byte)'0' and <= (byte)'9') or (byte)'-', ..];

    public static PopulationPlaces FromXyz(MapSource source, TableOptions options)
    {
        var table = Table.Parse(source.Bytes, source.Path, X, Y, Z);
        Require.That(table.Rows.Count > 0, $"{source.Path} has a header but no rows. Give at least one place with people.");
        (double X, double Y, double Z)[] rows = [.. table.Rows.Select(row => (row.Number(X), row.Number(Y), row.OptionalNumber(Z) ?? 0))];
        var extent = new NetTopologySuite.Geometries.Envelope(rows.Min(row => row.X), rows.Max(row => row.X), rows.Min(row => row.Y), rows.Max(row => row.Y));
        CoordinateSystem system = InputFile.At(source.Path, () => CoordinateSystem.OfFile(source.CompanionText(".prj"), extent, degreesByDefault: false, source.Path, options.ForMaps()));
        bool isDensity = IsDensity(source, options, statesDensity: false), inDegrees = system is { OnGlobe: true, Projection: null };
        double spacing = Math.Min(Spacing(rows.Select(row => row.X)), Spacing(rows.Select(row => row.Y))) * system.Unit;
        Require.That(double.IsFinite(spacing), $"{source.Path} has only one cell, so its size is not known. Name its columns lon, lat and population to read it as a point.");

        // A negative value marks a void.
        GridCell[] cells = [.. rows.Where(row => row.Z > 0).Select(row =>
        {
            (double x, double y) = system.ToMap(row.X, row.Y);
            (double width, double height) = inDegrees ? GriddedPopulation.SizeOf(spacing, spacing, y) : (spacing, spacing);
            return new GridCell(x, y, isDensity ? row.Z * width * height / 1e6 : row.Z, width, height);
        })];
        return new PopulationPlaces([], [], system.OnGlobe) { Cells = cells };
    }

    public static bool HasGridIds(Table table) => table.Has(GridId) && table.Rows.Take(100).Any(row => CellOf(row.OptionalText(GridId) ?? "") is not null);

    public static bool HasGridIds(MapLayer layer) => layer.Find(GridId) is { } name && layer.Features.Take(100).Any(feature => CellOf(feature.Text(name) ?? "") is not null);

    /// <summary>Whether a table that is not parsed yet starts like one of Eurostat's.</summary>
    public static bool MentionsGridIds(MapSource source) => InputFile.EncodingOf(source.Head).GetString(source.Head).Contains("CRS3035RES", StringComparison.Ordinal);

    /// <summary>A grid's map without the cells whose counts are withheld, and without the people who are in no cell.</summary>
    public static MapLayer CountedCells(MapLayer layer, string attribute, TableOptions options)
    {
        int withheld = layer.Features.Count(feature => CountOf(feature) < 0);
        double unplaced = layer.Features.Where(feature => feature.Geometry.IsEmpty).Sum(feature => Math.Max(0, CountOf(feature)));
        NoteUncounted(layer.Name, withheld, unplaced, options);
        return layer.Where(feature => CountOf(feature) >= 0 && !feature.Geometry.IsEmpty);

        double CountOf(MapFeature feature) => NumberText.Unambiguous(feature.Text(attribute) ?? "") ?? 0;
    }

    public static PopulationPlaces FromGridIds(Table table, Column people, TableOptions options)
    {
        Dictionary<int, CoordinateSystem> systems = [];
        HashSet<string> seen = [];
        List<GridCell> cells = [];
        double unplaced = 0;
        int withheld = 0;

        // The long form has a row for each statistic of a cell, of which T is the total.
        foreach (TableRow row in table.Rows.Where(row => row.OptionalText(Statistic) is null or "T"))
        {
            double? stated = row.OptionalNumber(people);
            double count = Math.Max(0, stated ?? 0);
            withheld += stated is null or < 0 ? 1 : 0;
            string id = row.Text(GridId);
            if (CellOf(id) is not (int code, double east, double north, double side))
            {
                unplaced += id.Contains("unallocated", StringComparison.OrdinalIgnoreCase) ? count : throw row.Bad($"'{InputFile.Excerpt(id)}' is not a grid id, such as CRS3035RES1000mN2700000E4200000. Correct it.");
                continue;
            }

            if (!systems.TryGetValue(code, out CoordinateSystem? system))
                systems[code] = system = EpsgTable.Find(code) ?? throw row.Bad($"the grid id names EPSG:{code}, which is not a known code. Correct it.");
            (double x, double y) = system.ToMap(east + side / 2, north + side / 2);

            // A cell on a border comes once for each country, under ids that differ except in the older form.
            if (count > 0 && id.Contains("CRS", StringComparison.Ordinal) && !seen.Add(id))
                throw row.Bad($"cell {id} is in an earlier row too. Keep one row for each cell, with its total population.");
            if (count > 0)
                cells.Add(double.IsFinite(x + y) ? new GridCell(x, y, count, side, side) : throw row.Bad($"cell {id} lies off the map. Correct it."));
        }

        NoteUncounted(table.Path, withheld, unplaced, options);
        return new PopulationPlaces([], [], OnGlobe: true) { Cells = cells };
    }

    /// <summary>Eurostat marks a confidential or missing count with a negative number, or leaves it empty.</summary>
    private static void NoteUncounted(string path, int withheld, double unplaced, TableOptions options)
    {
        if (withheld > 0)
            options.Note($"{path}: {Prose.Count(withheld, "cell has", "cells have")} a confidential or missing count, which was taken as 0.");
        if (unplaced > 0)
            options.Note($"{path}: {unplaced:N0} people are not allocated to a cell, and were left out.");
    }

    /// <summary>The system, south-west corner and side of a cell, from an INSPIRE id or from the older form 1kmN2700E4200.</summary>
    private static (int Code, double East, double North, double Side)? CellOf(string id)
    {
        if (InspireId().Match(id) is { Success: true } inspire)
            return ((int)Part(inspire, 1), Part(inspire, 4), Part(inspire, 3), Part(inspire, 2));
        if (OldId().Match(id) is not { Success: true } old)
            return null;
        double side = Part(old, 1) * (old.Groups[2].Value == "km" ? 1000 : 1);
        return (3035, Part(old, 4) * side, Part(old, 3) * side, side);

        static double Part(Match match, int group) => double.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture);
    }

    /// <summary>Whether the values are people per km². Publishers say so only in the file's name.</summary>
    private static bool IsDensity(MapSource source, TableOptions options, bool statesDensity)
    {
        InputLog.Use(InputHint.PopulationUnit);
        if (options.PopulationUnit is { } given)
            return Require.Defined(given) == PopulationUnit.PerKm2;
        bool isDensity = statesDensity || DensityName().IsMatch(source.Name);
        options.Note($"The values of {source.Path} were taken as {(isDensity ? "people per km², going by its name or unit" : "the people in each cell")}. To say otherwise, give --population-unit or TableOptions.PopulationUnit.");
        return isDensity;
    }

    private static double Spacing(IEnumerable<double> positions)
    {
        double[] sorted = [.. positions.Distinct().Order()];
        return sorted.Zip(sorted.Skip(1), (before, after) => after - before).Where(gap => gap > 1e-7).DefaultIfEmpty(double.PositiveInfinity).Min();
    }

    [GeneratedRegex("^\\W*([xyz]\\W+){2}[xyz]\\W*?[\r\n]", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.Multiline | RegexOptions.NonBacktracking)]
    private static partial Regex XyzHeader();

    [GeneratedRegex("CRS([0-9]{4,5})RES([1-9][0-9]{0,5})mN([0-9]{1,8})E([0-9]{1,8})$")]
    private static partial Regex InspireId();

    [GeneratedRegex("^(10{0,2})(km|m)N([0-9]{1,7})E([0-9]{1,7})$")]
    private static partial Regex OldId();

    [GeneratedRegex("densit|(^|[^a-z])(pd|dens)([^a-z]|$)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex DensityName();
}
