using InfraSynth.Networks;

namespace InfraSynth.Physics.Sizing;

/// <summary>Sizes a water or gas network, and its pipes to plants, for its residents' peak and the plants' needs.</summary>
internal abstract class PipeDesign
{
    private readonly double[] residents;
    private readonly double onePerson;

    protected PipeDesign(InfrastructureSystem system, Network network, double margin, CancellationToken cancellation)
    {
        (System, Network, Margin) = (system, network, margin);
        PlantPipes = system.Interdependencies.PlantPipes(network.Sector);
        Flow = new DesignFlow(network, cancellation);
        onePerson = system.Demand.PeakPerPerson(network.Sector);
        residents = [.. network.Nodes.Select(node => onePerson * (node.Population ?? 0))];
        Sizes = new (double, double)[network.Links.Count + PlantPipes.Count];
        PlantPipeFlows = new double[PlantPipes.Count];
    }

    public Network Network { get; }

    /// <summary>The network's pipes, and then those to plants.</summary>
    public IEnumerable<Link> Pipes => Network.Links.Concat(PlantPipes);

    protected InfrastructureSystem System { get; }

    protected double Margin { get; }

    protected IReadOnlyList<Link> PlantPipes { get; }

    protected DesignFlow Flow { get; }

    /// <summary>The size of each of <see cref="Pipes"/>.</summary>
    protected (double DiameterM, double Capacity)[] Sizes { get; }

    protected double[] PlantPipeFlows { get; }

    protected abstract PipeCatalogue Catalogue { get; }

    /// <summary>Sizes every pipe, given each power node's design output and capacity.</summary>
    public void Design(double[] outputsW, double[] capacitiesW)
    {
        double[] loads = [.. residents];
        Dictionary<string, int> pipesOfPlant = PlantPipes.CountBy(pipe => pipe.To).ToDictionary();
        foreach ((int index, Link pipe) in PlantPipes.Index())
        {
            int plant = System.Power.IndexOf(pipe.To);
            var law = new PlantLaw(System.Parameters, capacitiesW[plant]);
            PlantPipeFlows[index] = law.Intake(Network.Sector, outputsW[plant]).Value / pipesOfPlant[pipe.To];
            loads[Network.IndexOf(pipe.From)] += PlantPipeFlows[index];

            // Any one of a plant's pipes can run it at full load, or a second pipe would be no redundancy.
            Sizes[Network.Links.Count + index] = Catalogue.SizeOf(pipe, law.Intake(Network.Sector, capacitiesW[plant]).Value);
        }

        Flow.SolveLinear(loads, [.. Network.Links.Select(pipe => 1 / pipe.LengthM)]);
        foreach ((int index, double duty) in Flow.LinkDuties().Index())
            Sizes[index] = Catalogue.SizeOf(Network.Links[index], Margin * duty);
        Refine(loads);
    }

    /// <summary>The power that each of <see cref="Pipes"/> takes at its design flow.</summary>
    public IEnumerable<double> PowersW() => Pipes.Select((pipe, index) =>
        PowerW(pipe, Sizes[index].DiameterM, index < Flow.Flows.Length ? Flow.Flows[index] : PlantPipeFlows[index - Flow.Flows.Length]));

    public Network SizedNetwork()
    {
        double[] duties = Flow.SupplyDuties();
        IEnumerable<Node> nodes = Network.Nodes.Select((node, index) => node is { Role: NodeRole.Supply, Capacity: null }
            ? node with { Capacity = StandardSizes.Rating(Margin * Math.Max(duties[index], onePerson)) }
            : node);
        return new Network(Network.Sector, nodes, Network.Links.Select(Sized), Network.Projection);
    }

    public IEnumerable<Link> SizedPlantPipes() => PlantPipes.Select((pipe, index) => Sized(pipe, Network.Links.Count + index));

    /// <summary>Enlarges pipes where the sector's own law does not let flow take the routes of the first design.</summary>
    protected virtual void Refine(double[] loads)
    {
    }

    protected abstract double PowerW(Link pipe, double diameterM, double flow);

    protected static double AreaM2(double diameterM) => Math.PI / 4 * diameterM * diameterM;

    private Link Sized(Link pipe, int index) => pipe with { DiameterM = Sizes[index].DiameterM, Capacity = Sizes[index].Capacity };
}
