using System.Globalization;
using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Spatial;

namespace InfraSynth.PowerFlow;

/// <summary>Turns a case's elements in service into a power network.</summary>
internal static class CaseNetwork
{
    public static Network From(PowerCase grid, IReadOnlyDictionary<int, PlanePoint> positions, Projection? projection, DemandModel demand)
    {
        ILookup<int, Generator> plants = grid.Generators.Where(generator => grid.Runs(generator) && generator.CapacityW is null or > 0).ToLookup(generator => generator.Bus);
        List<Link> links = [.. Lines(grid)];
        double stiffest = links.Max(link => link.SusceptanceWPerRad) ?? grid.BasePowerW, perPerson = demand.PeakPerPerson(Sector.Power);
        var nodes = new List<Node>();
        foreach (Bus bus in grid.Buses.Where(bus => bus.Kind != BusKind.Isolated))
        {
            Require.That(positions.TryGetValue(bus.Number, out PlanePoint position), $"Bus {bus.Number} has no position. Give one for every bus in service.");
            double load = bus.LoadW + bus.ShuntW;
            bool supplies = plants.Contains(bus.Number) || load < 0;
            string id = Id(bus.Number), plantId = load > 0 ? $"{id}-plant" : id;
            if (load > 0)
                nodes.Add(new Node(id, NodeRole.Demand, position) { Population = load / perPerson });
            if (supplies)
                nodes.Add(new Node(plantId, NodeRole.Supply, position) { Capacity = Capacity(plants[bus.Number]) + Math.Max(0, -load) });
            if (supplies && load > 0)
                links.Add(new Link($"{id}-tie", plantId, id) { SusceptanceWPerRad = stiffest, Capacity = nodes[^1].Capacity });
            if (!supplies && load == 0)
                nodes.Add(new Node(id, NodeRole.Transmission, position));
        }

        return new Network(Sector.Power, nodes, links, projection);
    }

    private static double? Capacity(IEnumerable<Generator> generators) => generators.Aggregate((double?)0, (total, generator) => total + generator.CapacityW);

    private static IEnumerable<Link> Lines(PowerCase grid) => grid.Branches.Index()
        .Where(entry => grid.Conducts(entry.Item) && entry.Item.From != entry.Item.To)
        .Select(entry => new Link($"L{entry.Index + 1}", Id(entry.Item.From), Id(entry.Item.To))
        {
            SusceptanceWPerRad = grid.Susceptance(entry.Item) is > 0 and double susceptance ? susceptance : null,
            Capacity = entry.Item.RatingW,
        });

    private static string Id(int bus) => bus.ToString(CultureInfo.InvariantCulture);
}
