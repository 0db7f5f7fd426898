using InfraSynth.Networks;
using InfraSynth.Numerics;
using InfraSynth.Restoration.Model;

namespace InfraSynth.Restoration.Search;

/// <summary>Small sets of candidates among which a good plan is quickly found.</summary>
internal static class Restrictions
{
    /// <summary>The buses of the grid formers, and their lines.</summary>
    public static HashSet<CaseKey> AtGridFormers(RestorationCase study)
    {
        HashSet<string> buses = [.. study.Generators.Select(unit => unit.Bus), .. study.Batteries.Where(unit => unit.FormsGrid).Select(unit => unit.Bus)];
        return [.. buses.Select(bus => new CaseKey(CaseKind.Bus, bus)), .. study.Lines.Where(line => buses.Contains(line.From) || buses.Contains(line.To)).Select(line => line.Key)];
    }

    /// <summary>
    /// Merges each network into about this many zones of like demand that switch together. The candidates left are their
    /// borders, nodes that fill half a zone alone, the tanks and reservoirs, and the buses of generators.
    /// </summary>
    public static HashSet<CaseKey> AtZoneBorders(RestorationCase study, int zones) =>
    [
        .. AtGridFormers(study).Where(key => key.Kind == CaseKind.Bus),
        .. Borders(study.Buses, study.Lines, study.LineEnds, zones),
        .. study.Nodes.Where(node => node is not MainsJunction).Select(node => node.Key),
        .. study.Settings.ForceWater || study.DemandNodes(Sector.Water).Length == 0 ? [] : Borders(study.Nodes, study.Links, study.LinkEnds, zones),
    ];

    /// <summary>The steps in the order in which to give them water: outwards from the sunniest, or from the start if stores run down.</summary>
    public static int[] StepsByPromise(RestorationCase study)
    {
        var view = new ScenarioView(study, study.Scenarios[0]);
        int[] steps = [.. Enumerable.Range(0, study.Steps.Count)];
        int centre = study.Settings.Storage == StorageRule.Fixed ? 0 : steps.MaxBy(step => study.SolarPlants.Sum(plant => view.AvailableW(plant, step)));
        return [.. steps.OrderBy(step => Math.Abs(step - centre))];
    }

    private static IEnumerable<CaseKey> Borders(Switchable[] nodes, Switchable[] edges, (int From, int To)[] ends, int zones)
    {
        double[] own = [.. nodes.Select(node => (node as IDemandNode)?.Demand ?? 0)];
        double size = own.Sum() / zones;
        double[] gathered = [.. own.Select(demand => demand < size / 2 ? demand : 0)];
        var merged = new DisjointSets(nodes.Length);
        var graph = new FlowLimits(nodes.Length, [.. ends.Where((_, edge) => edges[edge].StartsConducting)]);
        foreach ((int node, int parent) in graph.Forest.Reverse().Where(step => step.Parent >= 0 && gathered[step.Node] < 0.7 * size))
        {
            merged.Join(node, parent);
            gathered[parent] += gathered[node];
        }

        return nodes.Where((_, node) => own[node] >= size / 2).Concat(edges.Where((_, edge) => merged.Find(ends[edge].From) != merged.Find(ends[edge].To))).Select(element => element.Key);
    }
}
