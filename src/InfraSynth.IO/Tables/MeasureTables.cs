using System.Globalization;
using InfraSynth.Ensembles;
using InfraSynth.Measures;
using InfraSynth.Networks;

namespace InfraSynth.IO;

/// <summary>The tables of networks' measures, and of an ensemble's.</summary>
internal static class MeasureTables
{
    public const string MembersName = "members.csv", ComparisonName = "comparison.csv";
    private const int KeyColumns = 3;

    public static void WriteMeasures(IEnumerable<(Sector Sector, IReadOnlyList<Measure> Values)> networks, TableSink files) =>
        files.Table("measures.csv", "network,measure,value,uncertainty", networks.SelectMany(network => network.Values, (network, measure) => (network.Sector, measure)),
            (csv, row) => csv.Row(row.Sector.Name(), row.measure.Name, row.measure.Value, row.measure.Value is null ? double.NaN : row.measure.Uncertainty));

    public static void Write(EnsembleComparison comparison, TableSink files)
    {
        files.Table(MembersName, MembersHeader(comparison.Members.Take(1).SelectMany(member => member.Values, (_, measure) => measure.Name)), comparison.Members, WriteMember);
        WriteComparison(comparison, files);
    }

    public static void WriteComparison(EnsembleComparison comparison, TableSink files) => files.Table(ComparisonName, "network,measure,mean,spread,real,relative_error", comparison.Rows,
        (csv, row) => csv.Row(row.Sector.Name(), row.Measure, row.Mean, row.Spread, row.Real, row.RelativeError));

    public static string MembersHeader(IEnumerable<string> measures) => string.Join(',', ["member", "seed", "network", .. measures]);

    public static void WriteMember(CsvOutput csv, MemberMeasures member) =>
        csv.Row([member.Index, member.Seed.ToString(CultureInfo.InvariantCulture), member.Sector.Name(), .. member.Values.Select(measure => (CsvCell)measure.Value)]);

    /// <summary>Reads back a table of members that this library wrote.</summary>
    public static List<MemberMeasures> ReadMembers(string path)
    {
        string[] names = SweepTable.Rows(path).First()[KeyColumns..];
        return [.. SweepTable.Rows(path).Skip(1).Select(cells => new MemberMeasures(
            int.Parse(cells[0], CultureInfo.InvariantCulture), long.Parse(cells[1], CultureInfo.InvariantCulture), Words.Parse<Sector>(cells[2])!.Value,
            [.. names.Zip(cells[KeyColumns..], (name, cell) => new Measure(name, cell.Length == 0 ? null : double.Parse(cell, CultureInfo.InvariantCulture)))]))];
    }
}
