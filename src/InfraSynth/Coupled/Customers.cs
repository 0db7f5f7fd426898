using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.PowerFlow;
using InfraSynth.Spatial;

namespace InfraSynth.Coupled;

/// <summary>Some people who share their water node, their bus and their gas node.</summary>
/// <param name="People">How many they are.</param>
/// <param name="Position">Where they live.</param>
/// <param name="Nodes">Their node in each sector, as an index into <see cref="Customers.Nodes"/>, or -1 if they take nothing from it.</param>
internal sealed record Community(double People, PlanePoint Position, int[] Nodes);

/// <summary>The nodes of a coupled model that serve somebody, and who they serve. Arrays are by sector, and never modified.</summary>
internal sealed class Customers
{
    private readonly List<string> notes = [];

    public Customers(CoupledModel model)
    {
        Nodes = [[], [], []];
        People = [[], [], []];
        foreach (Sector sector in model.Sectors)
            (Nodes[(int)sector], People[(int)sector]) = Find(model, sector);
        Communities = Match(model);
    }

    /// <summary>The assets that have a demand, people or a critical user.</summary>
    public int[][] Nodes { get; }

    /// <summary>The people at each of those nodes.</summary>
    public double[][] People { get; }

    /// <summary>Who shares which nodes, or null if a node with people has no position.</summary>
    public IReadOnlyList<Community>? Communities { get; }

    public IReadOnlyList<string> Notes => notes;

    /// <summary>Each node of a sector that can serve people, with its mean demand in m³/s or W.</summary>
    public static IEnumerable<(int Asset, double Demand)> MeanDemands(CoupledModel model, Sector sector)
    {
        AssetIndex index = model.Index;
        if (sector == Sector.Water)
            return model.Water!.MeanDemands().Select((demand, node) => (node, demand)).Where(entry => model.Water!.Nodes[entry.node] is Junction);
        double factor = (sector == Sector.Power ? model.Profiles.PowerLoad : model.Profiles.GasDemand).Average();
        return sector == Sector.Power
            ? model.Power!.Buses.Select((bus, row) => (index.FirstBus + row, bus.Kind == BusKind.Isolated ? 0 : factor * bus.LoadW))
            : model.Gas!.Nodes.Select((node, row) => (index.FirstGasNode + row, factor * node.DemandM3S));
    }

    private (int[] Nodes, double[] People) Find(CoupledModel model, Sector sector)
    {
        (int Asset, double Demand)[] all = [.. MeanDemands(model, sector)];
        bool isStated = all.Any(node => model.SiteOf(node.Asset)?.People is not null);
        var use = new DemandModel();
        (double perPerson, string unit) = sector switch
        {
            Sector.Water => (use.WaterPerPersonM3S, FormattableString.Invariant($"{use.WaterPerPersonM3S * 86_400_000:F0} litres a day")),
            Sector.Power => (use.PowerPerPersonW, FormattableString.Invariant($"{use.PowerPerPersonW / 1000:F2} kW")),
            _ => (use.GasPerPersonM3S, FormattableString.Invariant($"{use.GasPerPersonM3S * 86_400:F2} m³ a day")),
        };
        if (!isStated)
            notes.Add($"No people are given for {sector.Name()}, so they are estimated from demand at {unit} each. That counts industry as people.");

        (int Asset, double Demand)[] served = Array.FindAll(all, node =>
            node.Demand > 0 || model.SiteOf(node.Asset) is { People: > 0 } or { CriticalUsers.Count: > 0 });
        double[] people = Array.ConvertAll(served, node => isStated ? model.SiteOf(node.Asset)?.People ?? 0 : Math.Max(0, node.Demand) / perPerson);
        return (Array.ConvertAll(served, node => node.Asset), people);
    }

    private List<Community>? Match(CoupledModel model)
    {
        List<Community> communities = [];
        foreach (int sector in model.Sectors.Select(sector => (int)sector))
        {
            List<Community> newcomers = [];
            foreach ((int row, double people) in People[sector].Index().Where(entry => entry.Item > 0))
            {
                if (model.PositionOf(Nodes[sector][row]) is not { } position)
                    return null;
                int[] nodes = [-1, -1, -1];
                nodes[sector] = row;
                newcomers.Add(new Community(people, position, nodes));
            }

            communities = Merge(communities, newcomers, sector);
        }

        return communities;
    }

    /// <summary>Pairs people with the nearest node of another sector that still has room, so that each node keeps its own count.</summary>
    private static List<Community> Merge(List<Community> waiting, List<Community> hosts, int sector)
    {
        List<Community> merged = [];
        while (waiting.Count > 0 && hosts.Count > 0)
        {
            Neighbour[] nearest = new KdTree([.. hosts.Select(host => host.Position)]).NearestToEach([.. waiting.Select(guest => guest.Position)]);
            foreach (int row in Enumerable.Range(0, waiting.Count).OrderBy(row => nearest[row].DistanceM))
            {
                (Community guest, Community host) = (waiting[row], hosts[nearest[row].Index]);
                double people = Math.Min(guest.People, host.People);
                if (people == 0)
                    continue;
                int[] nodes = [.. guest.Nodes];
                nodes[sector] = host.Nodes[sector];
                merged.Add(new Community(people, guest.Position, nodes));
                waiting[row] = guest with { People = guest.People - people };
                hosts[nearest[row].Index] = host with { People = host.People - people };
            }

            waiting.RemoveAll(guest => guest.People == 0);
            hosts.RemoveAll(host => host.People == 0);
        }

        return [.. merged, .. waiting, .. hosts];
    }
}
