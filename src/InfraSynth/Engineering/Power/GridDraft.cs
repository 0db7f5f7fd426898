using System.Globalization;
using InfraSynth.Networks;
using InfraSynth.Numerics;
using InfraSynth.PowerFlow;

namespace InfraSynth.Engineering;

/// <summary>
/// A layout as buses and branches. A node has a bus for each voltage that meets there, joined by pairs of transformers. Its load is
/// on the lowest, which has the node's own index, and its plant on the highest. Lines keep their indices, and transformers follow.
/// </summary>
internal sealed class GridDraft
{
    /// <summary>A generator can give and take this much reactive power, as a share of its capacity: power factors of 0.9 and 0.95.</summary>
    public const double MostReactive = 0.48, LeastReactive = -0.33;

    private const double TransformerReactance = 0.1;

    private readonly GridDuty duty;
    private readonly int[] topBus;
    private readonly Adjacency graph;

    public GridDraft(GridDuty duty, VoltageClass lowest, VoltageClass[] levels, double[] needsW)
    {
        this.duty = duty;
        Network layout = duty.Layout;
        ILookup<int, int> linesAt = layout.Ends.SelectMany((ends, line) => ((int Node, int Line)[])[(ends.From, line), (ends.To, line)]).ToLookup(end => end.Node, end => end.Line);
        VoltageClass[][] levelsAt = [.. layout.Nodes.Select((_, node) => linesAt[node].Select(line => levels[line]).DefaultIfEmpty(lowest).Distinct().OrderBy(level => level.VoltageV).ToArray())];
        Buses = [.. levelsAt.Select((own, node) => (node, own[0])), .. levelsAt.SelectMany((own, node) => own.Skip(1).Select(level => (node, level)))];
        Dictionary<(int Node, VoltageClass Level), int> busOf = Buses.Index().ToDictionary(bus => bus.Item, bus => bus.Index);
        topBus = [.. levelsAt.Select((own, node) => busOf[(node, own[^1])])];

        foreach ((int line, (int from, int to)) in layout.Ends.Index())
            Add(new DraftLine(busOf[(from, levels[line])], busOf[(to, levels[line])], layout.Links[line], levels[line]), needsW[line]);
        foreach ((int node, VoltageClass[] own) in levelsAt.Index())
        {
            foreach ((VoltageClass lower, VoltageClass upper) in own.Zip(own.Skip(1)))
            {
                // Stated sizes describe the whole way between two nodes, so a transformer beside them must add no limit or reactance.
                int[] below = [.. linesAt[node].Where(line => levels[line].VoltageV <= lower.VoltageV)];
                double leastW = Math.Max(lower.LeastRatingW, below.Sum(line => layout.Links[line].Capacity ?? 0));
                double reactance = TransformerReactance * (linesAt[node].All(line => layout.Links[line].SusceptanceWPerRad is not null) ? 0.001 : 1);
                for (int unit = 0; unit < 2; unit++)
                    Add(new DraftTransformer(busOf[(node, upper)], busOf[(node, lower)], leastW, reactance), below.Max(line => needsW[line]));
            }
        }

        graph = new Adjacency(Buses.Length, [.. Branches.Select(branch => branch.Ends)]);
        LoadsW = [.. duty.LoadsW, .. new double[Buses.Length - duty.LoadsW.Length]];
        ShuntsVar = new double[Buses.Length];
        OutputsW = duty.OutputsW();
        PlantVoltagesPu = Array.ConvertAll(OutputsW, _ => 1.0);
    }

    /// <summary>Each bus's node in the layout, and its voltage.</summary>
    public (int Node, VoltageClass Level)[] Buses { get; }

    public List<DraftBranch> Branches { get; } = [];

    public double[] LoadsW { get; }

    /// <summary>The loads' reactive power over their real power.</summary>
    public double ReactiveShare => Math.Tan(Math.Acos(duty.Assumptions.PowerFactor));

    /// <summary>Each bus's capacitors, or its reactors if negative.</summary>
    public double[] ShuntsVar { get; }

    public double[] OutputsW { get; set; }

    public double[] PlantVoltagesPu { get; set; }

    public int BusOfPlantAt(int node) => topBus[node];

    /// <summary>The grid as its DC flow sees it now.</summary>
    public LinearNetwork ToLinear() => new(graph, Array.ConvertAll(Buses, bus => duty.Layout.Nodes[bus.Node].Position),
        [.. Branches.Select(branch => 1 / branch.ReactancePu)], LoadsW, duty.Infeeds(OutputsW, BusOfPlantAt));

    /// <summary>The grid as it is now, with a flat start.</summary>
    public PowerCase ToCase()
    {
        BusKind[] kinds = Array.ConvertAll(Buses, _ => BusKind.Load);
        Array.ForEach(duty.Plants, plant => kinds[topBus[plant.Node]] = BusKind.Generation);
        Array.ForEach(duty.Islands, island => kinds[topBus[duty.Plants[island.Reference].Node]] = BusKind.Reference);
        double reactiveShare = ReactiveShare;
        IEnumerable<Bus> buses = Buses.Select((bus, index) => new Bus(index + 1)
        {
            Name = duty.Layout.Nodes[bus.Node].Id + (index == bus.Node ? "" : string.Create(CultureInfo.InvariantCulture, $" {bus.Level.VoltageV / 1000} kV")),
            Kind = kinds[index],
            BaseVoltageV = bus.Level.VoltageV,
            LoadW = LoadsW[index],
            LoadVar = Math.Round(reactiveShare * LoadsW[index]),
            ShuntVar = ShuntsVar[index],
        });
        IEnumerable<Generator> generators = duty.Plants.Select((plant, row) => new Generator(topBus[plant.Node] + 1, OutputsW[row])
        {
            CapacityW = plant.CapacityW,
            Fuel = plant.Fuel,
            CostPerJ = duty.Assumptions.CostPerMwh.Of(plant.Kind) / 3.6e9,
            VoltagePu = PlantVoltagesPu[row],
            MostVar = Math.Round(MostReactive * plant.CapacityW),
            LeastVar = Math.Round(LeastReactive * plant.CapacityW),
        });
        return new PowerCase(buses, generators, Branches.Select(branch => branch.ToBranch()), DraftBranch.BasePowerW);
    }

    private void Add(DraftBranch branch, double needW)
    {
        branch.Size(needW, needW);
        Branches.Add(branch);
    }
}
