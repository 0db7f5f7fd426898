using InfraSynth.GasFlow;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.PowerFlow;

namespace InfraSynth.Coupled;

/// <summary>
/// Numbers the assets of a coupled model: water nodes, water links, buses, branches, generators, gas nodes and gas links,
/// each in its own model's order. Immutable.
/// </summary>
internal sealed class AssetIndex
{
    private readonly Dictionary<Asset, int> numbers;

    public AssetIndex(WaterModel? water, PowerCase? power, GasModel? gas)
    {
        List<Asset> assets = [];
        List<(int From, int To)> ends = [];
        if (water is not null)
        {
            AddNodes(water.Nodes.Select(Of));
            FirstWaterLink = AddAttached(water.Links.Select(Of), water.Ends, firstNode: 0);
        }

        if (power is not null)
        {
            FirstBus = AddNodes(power.Buses.Select(bus => Asset.Bus(bus.Number)));
            FirstBranch = AddAttached(power.Branches.Select((_, row) => Asset.Branch(row + 1)), power.Branches.Select(power.Ends), FirstBus);
            IEnumerable<int> buses = power.Generators.Select(generator => power.IndexOf(generator.Bus));
            FirstGenerator = AddAttached(buses.Select((_, row) => Asset.Generator(row + 1)), buses.Select(bus => (bus, bus)), FirstBus);
        }

        if (gas is not null)
        {
            FirstGasNode = AddNodes(gas.Nodes.Select(node => Asset.GasNode(node.Id)));
            FirstGasLink = AddAttached(gas.Links.Select(Of), gas.Ends, FirstGasNode);
        }

        Assets = assets.AsReadOnly();
        Ends = [.. ends];
        numbers = assets.Index().ToDictionary(entry => entry.Item, entry => entry.Index);

        int AddNodes(IEnumerable<Asset> nodes)
        {
            int first = assets.Count;
            assets.AddRange(nodes);
            ends.AddRange(Enumerable.Range(first, assets.Count - first).Select(node => (node, node)));
            return first;
        }

        int AddAttached(IEnumerable<Asset> items, IEnumerable<(int From, int To)> nodes, int firstNode)
        {
            int first = assets.Count;
            assets.AddRange(items);
            ends.AddRange(nodes.Select(pair => (firstNode + pair.From, firstNode + pair.To)));
            return first;
        }
    }

    public IReadOnlyList<Asset> Assets { get; }

    public int Count => Assets.Count;

    /// <summary>The nodes at each asset's ends. A node is at both its own ends, and a generator's are its bus. Never modified.</summary>
    public (int From, int To)[] Ends { get; }

    public int FirstWaterLink { get; }

    public int FirstBus { get; }

    public int FirstBranch { get; }

    public int FirstGenerator { get; }

    public int FirstGasNode { get; }

    public int FirstGasLink { get; }

    public Asset this[int number] => Assets[number];

    public static Asset Of(WaterNode node) => new(node switch { Junction => AssetKind.Junction, Tank => AssetKind.Tank, _ => AssetKind.Reservoir }, node.Id);

    public static Asset Of(WaterLink link) => new(link switch { Pipe => AssetKind.Pipe, Pump => AssetKind.Pump, _ => AssetKind.Valve }, link.Id);

    public static Asset Of(GasLink link) => new(link switch { GasPipe => AssetKind.GasPipe, Compressor => AssetKind.Compressor, _ => AssetKind.Regulator }, link.Id);

    public bool Contains(Asset asset) => numbers.ContainsKey(asset);

    /// <exception cref="InvalidInputException">The model has no such asset.</exception>
    public int NumberOf(Asset asset) => numbers.TryGetValue(asset, out int number) ? number : throw Unknown(asset);

    /// <summary>The numbers of the assets of one kind.</summary>
    public IEnumerable<int> OfKind(AssetKind kind) => Enumerable.Range(0, Count).Where(number => Assets[number].Kind == kind);

    private InvalidInputException Unknown(Asset asset)
    {
        if (Assets.All(other => other.Sector != asset.Sector))
            return Require.Bad($"The model has no {asset}, since it has no {asset.Sector.Name()} network. Add the network, or leave the asset out.");
        if (asset.Kind is AssetKind.Branch or AssetKind.Generator)
            return Require.Bad($"The model has no {asset}. Name a {Asset.WordFor(asset.Kind)} by its row in the case, from 1 to {OfKind(asset.Kind).Count()}.");
        Asset[] namesakes = [.. Assets.Where(other => other.Sector == asset.Sector && other.Id.Equals(asset.Id, StringComparison.OrdinalIgnoreCase))];
        bool hasNamesake = namesakes.Length > 0 && asset.Sector != Sector.Power;
        if (hasNamesake)
            return Require.Bad($"The model has no {asset}, but it has {string.Join(" and ", namesakes)}. Check the kind and the id.");

        const int MostShown = 8;
        string[] ids = [.. OfKind(asset.Kind).Select(number => Assets[number].Id)];
        if (ids.Length == 0)
            return Require.Bad($"The model has no {asset}, nor any other {Asset.WordFor(asset.Kind)}. Check the kind.");
        string rest = ids.Length > MostShown ? $" and {ids.Length - MostShown} more" : "";
        return Require.Bad($"The model has no {asset}. Check the id. Those of its kind are {string.Join(", ", ids.Take(MostShown))}{rest}.");
    }
}
