using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Numerics;

namespace InfraSynth.Hydraulics;

/// <summary>Gives the supplies of a network, which has no heads, the pumps that keep a pressure at its peak demand.</summary>
/// <remarks>
/// With a piece's supplies at one head, flows do not depend on that head, so one solution shows how high it must be.
/// Each pump gives that head at its supply's capacity and more below it, and more head at a source lowers no other head.
/// </remarks>
internal sealed class SupplyDesign
{
    private const double ValveDiameterM = 1;

    private static readonly HydraulicOptions Options = new() { Accuracy = 1e-5 };

    private readonly Network water;
    private readonly Junction[] junctions;
    private readonly WaterElement[] shared;
    private readonly double[] peaks;
    private readonly ILookup<int, int> pieces;

    /// <summary>Prepares a design. At the peak, every demand with a pattern is its base times one factor.</summary>
    public SupplyDesign(Network water, PhysicalParameters parameters, Func<Node, WaterDemand[]> demandsOf, Pattern pattern, double peakFactor)
    {
        this.water = water;
        double level = water.Nodes.Average(node => node.ElevationM) ?? 0;
        junctions = [.. water.Nodes.Select(node => new Junction(node.Id, node.ElevationM ?? level) { Position = node.Position, Demands = demandsOf(node) })];
        peaks = [.. junctions.Select(junction => junction.Demands.Sum(demand => demand.BaseM3S * (demand.Pattern is null ? 1 : peakFactor)))];
        shared = [pattern, .. water.Links.Select(link => new Pipe(link.Id, link.From, link.To, link.LengthM,
            link.DiameterM ?? throw Require.Bad($"Pipe '{link.Id}' has no diameter. Give it one, or let the system builder size the network."), parameters.HazenWilliamsC))];
        DisjointSets joined = water.Pieces();
        pieces = Enumerable.Range(0, junctions.Length).ToLookup(joined.Find);
    }

    public WaterModel Build(double leastPressureM, SimulationTimes times, CancellationToken cancellation)
    {
        Require.Positive(leastPressureM, "The least pressure");
        HydraulicSnapshot peak = SolvePeak(cancellation);
        List<WaterElement> stations = [];
        foreach (IGrouping<int, int> piece in pieces)
        {
            double head = leastPressureM - piece.Min(node => peak.NodeAt(node).PressureM), demand = piece.Sum(node => peaks[node]);
            foreach (int supply in SuppliesOf(piece))
            {
                // A flat curve, with a tenth more head at no flow.
                double flow = water.Nodes[supply].Capacity ?? Math.Max(demand, 1e-3), lift = head - junctions[supply].ElevationM;
                var curve = new Curve((0, 1.1 * lift), (flow, lift), (2 * flow, 0.7 * lift));
                stations.AddRange(Station(supply, junctions[supply].ElevationM, (id, from, to) => new Pump(id, from, to) { HeadCurve = curve }));
            }
        }

        return new WaterModel([.. junctions, .. shared, .. stations], Options, times) { Title = water.ToString() };
    }

    /// <summary>The peak, with every supply at a head of 0 and an open valve in its pump's place.</summary>
    private HydraulicSnapshot SolvePeak(CancellationToken cancellation)
    {
        List<WaterElement> elements = [.. junctions.Select((junction, node) => junction with { Demands = [new(peaks[node])] }), .. shared];
        foreach (IGrouping<int, int> piece in pieces)
        {
            double demand = piece.Sum(node => peaks[node]), capacity = SuppliesOf(piece).Sum(node => water.Nodes[node].Capacity ?? double.PositiveInfinity);
            Require.That(capacity > demand,
                $"Node '{junctions[piece.First()].Id}' and the nodes joined to it need {demand:G4} m³/s, and their supplies give {capacity:G4}. Add supply, or join them to some.");
            elements.AddRange(SuppliesOf(piece).SelectMany(supply => Station(supply, 0, (id, from, to) => new Valve(id, from, to, ValveDiameterM, ValveKind.Throttle, 0))));
        }

        HydraulicResult result = new WaterModel(elements, Options).Simulate(null, cancellation);
        Require.That(result.Converged, $"The water network's pumps cannot be designed. {string.Join(' ', result.Warnings.Take(1))}");
        return result.Snapshots[0];
    }

    private IEnumerable<int> SuppliesOf(IEnumerable<int> piece) => piece.Where(node => water.Nodes[node].Role == NodeRole.Supply);

    private WaterElement[] Station(int supply, double sourceHeadM, Func<string, string, string, WaterLink> pump)
    {
        Junction at = junctions[supply];
        var source = new Reservoir($"{at.Id}-source", sourceHeadM) { Position = at.Position };
        if (water.Nodes[supply].Capacity is not { } capacity)
            return [source, pump($"{at.Id}-pump", source.Id, at.Id)];
        Junction outlet = at with { Id = $"{at.Id}-outlet" };
        return [source, outlet, pump($"{at.Id}-pump", source.Id, outlet.Id), new Valve($"{at.Id}-limit", outlet.Id, at.Id, ValveDiameterM, ValveKind.FlowControl, capacity)];
    }
}
