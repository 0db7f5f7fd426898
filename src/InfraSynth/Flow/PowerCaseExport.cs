using InfraSynth.Flow.Model;
using InfraSynth.Networks;
using InfraSynth.PowerFlow;

namespace InfraSynth.Flow;

/// <summary>Hands a solved hour to power flow programs.</summary>
public static class PowerCaseExport
{
    private const double BasePowerW = 100e6;

    /// <summary>
    /// The power network at this hour, as a case whose DC flow is the solution's. Buses are numbered from 1 in the order
    /// of the nodes and named by their ids. A bus's load includes the pumps and compressors that it drives. What damage
    /// has stopped is out of service.
    /// </summary>
    /// <exception cref="InvalidInputException">The system has no power network.</exception>
    public static PowerCase ToPowerCase(this FlowSolution solution)
    {
        ArgumentNullException.ThrowIfNull(solution);
        InfrastructureSystem system = solution.Problem.System;
        Network power = system.Find(Sector.Power) ?? throw Require.Bad($"The system has no power network, so it has no power flow case. Add one.");
        FlowLayout layout = solution.Layout;
        ILookup<string, double> pumping = layout.Links.SelectMany(pipe => pipe.Feeds, (pipe, feed) => (feed.Node, PowerW: feed.Share * solution.Links[pipe.Index].PowerW ?? 0))
            .ToLookup(load => layout.Nodes[load.Node].Node.Id, load => load.PowerW);
        HashSet<Node> references = [.. layout.Nodes.Where(at => at is { Sector: Sector.Power, CanSupply: true }).DistinctBy(at => at.Piece).Select(at => at.Node)];
        IEnumerable<Bus> buses = power.Nodes.Select((node, index) => new Bus(index + 1)
        {
            Name = node.Id,
            Kind = references.Contains(node) ? BusKind.Reference : node.Role == NodeRole.Supply ? BusKind.Generation : BusKind.Load,
            LoadW = (solution.Node(node.Id).Served ?? 0) + pumping[node.Id].Sum(),
            AngleRad = solution.Node(node.Id).AngleRad ?? 0,
            BaseVoltageV = system.Parameters.LineVoltageV,
        });
        IEnumerable<Generator> generators = power.Supplies.Select(plant =>
            new Generator(power.IndexOf(plant.Id) + 1, solution.Node(plant.Id).Supply ?? 0)
            {
                CapacityW = plant.Capacity,
                InService = layout.Nodes[layout.Graph.NodeIndex(plant.Id)].CanSupply,
                CostPerJ = system.Parameters.PowerCostPerJ,
            });
        IEnumerable<Branch> branches = power.Links.Zip(power.Ends, (line, ends) =>
            new Branch(ends.From + 1, ends.To + 1, BasePowerW / line.SusceptanceWPerRad!.Value) { RatingW = line.Capacity, InService = !layout.Links[layout.Graph.LinkIndex(line.Id)].IsOut });
        return new PowerCase(buses, generators, branches, BasePowerW);
    }
}
