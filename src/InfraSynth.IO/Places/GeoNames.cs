using InfraSynth.Geography;

namespace InfraSynth.IO;

/// <summary>Reads the populated places of a GeoNames dump: 19 columns between tabs, with no header and no quoting.</summary>
internal static class GeoNames
{
    private const int Columns = 19, Latitude = 4, Longitude = 5, Class = 6, Code = 7, People = 14;

    // A section of a town is counted in the town, and nobody lives in the others.
    private static readonly string[] Repeats = ["PPLX", "PPLH", "PPLQ", "PPLW", "PPLCH"];

    public static bool Is(MapSource source)
    {
        string firstLine = InputFile.EncodingOf(source.Head).GetString(source.Head).TrimStart('\uFEFF', '\r', '\n').Split(['\r', '\n'], 2)[0];
        return CellsOf(firstLine) is { Length: Columns } cells && NumberText.Unambiguous(cells[0]) is not null && NumberText.Unambiguous(cells[Latitude]) is not null && cells[Class].Length <= 1;
    }

    public static PopulationPlaces Read(MapSource source, TableOptions options)
    {
        List<(string Place, PopulationPoint Point)> towns = [];
        int row = 0, others = 0;
        foreach (ReadOnlySpan<char> line in InputFile.Decode(source.Bytes, source.Path).AsSpan().EnumerateLines())
        {
            row++;
            if (line.IsWhiteSpace() || line[0] == '#')
                continue;
            string[] cells = CellsOf(line.ToString());
            Require.That(cells.Length == Columns, $"{source.Path}, row {row}: it has {cells.Length} cells, and a GeoNames row has {Columns}. The file may be cut short; fetch it again.");
            if (cells[People] == "" || (Number(People) is var people && people == 0))
                continue;
            if (cells[Class] != "P" || Repeats.Contains(cells[Code]))
                others++;
            else
                towns.Add((FormattableString.Invariant($"{source.Path}, row {row}"), new PopulationPoint(Number(Longitude), Number(Latitude), people)));

            double Number(int column) => NumberText.Parse(cells[column], DecimalMarks.Point) is { } value && !cells[column].Contains(',', StringComparison.Ordinal) ? value
                : throw Require.Bad($"{source.Path}, row {row}: column {column + 1} is '{InputFile.Excerpt(cells[column])}'. It must be a plain number.");
        }

        options.Note($"{source.Path} was read as GeoNames, which lists only towns, so people in the country between them are missing.");
        if (others > 0)
            options.Note($"{source.Path}: {Prose.Count(others, "district, country or part of a town was", "districts, countries and parts of towns were")} left out, so that nobody counts twice.");
        return PopulationReader.AtPoints(towns, onGlobe: true, options);
    }

    /// <summary>A spreadsheet may have quoted the cells, or added an empty one.</summary>
    private static string[] CellsOf(string line)
    {
        string[] cells = Array.ConvertAll(line.Split('\t'), cell => cell.Trim().Trim('"'));
        return cells is { Length: Columns + 1 } and [.., ""] ? cells[..Columns] : cells;
    }
}
