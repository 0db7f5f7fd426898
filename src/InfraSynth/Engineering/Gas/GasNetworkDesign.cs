using InfraSynth.Coupled;
using InfraSynth.GasFlow;
using InfraSynth.Generation;
using InfraSynth.Networks;
using InfraSynth.Numerics;
using InfraSynth.Physics;
using InfraSynth.Spatial;

namespace InfraSynth.Engineering;

/// <summary>A gas-fired plant: its node in the power layout, and what it burns at full output.</summary>
internal sealed record Burner(Node Plant, double FuelM3S);

/// <summary>An electric compressor, where it stands, and the power that it takes at the peak.</summary>
internal sealed record CompressorMotor(string Compressor, PlanePoint Position, double PowerW);

/// <summary>An engineered gas network.</summary>
/// <param name="Model">It at the towns' peak, without the plants' fuel.</param>
/// <param name="Sites">The position of each node, and the people of those that have any.</param>
/// <param name="Inlets">The gas node of each plant, by the plant's id.</param>
/// <param name="Motors">The electric compressors.</param>
/// <param name="Notes">A sentence for each way in which it falls short.</param>
internal sealed record EngineeredGas(GasModel Model, IReadOnlyList<Site> Sites, IReadOnlyDictionary<string, string> Inlets, IReadOnlyList<CompressorMotor> Motors, IReadOnlyList<string> Notes);

/// <summary>
/// Builds a gas model on a layout. A node that serves both tiers becomes two, with a regulator between them. A gate or a transmission
/// node keeps its id on the high side, and a demand node on the low side, with its customers.
/// </summary>
internal sealed class GasNetworkDesign
{
    // Compressors stand this far, in shares of the range of squared pressure, before it is used up.
    private const double CompressorMargin = 0.02;
    private const int MostCompressorsOnPipe = 50;

    private readonly GasAssumptions assumptions;
    private readonly PhysicalParameters parameters;
    private readonly HashSet<string> takenIds;
    private readonly List<GasNode> nodes = [];
    private readonly List<GasLink> links = [];
    private readonly List<Site> sites = [];
    private readonly List<CompressorMotor> compressors = [];

    private GasNetworkDesign(Network gas, GasAssumptions assumptions, PhysicalParameters parameters)
    {
        (this.assumptions, this.parameters) = (assumptions, parameters);
        takenIds = [.. gas.Nodes.Select(node => node.Id), .. gas.Links.Select(link => link.Id)];
    }

    public static EngineeredGas Run(SystemLayout layout, Burner[] burners, GasAssumptions assumptions, RandomStream random, Workload work)
    {
        InfrastructureSystem system = layout.System;
        Network gas = system.Gas;
        Require.That(gas.Supplies.Count > 0, $"The gas network has no supply. Give it one.");
        var design = new GasNetworkDesign(gas, assumptions, system.Parameters);
        Network whole = design.WithLaterals(gas, burners, layout.Router);
        double perPersonM3S = assumptions.WithSeasons(system.Demand).PeakPerPerson(Sector.Gas);
        double[] loadsM3S = [.. gas.Nodes.Select(node => perPersonM3S * node.Population ?? 0), .. burners.Select(burner => burner.FuelM3S)];

        var sizing = new GasSizing(whole, loadsM3S, assumptions, system.Parameters, work);
        (string High, string Low)[] ids = [.. Enumerable.Range(0, whole.Nodes.Count).Select(node => design.AddNode(whole, node, node < gas.Nodes.Count ? loadsM3S[node] : 0, sizing))];
        for (int link = 0; link < whole.Links.Count; link++)
            design.AddPipe(whole, link, ids, sizing);

        CompressorMotor[] motors = random.Share(design.compressors, assumptions.ElectricCompressorShare);
        HashSet<string> electric = [.. motors.Select(motor => motor.Compressor)];
        IEnumerable<GasLink> links = design.links.Select(link => link is Compressor unit ? unit with { IsElectric = electric.Contains(unit.Id) } : link);
        var model = new GasModel(design.nodes, links, system.Parameters);
        Dictionary<string, string> inlets = burners.Zip(whole.Nodes.Skip(gas.Nodes.Count)).ToDictionary(pair => pair.First.Plant.Id, pair => pair.Second.Id);
        return new EngineeredGas(model, design.sites, inlets, motors, [.. Shortfall(model, burners.ToDictionary(burner => inlets[burner.Plant.Id], burner => burner.FuelM3S), work)]);
    }

    /// <summary>Solves the finished model with every plant at full output.</summary>
    private static IEnumerable<string> Shortfall(GasModel model, Dictionary<string, double> fuelM3S, Workload work)
    {
        var loaded = new GasModel(model.Nodes.Select(node => node with { DemandM3S = node.DemandM3S + fuelM3S.GetValueOrDefault(node.Id) }), model.Links, model.Parameters);
        if (loaded.Solve(cancellation: work.Cancellation) is not { HasSolution: true } result)
            yield return "The gas flow at the peak did not converge, so the gas network's design is not confirmed.";
        else if (result.Solution.ServedFraction < 0.999)
            yield return FormattableString.Invariant($"At the towns' peak, with every gas plant at full output, the gas network serves only {100 * result.Solution.ServedFraction:F1}% of the demand.");
    }

    /// <summary>The network with a node at each plant, and a pipe to it from the nearest node that a gate reaches.</summary>
    private Network WithLaterals(Network gas, Burner[] burners, LinkRouter router)
    {
        DisjointSets pieces = gas.Pieces();
        HashSet<int> fed = [.. gas.Supplies.Select(gate => pieces.Find(gas.IndexOf(gate.Id)))];
        ILookup<bool, Node> byReach = gas.Nodes.ToLookup(node => fed.Contains(pieces.Find(gas.IndexOf(node.Id))));
        Node? stranded = byReach[false].FirstOrDefault(node => node.Population > 0);
        Require.That(stranded is null, $"Gas node '{stranded!.Id}' is joined to no supply. Join it to one, or add one.");

        Node[] taps = [.. byReach[true]];
        var tree = new KdTree(Array.ConvertAll(taps, node => node.Position));
        Node[] inlets = Array.ConvertAll(burners, burner => new Node(NewId($"{burner.Plant.Id}-inlet"), NodeRole.Transmission, burner.Plant.Position));
        Link[] laterals = [.. burners.Zip(inlets, (burner, inlet) =>
        {
            Node tap = taps[tree.Nearest(inlet.Position).Index];
            return router.Lay(new Link(NewId($"{burner.Plant.Id}-lateral"), tap.Id, inlet.Id), tap.Position, inlet.Position);
        })];
        return new Network(Sector.Gas, [.. gas.Nodes, .. inlets], [.. gas.Links, .. laterals], gas.Projection);
    }

    private (string High, string Low) AddNode(Network layout, int index, double demandM3S, GasSizing sizing)
    {
        Node node = layout.Nodes[index];
        bool isTown = node.Role == NodeRole.Demand, isTier = sizing.IsTierNode[index], hasBoth = isTier && (isTown || sizing.FeedsMains(index));
        string high = hasBoth && isTown ? NewId($"{node.Id}-high") : node.Id, low = hasBoth && !isTown ? NewId($"{node.Id}-low") : node.Id;
        if (isTier)
            Add(node.Role == NodeRole.Supply ? Gate(node, sizing.GateCapacityM3S(index)) : TierNode(high), node.Position);
        if (hasBoth || !isTier)
            Add(new GasNode(low) { DemandM3S = demandM3S }, node.Position, isTown ? node.Population : null);
        if (hasBoth)
            links.Add(new Regulator(NewId($"{node.Id}-regulator"), high, low, assumptions.TownPressurePa));
        return (high, low);
    }

    private GasNode Gate(Node node, double capacityM3S) =>
        TierNode(node.Id) with { SourcePressurePa = assumptions.GatePressurePa, SourceCapacityM3S = node.Capacity ?? Digits.Three(capacityM3S) };

    // A plant runs at full output down to a little under the tier's least pressure.
    private GasNode TierNode(string id) => new(id) { RequiredPressurePa = Digits.Three(0.8 * assumptions.LowestTransmissionPressurePa) };

    /// <summary>
    /// A compressor stands wherever the squared pressure has used up its range once more, and gives that range back. Every way round
    /// a loop then has the same lift, so the flows are those that were found without compressors.
    /// </summary>
    private void AddPipe(Network layout, int index, (string High, string Low)[] ids, GasSizing sizing)
    {
        Link link = layout.Links[index];
        (int from, int to) = layout.Ends[index];
        double diameterM = sizing.DiametersM[index];
        if (!sizing.IsTierLink[index])
        {
            links.Add(new GasPipe(link.Id, ids[from].Low, ids[to].Low, link.LengthM, diameterM));
            return;
        }

        double range = (1 - CompressorMargin) * (Math.Pow(assumptions.GatePressurePa, 2) - Math.Pow(assumptions.LowestTransmissionPressurePa, 2));
        (double start, double end) = (sizing.SquaredDropsPa2[from] / range, sizing.SquaredDropsPa2[to] / range);
        Require.That(Math.Abs(end - start) <= MostCompressorsOnPipe,
            $"Gas pipe '{link.Id}' is far too narrow for its {Math.Abs(sizing.FlowsM3S[index]):G3} m³/s. Check its diameter, give the power supplies less gas in {nameof(PowerAssumptions.Mix)}, or turn {nameof(EngineeringAssumptions.KeepStatedSizes)} off.");
        PlanePoint[] course = link.Course(layout.Nodes[from].Position, layout.Nodes[to].Position);
        IEnumerable<double> stations = Enumerable.Range((int)Math.Min(start, end) + 1, Math.Abs((int)end - (int)start)).Select(level => (level - start) / (end - start)).Order();

        (string pipe, string tail, double done) = (link.Id, ids[from].High, 0);
        foreach (double share in stations)
        {
            (string near, string far) = AddCompressor(link.Id, course.SplitAt(share).After[0], sizing.FlowsM3S[index]);
            links.Add(new GasPipe(pipe, tail, near, Math.Max(1, (share - done) * link.LengthM), diameterM));
            (pipe, tail, done) = (NewId(link.Id), far, share);
        }

        links.Add(new GasPipe(pipe, tail, ids[to].High, Math.Max(1, (1 - done) * link.LengthM), diameterM));
    }

    /// <summary>Adds a compressor that faces the way of a pipe's flow, and gives its nodes in the pipe's own direction.</summary>
    private (string Near, string Far) AddCompressor(string pipe, PlanePoint position, double flowM3S)
    {
        string id = NewId($"{pipe}-compressor"), suction = NewId($"{id}-in"), discharge = NewId($"{id}-out");
        Add(TierNode(suction), position);
        Add(TierNode(discharge), position);
        double ratio = assumptions.GatePressurePa / assumptions.LowestTransmissionPressurePa;
        links.Add(new Compressor(id, suction, discharge, assumptions.GatePressurePa) { MaxRatio = Math.Max(2, Math.Ceiling(ratio)) });

        // P = f p V ((p_out / p_in)^k − 1) / (k η), with k = (κ − 1) / κ.
        double k = 1 - 1 / parameters.IsentropicExponent;
        double powerW = Math.Abs(flowM3S) * GasPipeLaw.PressureTimesVolume(parameters) * (Math.Pow(ratio, k) - 1) / (k * parameters.CompressorEfficiency);
        compressors.Add(new CompressorMotor(id, position, powerW));
        return flowM3S > 0 ? (suction, discharge) : (discharge, suction);
    }

    private void Add(GasNode node, PlanePoint position, double? people = null)
    {
        nodes.Add(node);
        sites.Add(new Site(Asset.GasNode(node.Id)) { Position = position, People = people });
    }

    /// <summary>The wanted id, with a number after it if it is taken.</summary>
    private string NewId(string wanted)
    {
        string id = wanted;
        for (int copy = 2; !takenIds.Add(id); copy++)
            id = FormattableString.Invariant($"{wanted}-{copy}");
        return id;
    }
}
