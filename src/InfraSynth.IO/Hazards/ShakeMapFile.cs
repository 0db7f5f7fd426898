using System.Globalization;
using System.Xml;
using InfraSynth.Coupled;

namespace InfraSynth.IO;

/// <summary>Reads the <c>grid.xml</c> of a USGS ShakeMap, version 3 or 4, which may be zipped.</summary>
public static class ShakeMapFile
{
    private const long MostPoints = 20_000_000;

    /// <summary>Reads a map's acceleration and velocity. Its own uncertainty is used if it has one.</summary>
    /// <param name="path">The file.</param>
    /// <param name="uncertaintyPath">The <c>uncertainty.xml</c> that goes with it, or null.</param>
    /// <param name="spread">The standard deviation of the natural logarithm of the motion to use in place of the map's own, or null. 0 gives no scatter.</param>
    /// <exception cref="InvalidInputException">A file is not a ShakeMap grid, is cut short, has an unknown unit, or has over 20 million points.</exception>
    public static HazardField Read(string path, string? uncertaintyPath = null, double? spread = null)
    {
        Require.Between(spread ?? 0, 0, 3, "The ShakeMap's spread");
        Grid map = ReadGrid(path);
        Grid doubt = uncertaintyPath is null ? map : ReadGrid(uncertaintyPath);
        Require.That(doubt.Points == map.Points, $"{uncertaintyPath} is not on the same grid as {path}. Download both from one version of the ShakeMap.");
        Require.That(uncertaintyPath is null || doubt.Columns.ContainsKey("STDPGA"), $"{uncertaintyPath} has no field STDPGA. Give the ShakeMap's uncertainty.xml.");

        double[]? pgaSpreads = spread is null ? doubt.Columns.GetValueOrDefault("STDPGA") : null;
        double[]? pgvSpreads = spread is null ? doubt.Columns.GetValueOrDefault("STDPGV") : null;

        // Version 3 maps the uncertainty of acceleration only, and gives one figure for velocity.
        double pgvSpread = spread ?? (pgaSpreads is null ? 0 : map.VelocitySpread);
        string velocity = pgvSpreads is not null ? "point by point" : FormattableString.Invariant($"as {pgvSpread:G3} everywhere");
        string scatter = spread is not null ? FormattableString.Invariant($"The ShakeMap's motion is given a spread of {spread:G3} in its logarithm.")
            : pgaSpreads is null && pgvSpreads is null ? "The ShakeMap has no uncertainty, so its motion is taken as exact."
            : $"The ShakeMap's own uncertainty is used: for acceleration {(pgaSpreads is null ? "none" : "point by point")}, and for velocity {velocity}.";
        var acceleration = new ShakeMapLayer(Column("PGA"), pgaSpreads, spread ?? 0);
        return new ShakeMap($"the ShakeMap {map.Event}".TrimEnd(), map.Points, acceleration, new ShakeMapLayer(Column("PGV"), pgvSpreads, pgvSpread), [scatter]);

        double[] Column(string name) => map.Columns.GetValueOrDefault(name) ?? throw Require.Bad($"{path} has no field {name}. Give the ShakeMap's grid.xml.");
    }

    private static Grid ReadGrid(string path) => InputFile.At(path, () =>
    {
        MapSource source = MapSource.Open(path, null, [".xml"]);
        Require.That(XmlInput.IsXml(source.Head) && XmlInput.RootOf(source) == "shakemap_grid", $"It is not a ShakeMap grid. Download grid.xml from the event's page.");
        return XmlInput.Read(source, Parse);
    });

    private static Grid Parse(XmlReader xml)
    {
        string name = xml.GetAttribute("event_id") ?? "";
        double velocitySpread = 0;
        DegreeGrid? points = null;
        SortedDictionary<int, (string Name, string Unit)> fields = [];
        while (xml.Read() && xml.LocalName != "grid_data")
        {
            if (xml.NodeType != XmlNodeType.Element)
                continue;
            if (xml.LocalName == "grid_specification")
                points = Specification(xml);
            else if (xml.LocalName == "grid_field")
                Require.That(fields.TryAdd(xml.Number<int>("index"), (xml.Text("name").ToUpperInvariant(), xml.GetAttribute("units") ?? "")), $"On line {xml.Line()}, a field's index is repeated.");
            else if (xml.LocalName == "event_specific_uncertainty" && xml.Text("name").Equals("pgv", StringComparison.OrdinalIgnoreCase))
                velocitySpread = xml.Number<double>("value") is > 0 and < 3 and double stated ? stated : 0;
        }

        Require.That(points is not null && xml.LocalName == "grid_data", $"It has no grid_specification or no grid_data. Download it again.");
        return new Grid(name, points, Values(xml.ReadElementContentAsString(), points, [.. fields.Values]), velocitySpread);
    }

    private static DegreeGrid Specification(XmlReader xml)
    {
        (double west, double east) = (xml.Number<double>("lon_min"), xml.Number<double>("lon_max"));
        var grid = new DegreeGrid(west, xml.Number<double>("lat_min"), east < west ? east + 360 : east, xml.Number<double>("lat_max"), xml.Number<int>("nlon"), xml.Number<int>("nlat"));
        Require.That(grid is { Columns: > 1, Rows: > 1, South: >= -90, North: <= 90 } && grid.East - grid.West is > 0 and <= 360 && grid.North > grid.South,
            $"On line {xml.Line()}, the grid has no extent. It needs at least two points each way, between different bounds.");
        Require.That((long)grid.Columns * grid.Rows <= MostPoints, $"The grid has {(long)grid.Columns * grid.Rows:N0} points, and the limit is {MostPoints:N0}. Crop it.");
        return grid;
    }

    /// <summary>The wanted fields in g, m/s or natural logarithms. Each row is put where its own coordinates say.</summary>
    private static Dictionary<string, double[]> Values(string text, DegreeGrid grid, (string Name, string Unit)[] fields)
    {
        int lon = Array.FindIndex(fields, field => field.Name == "LON"), lat = Array.FindIndex(fields, field => field.Name == "LAT");
        int count = grid.Columns * grid.Rows;
        Require.That(lon >= 0 && lat >= 0, $"It has no fields LON and LAT.");
        Require.That(text.Length >= 2L * count * fields.Length, $"Its data are too short for a grid of {grid.Columns} by {grid.Rows} points. The file may be cut short.");
        double[] scales = Array.ConvertAll(fields, field => Scale(field.Name, field.Unit));
        double[]?[] columns = Array.ConvertAll(scales, scale => scale > 0 ? new double[count] : null);
        bool[] isFilled = new bool[count];
        double[] row = new double[fields.Length];
        int rows = 0;
        foreach (ReadOnlySpan<char> line in text.AsSpan().EnumerateLines())
        {
            if (line.IsWhiteSpace())
                continue;
            ReadRow(line, row, ++rows);
            int point = PointAt(grid, row[lon], row[lat]);
            Require.That(point >= 0 && !isFilled[point], $"Row {rows} of the data, at {row[lon]}, {row[lat]}, is off the grid or repeats a point. Check grid_specification.");
            isFilled[point] = true;
            for (int field = 0; field < row.Length; field++)
            {
                Require.That(columns[field] is null || row[field] >= 0, $"Row {rows} of the data has a {fields[field].Name} of {row[field]}. It must be 0 or more.");
                columns[field]?[point] = scales[field] * row[field];
            }
        }

        Require.That(rows == count, $"It has {rows} rows of data, and a grid of {grid.Columns} by {grid.Rows} needs {count}. The file may be cut short.");
        return fields.Zip(columns).Where(pair => pair.Second is not null).DistinctBy(pair => pair.First.Name).ToDictionary(pair => pair.First.Name, pair => pair.Second!);
    }

    private static void ReadRow(ReadOnlySpan<char> line, double[] row, int number)
    {
        int found = 0;
        foreach (Range cell in line.SplitAny(' ', '\t'))
        {
            if (line[cell].IsEmpty)
                continue;
            bool isNumber = double.TryParse(line[cell], NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value);
            Require.That(isNumber && found < row.Length, $"Row {number} of the data is '{InputFile.Excerpt(line.Trim())}'. It must be {row.Length} numbers.");
            row[found++] = value;
        }

        Require.That(found == row.Length, $"Row {number} of the data has {found} numbers, and there are {row.Length} fields.");
    }

    private static int PointAt(DegreeGrid grid, double longitude, double latitude)
    {
        (double column, double row) = grid.PlaceOf(longitude, latitude);
        (column, row) = (Math.Round(column), Math.Round(row));
        return column >= 0 && column < grid.Columns && row >= 0 && row < grid.Rows ? (int)row * grid.Columns + (int)column : -1;
    }

    /// <summary>What turns a field into this library's unit, or 0 if it is not wanted.</summary>
    private static double Scale(string name, string unit) => (name, unit.ToUpperInvariant()) switch
    {
        ("PGA", "PCTG" or "%G") or ("PGV", "CMS" or "CM/S") => 0.01,
        ("PGA", "G") or ("PGV", "MS" or "M/S") or ("STDPGA" or "STDPGV", _) => 1,
        ("PGA" or "PGV", _) => throw Require.Bad($"Its field {name} has the unit '{InputFile.Excerpt(unit)}', which is not known. A ShakeMap has %g or pctg, and cm/s or cms."),
        _ => 0,
    };

    private sealed record Grid(string Event, DegreeGrid Points, Dictionary<string, double[]> Columns, double VelocitySpread);
}
