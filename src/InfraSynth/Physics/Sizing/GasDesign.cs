using InfraSynth.Networks;

namespace InfraSynth.Physics.Sizing;

/// <summary>
/// A gas pipe's capacity is the lesser of the flow at 20 m/s, at the mean of the pressure bounds, and the flow whose
/// pressure gradient would use the whole range of pressure on the way to the farthest customer. So while the supplies
/// stand at the highest pressure and no pipe passes its capacity, no customer falls below the lowest.
/// </summary>
internal sealed class GasDesign : PipeDesign
{
    private const double MostSpeedMS = 20;

    public GasDesign(InfrastructureSystem system, double margin, CancellationToken cancellation)
        : base(system, system.Gas, margin, cancellation)
    {
        PhysicalParameters parameters = system.Parameters;
        (double low, double high) = (parameters.MinGasPressurePa, parameters.MaxGasPressurePa);
        double farthestM = FarthestCustomerM();
        Catalogue = new PipeCatalogue(diameterM => Math.Min(
            MostSpeedMS * AreaM2(diameterM) * (low + high) / 2 / GasPipeLaw.PressureTimesVolume(parameters),
            Math.Sqrt((high * high - low * low) / new GasPipeLaw(parameters, farthestM, diameterM).Resistance)));
    }

    protected override PipeCatalogue Catalogue { get; }

    /// <summary>Gas divides among loops by Weymouth's equation, so solve it and enlarge pipes until all keep their margin.</summary>
    protected override void Refine(double[] loads)
    {
        double[] resistance = [.. Network.Links.Select((_, index) => Resistance(index))];
        for (bool enlarged = true; enlarged;)
        {
            Flow.SolveQuadratic(loads, resistance);
            enlarged = false;
            for (int index = 0; index < resistance.Length; index++)
            {
                double needed = Margin * Math.Abs(Flow.Flows[index]), before = Sizes[index].DiameterM;
                if (needed > Sizes[index].Capacity)
                {
                    Sizes[index] = Catalogue.SizeOf(Network.Links[index], needed);
                    resistance[index] = Resistance(index);
                    enlarged |= Sizes[index].DiameterM > before;
                }
            }
        }

        double Resistance(int index) => new GasPipeLaw(System.Parameters, Network.Links[index].LengthM, Sizes[index].DiameterM).Resistance;
    }

    /// <summary>The power at the lowest pressure, which is the most that the flow can take.</summary>
    protected override double PowerW(Link pipe, double diameterM, double flow) => new GasPipeLaw(System.Parameters, pipe.LengthM, diameterM)
        .CompressorPowerW(Math.Abs(flow), Math.Pow(System.Parameters.MinGasPressurePa, 2)).Value;

    /// <summary>The longest of the shortest routes from a supply to a node or a plant (Dijkstra's algorithm).</summary>
    private double FarthestCustomerM()
    {
        ILookup<int, (int Node, double LengthM)> neighbours = Network.Ends
            .SelectMany((ends, link) => new[] { (ends.From, ends.To, link), (From: ends.To, To: ends.From, link) })
            .ToLookup(arc => arc.From, arc => (arc.To, Network.Links[arc.link].LengthM));
        double?[] distance = new double?[Network.Nodes.Count];
        var open = new PriorityQueue<int, double>(Network.Supplies.Select(supply => (Network.IndexOf(supply.Id), 0.0)));
        while (open.TryDequeue(out int node, out double reached))
        {
            if (distance[node] is not null)
                continue;
            distance[node] = reached;
            foreach ((int next, double lengthM) in neighbours[node].Where(next => distance[next.Node] is null))
                open.Enqueue(next, reached + lengthM);
        }

        return distance.Concat(PlantPipes.Select(pipe => distance[Network.IndexOf(pipe.From)] + pipe.LengthM)).Append(1).Max() ?? 1;
    }
}
