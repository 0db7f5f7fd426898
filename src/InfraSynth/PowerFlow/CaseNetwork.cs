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

        return new Network(Sector.Power, nodes, links, projection) { Notes = [.. Dropped(grid)] };
    }

    private static IEnumerable<string> Dropped(PowerCase grid)
    {
        (int Count, string What)[] losses =
        [
            (grid.Buses.Count(bus => bus.Kind == BusKind.Isolated), "isolated buses"),
            (grid.Branches.Count(branch => !grid.Conducts(branch) || branch.From == branch.To), "branches that are out of service"),
            (grid.Generators.Count(generator => !grid.Runs(generator) || generator.CapacityW <= 0), "generators that are out of service or give no real power"),
            (grid.Branches.Count(branch => grid.Conducts(branch) && branch.PhaseShiftRad != 0), "phase shifts"),
            (grid.Branches.Count(branch => grid.Conducts(branch) && branch.ReactancePu <= 0), "reactances that are not above 0"),
        ];
        foreach ((int count, string what) in losses.Where(loss => loss.Count > 0))
            yield return $"A network drops the case's {what}: {count} in all.";
        yield return "A network drops the case's dispatch, costs, fuels and AC data, so every plant burns gas unless the system is engineered. To keep them, put the case in a CoupledModel instead.";
    }

    private static double? Capacity(IEnumerable<Generator> generators) => generators.Aggregate((double?)0, (total, generator) => total + generator.CapacityW);

    private static IEnumerable<Link> Lines(PowerCase grid) => grid.Branches.Index()
        .Where(entry => grid.Conducts(entry.Item) && entry.Item.From != entry.Item.To)
        .Select(entry => new Link($"L{entry.Index + 1}", Id(entry.Item.From), Id(entry.Item.To))
        {
            SusceptanceWPerRad = grid.Susceptance(entry.Item) is > 0 and double susceptance && entry.Item.ReactancePu != 0 ? susceptance : null,
            Capacity = entry.Item.RatingW,
        });

    private static string Id(int bus) => bus.ToString(CultureInfo.InvariantCulture);
}
