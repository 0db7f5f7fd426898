using InfraSynth.Networks;

namespace InfraSynth.Physics.Sizing;

/// <summary>Sizes plants and lines by a DC flow of the residents' peak and the power of the pipes.</summary>
internal sealed class PowerDesign
{
    private readonly Network network;
    private readonly DesignFlow flow;
    private readonly double margin, onePerson;
    private readonly double[] susceptances, residents, residentFlows;

    public PowerDesign(InfrastructureSystem system, double margin, CancellationToken cancellation)
    {
        (network, this.margin) = (system.Power, margin);
        onePerson = system.Demand.PeakPerPerson(Sector.Power);
        residents = [.. network.Nodes.Select(node => onePerson * (node.Population ?? 0))];

        // B = V² / X.
        double perMetre = Math.Pow(system.Parameters.LineVoltageV, 2) / system.Parameters.LineReactanceOhmPerM;
        susceptances = [.. network.Links.Select(line => line.SusceptanceWPerRad ?? perMetre / line.LengthM)];
        flow = new DesignFlow(network, cancellation);
        flow.SolveLinear(residents, susceptances);
        residentFlows = [.. flow.Flows];
    }

    /// <summary>Each node's design output, which is 0 where there is no plant.</summary>
    public double[] OutputsW() => [.. flow.SupplyDuties().Select((duty, node) => Math.Min(duty, network.Nodes[node].Capacity ?? duty))];

    /// <summary>Each node's capacity for these outputs, which is 0 where there is no plant.</summary>
    public double[] CapacitiesW(double[] outputsW) =>
        [.. network.Nodes.Select((node, index) => node.Role == NodeRole.Supply ? node.Capacity ?? Rated(outputsW[index]) : 0)];

    /// <summary>Solves again with each node's power for pumps and compressors on top of its residents'.</summary>
    public void Carry(double[] pipeLoadsW) => flow.SolveLinear([.. residents.Zip(pipeLoadsW, (people, pipes) => people + pipes)], susceptances);

    public Network SizedNetwork(double[] capacitiesW)
    {
        double[] duties = flow.LinkDuties();
        IEnumerable<Link> lines = network.Links.Select((line, index) => line with
        {
            SusceptanceWPerRad = susceptances[index],

            // Residents and pipes vary apart, so a flow of one must not count on cancelling a flow of the other.
            Capacity = line.Capacity ?? Rated(Math.Max(duties[index], Math.Abs(residentFlows[index]) + Math.Abs(flow.Flows[index] - residentFlows[index]))),
        });
        IEnumerable<Node> nodes = network.Nodes.Select((node, index) => node.Role == NodeRole.Supply ? node with { Capacity = capacitiesW[index] } : node);
        return new Network(Sector.Power, nodes, lines, network.Projection);
    }

    private double Rated(double dutyW) => StandardSizes.Rating(margin * Math.Max(dutyW, onePerson));
}
