using System.Collections;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using InfraSynth.Coupled;
using InfraSynth.Networks;

namespace InfraSynth.IO;

/// <summary>
/// The runs.csv of a model. Its last columns pack each run's curves, outages and roots, so that this table and the study's frame are
/// all that a merge needs.
/// </summary>
internal static class DisasterRunTable
{
    public const string Header = "run,seed,leaks,breaks,person_hours_water,person_hours_power,person_hours_gas,"
        + "person_hours_water_and_power,person_hours_water_and_gas,person_hours_power_and_gas,person_hours_water_and_power_and_gas,"
        + "repair_cost,unconverged_steps,curve_water,curve_power,curve_gas,nodes_out,roots,by_rule";

    private const int FirstPersonHours = 4, CostColumn = 11, FirstCurve = 13, NodesOutColumn = 16, RootsColumn = 17, ByRuleColumn = 18;

    /// <summary>The sets of sectors in the order of their columns.</summary>
    private static readonly int[] Sets = [1, 2, 4, 3, 5, 6, 7];

    public static void Write(IEnumerable<DisasterRun> runs, TableSink files) => files.Table(StressTables.RunsName, Header, runs, WriteRun);

    public static void WriteRun(CsvOutput csv, DisasterRun run)
    {
        HashSet<int> known = [.. SectorSet.All(run.Frame.Sectors, run.Frame.KnowsCommunities).Select(run.Frame.SetOf)];
        byte[] bits = new byte[(run.WasOut.Length + 7) / 8];
        new BitArray(run.WasOut).CopyTo(bits, 0);
        csv.Row(
        [
            run.Index, run.Seed.ToString(CultureInfo.InvariantCulture), run.Leaks, run.Breaks,
            .. Sets.Select(set => (CsvCell)(known.Contains(set) ? run.PersonHours[set] : (double?)null)),
            run.Cost, run.UnconvergedSteps,
            .. run.Curves.Select(curve => (CsvCell)string.Join('|', curve)),
            "x" + Convert.ToHexStringLower(bits),
            string.Join('|', run.Roots.Select(root => FormattableString.Invariant($"{root.Asset}={root.PersonHours}"))),
            string.Join('|', run.ByRule.Select(hours => hours.ToString(CultureInfo.InvariantCulture))),
        ]);
    }

    /// <summary>Reads back, row by row, a table that this library wrote.</summary>
    public static IEnumerable<DisasterRun> Read(string path, StudyFrame frame) => SweepTable.Rows(path).Skip(1).Select(cells =>
    {
        double[] personHours = new double[8];
        foreach ((int column, int set) in Sets.Index())
            personHours[set] = Number(cells[FirstPersonHours + column]);
        var bits = new BitArray(Convert.FromHexString(cells[NodesOutColumn].AsSpan(1)));
        return new DisasterRun(frame)
        {
            Index = (int)Number(cells[0]),
            Seed = (long)Number(cells[1]),
            Leaks = (int)Number(cells[2]),
            Breaks = (int)Number(cells[3]),
            PersonHours = personHours,
            Cost = Number(cells[CostColumn]),
            UnconvergedSteps = (int)Number(cells[CostColumn + 1]),
            Curves = Array.ConvertAll(cells[FirstCurve..NodesOutColumn], curve => Array.ConvertAll(Parts(curve), part => (int)Number(part))),
            ByRule = Array.ConvertAll(Parts(cells[ByRuleColumn]), Number),
            WasOut = [.. frame.Customers.Select((_, row) => bits[row])],
            Roots = [.. Parts(cells[RootsColumn]).Select(root => root.Split('=')).Select(pair => ((int)Number(pair[0]), Number(pair[1])))],
        };
    });

    public static JsonObject ToJson(StudyFrame frame) => new()
    {
        ["hazard"] = frame.Hazard,
        ["hours"] = frame.Hours,
        ["sectors"] = List(frame.Sectors.Select(sector => (JsonNode)sector.Name())),
        ["knows_communities"] = frame.KnowsCommunities,
        ["assets"] = List(frame.Assets.Select(asset => (JsonNode)$"{asset}")),
        ["customers"] = List(frame.Customers.Select(node => (JsonNode)node)),
        ["people"] = List(frame.People.Select(people => (JsonNode)people)),
        ["notes"] = List(frame.Notes.Select(note => (JsonNode)note)),
        ["rules"] = List(frame.Rules.Select(rule => (JsonNode)rule)),
    };

    public static StudyFrame FrameOf(JsonNode json) => JsonInput.Parse(JsonSerializer.SerializeToUtf8Bytes(json), SweepRecord.Name, frame => new StudyFrame(
        frame["hazard"].Text(),
        frame["hours"].Number(),
        [.. frame["sectors"].Items().Select(sector => sector.Word<Sector>())],
        frame["knows_communities"].Flag(),
        [.. frame["assets"].Items().Select(asset => Asset.Parse(asset.Text()))],
        [.. frame["customers"].Items().Select(node => node.Count())],
        frame["people"].Numbers(0),
        [.. frame["notes"].Items().Select(note => note.Text())])
    {
        Rules = [.. frame["rules"].Items().Select(rule => rule.Text())],
    });

    private static JsonArray List(IEnumerable<JsonNode> items) => [.. items];

    private static string[] Parts(string cell) => cell.Split('|', StringSplitOptions.RemoveEmptyEntries);

    private static double Number(string cell) => cell.Length == 0 ? 0 : double.Parse(cell, CultureInfo.InvariantCulture);
}
