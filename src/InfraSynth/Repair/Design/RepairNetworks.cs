using InfraSynth.Coupled;
using InfraSynth.GasFlow;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Repair;

/// <summary>
/// Makes repair problems from layouts and coupled models. Flows count the people whom they serve, and a person without a service
/// costs 1 a step, so the objective is in person-steps.
/// </summary>
public static class RepairNetworks
{
    /// <summary>A repair costs this much of a person's service, so that none is made in vain.</summary>
    private const double TokenCost = 1e-3;

    private const string CostNote =
        "Costs are person-steps without a service, and a token 0.001 for each repair. A repair works in the step in which it is made.";
    private const string LayoutNote = $"The layout is planned as flows of people served at its peak, with no pressures and no need of power for its pipes. {CostNote}";
    private const string ModelNote = $"The model is planned as flows of people served, with no pressures, leaks, storage or standby. {CostNote}";

    /// <summary>
    /// The problem of a damaged layout at its peak. An element is named by its id, with "node " or "link " before an id that both have.
    /// A plant needs one working node of gas and of water, and the links' need for power is left out.
    /// </summary>
    /// <exception cref="InvalidInputException">A demand node has no population, or the resources allow no repair.</exception>
    public static RepairProblem ToRepairProblem(this DamagedSystem damage, double resources, int steps = 1)
    {
        ArgumentNullException.ThrowIfNull(damage);
        InfrastructureSystem system = damage.Intact;
        HashSet<string> shared = [.. damage.Graph.Nodes.Select(at => at.Node.Id).Intersect(damage.Graph.Links.Select(at => at.Link.Id))];
        string NodeId(string id) => shared.Contains(id) ? $"node {id}" : id;
        string LinkId(string id) => shared.Contains(id) ? $"link {id}" : id;

        List<RepairElement> elements = [];
        foreach (Network network in system.Networks)
        {
            double perPerson = system.Demand.PeakPerPerson(network.Sector);
            double people = network.Demands.Sum(node => node.Population ?? throw Require.Bad($"Node '{node.Id}' has no population, so its demand is unknown. Give it one."));
            elements.AddRange(network.Nodes.Select(node =>
                new RepairNode(NodeId(node.Id), node.Role == NodeRole.Supply ? node.Capacity / perPerson ?? people : -node.Population ?? 0)
                {
                    RepairCost = TokenCost,
                    Supporters = [.. PlantPipesOf(node).Select(pipes => (IReadOnlyList<string>)[.. pipes.Select(pipe => LinkId(pipe.Id))])],
                }));
            elements.AddRange(network.Links.Select(link =>
                new RepairArc(LinkId(link.Id), NodeId(link.From), NodeId(link.To)) { Capacity = link.Capacity / perPerson, RepairCost = TokenCost }));
        }

        // A pipe to a plant carries no person's flow. It is a supporter, which its own first node supports in turn.
        elements.AddRange(damage.Graph.Links.Where(at => at.ToPlant).Select(at =>
            new RepairNode(LinkId(at.Link.Id), 0) { RepairCost = TokenCost, Supporters = [[NodeId(at.Link.From)]] }));
        IEnumerable<string> failed = damage.FailedNodes.Select(node => NodeId(node.Id)).Concat(damage.FailedLinks.Select(link => LinkId(link.Id)));
        return new RepairProblem(new RepairNetwork(elements), failed, resources, steps) { Notes = [LayoutNote] };

        IEnumerable<IEnumerable<Link>> PlantPipesOf(Node plant) =>
            Enum.GetValues<Sector>().Select(sector => system.Interdependencies.PlantPipes(sector).Where(pipe => pipe.To == plant.Id)).Where(pipes => pipes.Any());
    }

    /// <summary>
    /// The problem of a damaged model at its mean demand. An element is named as its asset. Whatever is broken or wholly out counts as
    /// damaged, and leaks, partial outages, storage and standby are left out. Only lines, regulators, generators and gas sources have capacities.
    /// A facility whose parts come back with it is one repair, named as in "pump:1 and its parts".
    /// </summary>
    /// <exception cref="InvalidInputException">The resources allow no repair.</exception>
    public static RepairProblem ToRepairProblem(this Damage damage, double resources, int steps = 1)
    {
        ArgumentNullException.ThrowIfNull(damage);
        DamageItem[] blocking = [.. damage.Items.Where(item => item.Blocks)];
        HashSet<Asset> wholes = [.. blocking.Select(item => item.PartOf).OfType<Asset>()];
        bool IsOfFacility(DamageItem item) => wholes.Contains(item.PartOf ?? item.Asset);
        string RepairOf(DamageItem item) => IsOfFacility(item) ? $"{item.PartOf ?? item.Asset} and its parts" : $"{item.Asset}";

        // Such a repair is a node with no flow, which supports each asset that it brings back.
        ILookup<Asset, string> facilities = blocking.Where(IsOfFacility).ToLookup(item => item.Asset, RepairOf);
        IEnumerable<RepairElement> repairs = facilities.SelectMany(ids => ids).Distinct().Select(id => new RepairNode(id, 0) { RepairCost = TokenCost });
        IEnumerable<RepairElement> assets = damage.Model.Sectors.SelectMany(sector => ElementsOf(damage.Model, sector, asset => facilities[asset]));
        var network = new RepairNetwork(assets.Concat(repairs));
        return new RepairProblem(network, blocking.Select(RepairOf), resources, steps) { Notes = [ModelNote, .. NotesOnWhatIsLeftOut(damage)] };
    }

    internal static RepairNetwork Of(CoupledModel model) => new(model.Sectors.SelectMany(sector => ElementsOf(model, sector, _ => [])));

    /// <summary>Counts the damage that a simulation feels and the problem does not, since that can be most of the loss.</summary>
    private static IEnumerable<string> NotesOnWhatIsLeftOut(Damage damage)
    {
        DamageItem[] ignored = [.. damage.Items.Where(item => item.StopsAnything && !item.Blocks)];
        (EventKind Kind, string Noun)[] kinds = [(EventKind.Leak, "leak"), (EventKind.Outage, "partial outage"), (EventKind.NoStart, "failed standby")];
        string[] counts = [.. kinds
            .Select(kind => (kind.Noun, Count: ignored.Count(item => item.Kind == kind.Kind)))
            .Where(kind => kind.Count > 0)
            .Select(kind => Prose.Count(kind.Count, kind.Noun))];
        if (counts.Length > 0)
            yield return $"The plan neither mends nor counts this damage: {string.Join(", ", counts)}. A simulation does, so it can lose far more service.";
    }

    /// <param name="model">The model.</param>
    /// <param name="sector">The sector whose assets become nodes and arcs.</param>
    /// <param name="alsoNeeds">The nodes that an asset needs besides its suppliers.</param>
    private static IEnumerable<RepairElement> ElementsOf(CoupledModel model, Sector sector, Func<Asset, IEnumerable<string>> alsoNeeds)
    {
        AssetIndex index = model.Index;
        HashSet<string> neverOpen = sector == Sector.Water ? model.Water!.LinksThatNeverOpen() : [];
        Dictionary<int, double> peopleAt = model.Customers.Nodes[(int)sector].Zip(model.Customers.People[(int)sector]).ToDictionary();
        double people = peopleAt.Values.Sum(), demand = Customers.MeanDemands(model, sector).Sum(node => Math.Max(0, node.Demand));
        double peoplePerUnit = demand > 0 ? people / demand : 0;
        ILookup<Asset, Tie> ties = model.Ties.ToLookup(tie => tie.Consumer);
        foreach (int asset in Enumerable.Range(0, index.Count).Where(asset => index[asset].Sector == sector))
        {
            string id = $"{index[asset]}", from = $"{index[index.Ends[asset].From]}", to = $"{index[index.Ends[asset].To]}";
            bool isShut = index[asset].Kind is AssetKind.Pipe or AssetKind.Pump or AssetKind.Valve && neverOpen.Contains(index[asset].Id);
            double? limit = isShut ? 0 : LimitOf(model, asset) * peoplePerUnit;
            IEnumerable<string[]> suppliers = ties[index[asset]].GroupBy(tie => tie.Supplier.Sector, tie => $"{tie.Supplier}").Select(list => list.ToArray());
            string[][] supporters = [.. suppliers, .. alsoNeeds(index[asset]).Select(node => (string[])[node])];
            bool isSource = index[asset].Kind is AssetKind.Reservoir or AssetKind.Generator
                || (index[asset].Kind == AssetKind.GasNode && model.Gas!.Nodes[asset - index.FirstGasNode].SourcePressurePa is not null);
            double supply = (isSource ? Math.Min(people, limit ?? people) : 0) - peopleAt.GetValueOrDefault(asset);
            bool isNode = index[asset].IsNode || isSource || supporters.Length > 0;
            if (!isNode)
            {
                yield return new RepairArc(id, from, to) { Capacity = limit, RepairCost = TokenCost };
                continue;
            }

            // Only nodes can have supporters, so a generator or a tied station is a node with an arc to each of its ends.
            yield return new RepairNode(id, supply) { RepairCost = TokenCost, Supporters = supporters };
            foreach (string end in index[asset].IsNode ? [] : ((string[])[from, to]).Distinct())
                yield return new RepairArc($"{id} to {end}", id, end) { Capacity = isSource ? null : limit };
        }
    }

    /// <summary>The most that an asset gives or carries, in SI, or null for no limit.</summary>
    private static double? LimitOf(CoupledModel model, int asset)
    {
        AssetIndex index = model.Index;
        return index[asset].Kind switch
        {
            AssetKind.Branch => model.Power!.Branches[asset - index.FirstBranch] is { InService: true } line ? line.RatingW : 0,
            AssetKind.Generator => model.Power!.Generators[asset - index.FirstGenerator] is { InService: true } plant ? Math.Max(0, plant.CapacityW ?? double.PositiveInfinity) : 0,
            AssetKind.GasNode => model.Gas!.Nodes[asset - index.FirstGasNode].SourceCapacityM3S,
            AssetKind.Regulator => ((Regulator)model.Gas!.Links[asset - index.FirstGasLink]).CapacityM3S,
            _ => null,
        };
    }
}
